/** Looks inside a saved model. */

import type { Engine } from '../engines/engine.js';
import type { EngineName } from '../engines/names.js';
import { engineNameOf } from '../engines/registry.js';
import { DataError } from '../errors.js';
import type { Manifest } from '../store/manifest.js';
import { ModelReader, type Side } from '../store/model-reader.js';
import { wordOf } from '../text/tokenizer.js';
import { UNKNOWN } from '../text/vocabulary.js';
import type { WordDescription } from '../translation-model/word-description.js';

export interface WordEntry extends WordDescription {
  word: string;
  side: Side;
  language: string;
}

export function openForWords(folder: string): { reader: ModelReader; name: EngineName } {
  const reader = ModelReader.open(folder);
  reader.requireKind(['translation'], 'has no words to show; leave the word out');
  return { reader, name: engineNameOf(reader) };
}

export function wordEntries(reader: ModelReader, engine: Engine, spelling: string): WordEntry[] {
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
