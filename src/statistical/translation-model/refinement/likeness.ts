/** How alike two words are spelled, in any two scripts, and how much that says about a link in this corpus. */

import anyAscii from 'any-ascii';
import { sum } from '../../../platform/collections/sums.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import { type Bitext, sentenceAt, sentenceCount } from '../../../text/packed-text.js';
import { withoutMark } from '../../../text/word-parts/compounds.js';

/** The most letters compared, since a word's letters must fit the bits of an integer. */
const MAX_LETTERS = 30;
const STEPS = 12;
/** Equal words of up to this length have a grade of their own, as they are often equal by accident. */
const SHORT_LETTERS = 2;
const SHORT_AND_EQUAL = STEPS;
const EQUAL = STEPS + 1;
const GRADES = STEPS + 2;
/** Keeps short words with a letter in common out of the high grades. */
const LENGTH_PRIOR = 2;
/** Added to the length of two words whose first letters differ, which lowers their grade. */
const OTHER_START = 2;
/** The power to which odds above 1 are raised, since each prefix length dilutes them. */
const EMPHASIS = 1.3;

/** By letter, its places in the current word as bits. All zero between uses. */
const PLACES = new Int32Array(256);

/** The word in Latin letters, with letters that often alternate in borrowed words merged. */
function skeleton(word: string): Uint8Array {
  const latin = (anyAscii(withoutMark(word)) || word).toLowerCase();
  const merged = latin
    .replace(/(?<=.)['`]|(?<=\d)\D(?=\d{3})/g, '')
    .replace(/ph/g, 'f')
    .replace(/x/g, 'ks')
    .replace(/[cq]/g, 'k')
    .replace(/[jy]/g, 'i')
    .replace(/w/g, 'v')
    .replace(/z/g, 's')
    .replace(/([a-z])\1/g, '$1');
  return Uint8Array.from(merged.slice(0, MAX_LETTERS), (letter) => letter.charCodeAt(0));
}

/** Writes the grade of each cell of two sentences, by the longest common subsequence (Hyyrö 2004). */
function gradeCells(rows: Uint8Array[], columns: Uint8Array[], grades: Uint8Array, firstCell: number): number {
  let cell = firstCell;
  for (const row of rows) {
    for (let at = 0; at < row.length; at++) PLACES[row[at]] |= 1 << at;
    for (const column of columns) {
      let unmatched = -1;
      for (let at = 0; at < column.length; at++) {
        const matches = unmatched & PLACES[column[at]];
        unmatched = (unmatched + matches) | (unmatched - matches);
      }
      let common = 0;
      for (let bits = ~unmatched; bits !== 0; bits &= bits - 1) common++;
      const letters = row.length + column.length;
      if (2 * common === letters) grades[cell++] = common <= SHORT_LETTERS ? SHORT_AND_EQUAL : EQUAL;
      else grades[cell++] = (2 * STEPS * common) / (letters + LENGTH_PRIOR + (row[0] === column[0] ? 0 : OTHER_START));
    }
    for (const letter of row) PLACES[letter] = 0;
  }
  return cell;
}

export class Likeness {
  /** By cell, pair after pair. */
  private readonly grades: Uint8Array;
  /** By grade: how many times commoner it is among links than among unrelated words. */
  private readonly odds = new Float64Array(GRADES).fill(1);
  private readonly byChance = new Float64Array(GRADES).fill(1);
  private readonly linked = new Float64Array(GRADES);

  constructor({ source, target }: Bitext, vocabularies: Vocabularies, cells: number) {
    const [sources, targets] = [source, target].map((text, side) => {
      const skeletons: Uint8Array[] = [];
      for (const id of text.words) skeletons[id] ??= skeleton(vocabularies[side].word(id));
      return (pair: number): Uint8Array[] => Array.from(sentenceAt(text, pair), (id) => skeletons[id]);
    });
    const pairs = sentenceCount(source);
    this.grades = new Uint8Array(cells);
    for (let pair = 0, cell = 0; pair < pairs; pair++) {
      const rows = sources(pair);
      cell = gradeCells(rows, targets(pair), this.grades, cell);
      const unrelated = targets((pair + (pairs >> 1)) % pairs);
      const grades = new Uint8Array(rows.length * unrelated.length);
      gradeCells(rows, unrelated, grades, 0);
      for (const grade of grades) this.byChance[grade]++;
    }
  }

  oddsOf(cell: number): number {
    return this.odds[this.grades[cell]];
  }

  count(cell: number, weight: number): void {
    this.linked[this.grades[cell]] += weight;
  }

  /** Sets the odds from the links counted since the last call. */
  reestimate(): void {
    const { linked, byChance, odds } = this;
    const scale = sum(byChance) / (sum(linked) + 1);
    for (let grade = 0; grade < GRADES; grade++) {
      const ratio = (linked[grade] * scale + 1) / (byChance[grade] + 1);
      odds[grade] = Math.max(ratio, ratio ** EMPHASIS);
    }
    linked.fill(0);
  }
}
