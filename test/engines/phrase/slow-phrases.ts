/** Phrase extraction from its definition, and small linked corpora to try it on. */

import { MAX_PHRASE_LENGTH } from '../../../src/engines/phrase/files.js';
import { linkCorpus } from '../../../src/engines/phrase/linked-corpus.js';
import type { Vocabularies } from '../../../src/platform/collections/vocabulary.js';
import { FIRST_WORD, Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import { choices, range } from '../../platform/collections/enumeration.js';
import type { Random } from '../../platform/collections/random.js';
import { bitextOf, type Pair } from '../../statistical/translation-model/models.js';

export interface LinkedPair {
  pair: Pair;
  links: number[][];
}

export const vocabulariesOf = (size: number) =>
  ['f', 'e'].map((side) => new Vocabulary(range(FIRST_WORD, size).map((id) => side + 'x'.repeat(id)))) as Vocabularies;

/** Links near the diagonal, with some words unlinked and some linked twice. */
export function randomLinkedPairs(random: Random, count: number, maxLength: number, size: number): LinkedPair[] {
  return random.text(count, maxLength, size).map((source) => {
    const target = random.sentence(source.length + random.integer(0, 2), size);
    const cells = choices([range(0, source.length), range(0, target.length)]);
    return {
      pair: [source, target],
      links: cells.filter(([i, j]) => random.between(0, 1) < 0.7 / 8 ** Math.abs(i - j)),
    };
  });
}

export function corpusOf(pairs: LinkedPair[]) {
  const bitext = bitextOf(pairs.map(({ pair }) => pair));
  const [sources, targets] = [bitext.source, bitext.target].map(({ offsets }, side) =>
    Int32Array.from(pairs.flatMap(({ links }, at) => links.map((link) => offsets[at] + link[side]))),
  );
  return linkCorpus(bitext, sources, targets);
}

/** Every box, as [source start, source end, target start, target end], that has a link and that no link leaves. */
export function slowBoxes({ pair, links }: LinkedPair): number[][] {
  const [rows, columns] = pair.map(({ length }) =>
    choices([range(0, length), range(0, length)]).filter(([from, to]) => from <= to && to - from < MAX_PHRASE_LENGTH),
  );
  const inside = (position: number, [from, to]: number[]) => from <= position && position <= to;
  return choices([rows, columns])
    .filter(
      ([row, column]) =>
        links.some(([i]) => inside(i, row)) && links.every(([i, j]) => inside(i, row) === inside(j, column)),
    )
    .map((box) => box.flat());
}
