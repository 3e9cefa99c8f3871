/** The library's `inspectWord` answers at once, so it alone has every engine loaded. */

import { engine as example } from '../engines/example/engine.js';
import { engine as ibm } from '../engines/ibm/engine.js';
import type { EngineName } from '../engines/names.js';
import { engine as phrase } from '../engines/phrase/engine.js';
import { engine as transducer } from '../engines/transducer/engine.js';
import { engine as word } from '../engines/word/engine.js';
import type { WordEngine } from '../engines/words/word-engine.js';
import type { WordEntry } from './inspect.js';
import { openForWords, wordEntries } from './inspect.js';

const ENGINES: Record<EngineName, WordEngine> = { ibm, phrase, transducer, example, word, neural: phrase };

/** The word's entry as a target word, then as a source word, for each side that knows it. */
export function inspectWord(folder: string, spelling: string): WordEntry[] {
  const { reader, name } = openForWords(folder);
  return wordEntries(reader, ENGINES[name], spelling);
}
