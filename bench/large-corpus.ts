/** The large corpora, which are made from Europarl's `train` and `more` files. */

import { appendFileSync } from 'node:fs';
import { hashText } from '../src/platform/collections/pair-index.js';
import { readLines } from '../src/platform/files/lines.js';
import type { Training, Workspace } from './workspace.js';

const MIN_VARIED_LETTERS = 6;
const VARIED_SHARE = 3;

/** Each copy after the first respells its own third of the longer words, and so brings new words and new phrases. */
const varied = (line: string, copy: number): string =>
  line.replace(/\p{L}+/gu, (word) =>
    copy > 0 && word.length >= MIN_VARIED_LETTERS && (hashText(word + copy) >>> 8) % VARIED_SHARE === 0
      ? 'qxz'[copy - 1] + word
      : word,
  );

const written = new Map<number, string[]>();

/** The flags that name a corpus of 500,000 pairs, `copies` times over. */
export async function largeCorpus(workspace: Workspace, copies = 1): Promise<string[]> {
  const flags = written.get(copies) ?? [];
  if (flags.length > 0) return flags;
  for (const [flag, language] of Object.entries({ '--source': 'fr', '--target': 'en' })) {
    const file = workspace.write(`large.${language}`, '');
    for (const part of ['train', 'more']) {
      const lines = await readLines(workspace.data('europarl', `${part}.${language}`));
      for (let copy = 0; copy < copies; copy++)
        appendFileSync(file, lines.map((line) => `${varied(line, copy)}\n`).join(''));
    }
    flags.push(flag, file);
  }
  written.set(copies, flags);
  return flags;
}

/** The phrase engine, tuned on Europarl's dev set. */
export async function trainOnLarge(workspace: Workspace, copies: number, flags: string[] = []): Promise<Training> {
  const dev = [
    '--dev-source',
    workspace.data('europarl', 'dev.fr'),
    '--dev-target',
    workspace.data('europarl', 'dev.en'),
  ];
  const args = [...(await largeCorpus(workspace, copies)), ...dev, '--engine', 'phrase', ...flags];
  return workspace.trainOnce([`${500_000 * copies} pairs`, ...flags].join(' '), args);
}
