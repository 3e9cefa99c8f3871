/** Looks inside a saved model. */

import type { EngineName } from '../engines/names.js';
import { engineNameOf, hasWordEngine } from '../engines/registry.js';
import type { WordEngine } from '../engines/words/word-engine.js';
import { UNKNOWN } from '../platform/collections/vocabulary.js';
import { DataError } from '../platform/errors.js';
import type { Manifest } from '../platform/store/manifest.js';
import { ModelReader, type Side } from '../platform/store/model-reader.js';
import type { WordDescription } from '../statistical/translation-model/word-description.js';
import { wordOf } from '../text/tokenizer.js';

export interface WordEntry extends WordDescription {
  word: string;
  side: Side;
  language: string;
}

export function openForWords(folder: string): { reader: ModelReader; name: EngineName } {
  const reader = ModelReader.open(folder);
  reader.requireKind(['translation'], 'has no words to show; leave the word out');
  if (!hasWordEngine(reader)) throw new DataError(`${folder}: a model of a base alone has no words to show`);
  return { reader, name: engineNameOf(reader) };
}

export function wordEntries(reader: ModelReader, engine: WordEngine, spelling: string): WordEntry[] {
  const {
    folder,
    manifest: { languages },
  } = reader;
  const word = wordOf(spelling.trim());
  const entries: WordEntry[] = [];
  for (const side of ['target', 'source'] as const) {
    const id = reader.vocabulary(side).id(word);
    if (id !== UNKNOWN)
      entries.push({ word, side, language: languages[side] ?? '', ...engine.describeWord(reader, side, id) });
  }
  if (entries.length === 0) throw new DataError(`${folder}: the model does not know the word "${word}"`);
  return entries;
}

/** The contents of `model.json`, once every file that it lists has been found whole. */
export function inspectModel(folder: string): Manifest {
  const reader = ModelReader.open(folder);
  reader.verify();
  return reader.manifest;
}
