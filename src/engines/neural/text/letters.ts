/** Latin letters that a base lacks, such as T5's `Ö` and `œ`. It writes its unknown token in their place. */

import anyAscii from 'any-ascii';
import { hasCapital } from '../../../text/casing/cues.js';
import { SPACE, type Subwords } from './subwords.js';

/** What the unknown token is in decoded text. */
export const MISSING = '\ufffd';

export const IS_LATIN = /^\p{sc=Latin}$/u;

/** Tried when no known word fits, the commoner first. */
const USUAL = [...'ÖÄÜÀÉÈÊÇÎÔÂŒœïëñ'];

/** The nearest spelling that the base has. */
export function plainLetter(letter: string, subwords: Subwords): string {
  if (subwords.canWrite(letter)) return letter;
  return subwords.canWrite(letter.toLowerCase()) ? letter.toLowerCase() : anyAscii(letter);
}

export class LetterFiller {
  private readonly lacked: string[];
  /** The memory's words that have a letter which the base may lack, in lower case, the commonest first. */
  private readonly known: string[];

  constructor(
    private readonly subwords: Subwords,
    words: string[],
  ) {
    this.lacked = USUAL.filter((letter) => !subwords.canWrite(letter));
    this.known = words.filter((word) => /[^ -~]/.test(word));
  }

  /** A word with its missing letters, as `nearby` or the memory spells it, or else as the base likes it best. */
  fill(word: string, nearby: string[]): string {
    const escaped = word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    const pattern = new RegExp(`^${escaped.replaceAll(MISSING, '([^ -~])')}$`, 'iu');
    const isLacked = (letter: string): boolean => !this.subwords.canWrite(letter);
    for (const other of [...nearby, ...this.known]) {
      const letters = pattern.exec(other)?.slice(1);
      const cased = letters?.map((letter) => (isLacked(letter) ? letter : letter.toUpperCase()));
      if (cased?.every(isLacked)) return word.replaceAll(MISSING, () => cased.shift() as string);
    }
    const wantsCapital = (at: number): boolean => !/\p{Ll}$/u.test(word.slice(0, at));
    const cost = (letter: string): number =>
      -this.subwords.logProbability(SPACE + word.replaceAll(MISSING, plainLetter(letter, this.subwords)));
    return word.replaceAll(MISSING, (_, at: number) => {
      const fitting = this.lacked.filter((letter) => hasCapital(letter) === wantsCapital(at));
      return fitting.sort((a, b) => cost(a) - cost(b))[0] ?? '';
    });
  }
}
