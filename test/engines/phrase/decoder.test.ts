import { expect, it } from 'vitest';
import { createForcedPhraseDecoder, createPhraseDecoder, phraseLimits } from '../../../src/engines/phrase/decoder.js';
import {
  CONTEXT_FEATURES,
  GUIDE_FEATURES,
  PHRASE_FEATURES,
  type PhraseOption,
  PhraseOptions,
  type PhraseTables,
  unpackOrder,
} from '../../../src/engines/phrase/options.js';
import { firstUnit, indexPhrases } from '../../../src/engines/phrase/table.js';
import { extractPhraseRows } from '../../../src/engines/phrase/table-training.js';
import { FIRST_WORD, UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import { WorkerPool } from '../../../src/platform/parallel/pool.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import { type Step, spanEnd, spanPositions } from '../../../src/statistical/decoder/search-space.js';
import type { Meaning } from '../../../src/statistical/translation-model/meaning/meaning.js';
import { NEGATES } from '../../../src/text/languages/polarity.js';
import { expectAllClose } from '../../platform/collections/closeness.js';
import { range, total } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import { weigh } from '../../statistical/decoder/brute-force.js';
import { ordinarySentence } from '../../statistical/decoder/unpruned.js';
import { trainLanguageModel } from '../../statistical/language-model/training.js';
import { randomMeaning } from '../../statistical/translation-model/meaning/random-meaning.js';
import { corpusOf, type LinkedPair, randomLinkedPairs, vocabulariesOf } from './slow-phrases.js';

const SIZE = 6;
const [SOURCE_CUE, TARGET_CUE] = [5, 4];
const UNPRUNED = { beam: 1e5, steps: 1e5, margin: Infinity, reordering: 20, options: 3 };

async function randomTables(
  random: Random,
  pairs = randomLinkedPairs(random, 40, 5, SIZE),
  models = 2,
): Promise<PhraseTables> {
  const corpus = corpusOf(pairs);
  const { units } = corpus;
  const rows = await extractPhraseRows(
    corpus,
    vocabulariesOf(SIZE),
    { composed: 7, other: 7 },
    new WorkerPool(1),
    silentReporter,
  );
  const symbols = [...units.target].flatMap((word, unit) =>
    range(0, models).map((model) => (model === 0 || unit < FIRST_WORD ? word : random.integer(FIRST_WORD, SIZE))),
  );
  const sequences = {
    units,
    symbols: Int32Array.from(symbols),
    models: range(0, models).map((model) => trainLanguageModel(random.text(30, 6, SIZE), SIZE, 2 + (model % 3)).index),
  };
  const meaning = randomMeaning(random, SIZE, [[NEGATES, SOURCE_CUE]], [[NEGATES, TARGET_CUE]]);
  return {
    ...sequences,
    meaning,
    phrases: indexPhrases(rows, sequences, SIZE, SIZE),
    copyUnits: new Int32Array(SIZE),
    targetKinds: new Int32Array(SIZE),
  };
}

/** Scores a whole derivation at once, with no states and no shortcuts. */
function slowFeatures(tables: PhraseTables, options: PhraseOptions, steps: Step<PhraseOption>[], source: number[]) {
  const { length } = source;
  const units = steps.flatMap(({ option: { pair, words } }) =>
    words.map((_, at) => (pair < 0 ? UNKNOWN : tables.phrases.entries[firstUnit(pair) + at])),
  );
  const fluency = options.models.map((model, at) =>
    model.scoreSentence(units.map((unit) => tables.symbols[unit * options.models.length + at])),
  );
  const own = steps.map(({ span, option }) => [
    ...options.pairFeatures(option.entry, option.pair, source.slice(span.start, spanEnd(span))),
  ]);
  const [before, after] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  let distance = 0;
  for (const [at, { span, option }] of steps.entries()) {
    const covered = steps.slice(0, at).flatMap((step) => spanPositions(step.span));
    const isBridged = (from: number, to: number) =>
      from <= to && range(from, to).every((position) => covered.includes(position));
    const [lastStart, lastEnd] = at === 0 ? [0, 0] : [steps[at - 1].span.start, spanEnd(steps[at - 1].span)];
    const facing = [isBridged(lastEnd, span.start), isBridged(spanEnd(span), lastStart), true].indexOf(true);
    before[facing] += unpackOrder(option.before, facing);
    const next = steps[at + 1]?.span;
    const leaving = [(next?.start ?? length) === spanEnd(span), next && spanEnd(next) === span.start, true].indexOf(
      true,
    );
    after[leaving] += unpackOrder(option.after, leaving);
    distance -= Math.abs(span.start - lastEnd);
  }
  return [
    ...range(0, 3).map((model) => fluency[model] ?? 0),
    ...own[0].map((_, at) => total(own.map((features) => features[at]))),
    ...before,
    ...after,
    distance,
    // There are no whole pairs to guide the search, and no context model.
    ...[...GUIDE_FEATURES, ...CONTEXT_FEATURES].map(() => 0),
    source.includes(SOURCE_CUE) === steps.some(({ option }) => option.words.includes(TARGET_CUE)) ? 0 : -1,
    // The sentences have no numbers to swap.
    0,
  ];
}

it('charges a phrase for the word that it leaves without a link, and for the one that it inserts', async () => {
  const linked: LinkedPair = {
    pair: [
      [3, 4],
      [3, 5],
    ],
    links: [[0, 0]],
  };
  const tables = await randomTables(new Random(1), [linked, linked]);
  const { source, target } = tables.meaning as Meaning;
  source.unlinkedCosts.fill(3).fill(4, 4);
  target.unlinkedCosts.fill(3).fill(5, 5);
  const weights = PHRASE_FEATURES.map((name) => +(name === 'length') - 9 * +(name === 'phrases'));
  const [{ words, features }] = createPhraseDecoder(tables, weights, UNPRUNED)(ordinarySentence([3, 4]), 1);
  expect(words).toEqual([3, 5]);
  const parts = (['droppedContent', 'insertedContent'] as const).map((name) => features[PHRASE_FEATURES.indexOf(name)]);
  expectAllClose(parts, [Math.log(5) - 4, Math.log(5) - 5], 1e-6);
});

it.each([1, 2, 3, 4, 4, 4, 5].map((length, seed) => [length, seed]))(
  'finds the best and the n best that brute force does, for %i words (seed %i)',
  async (length, seed) => {
    const random = new Random(seed);
    // A model of format 3 or older has a third n-gram model.
    const tables = await randomTables(random, undefined, 2 + (seed % 2));
    const weights = PHRASE_FEATURES.map(() => random.between(0.1, 1));
    const sentence = ordinarySentence(random.sentence(length, SIZE).map((word, at) => (at === 4 ? UNKNOWN : word)));
    const options = new PhraseOptions(tables, Float64Array.from(weights), UNPRUNED);
    const spans = options.spans(sentence);
    for (const span of spans) {
      const [first, last] = [sentence.words[span.start], sentence.words[spanEnd(span) - 1]];
      for (const option of span.options.slice(1)) options.prepare(option, first, last);
    }
    const best = new Map<string, number>();
    const grow = (steps: Step<PhraseOption>[], covered: number): void => {
      if (covered === 2 ** length - 1) {
        const words = `${steps.flatMap(({ option }) => option.words)}`;
        best.set(
          words,
          Math.max(best.get(words) ?? -Infinity, weigh(weights, slowFeatures(tables, options, steps, sentence.words))),
        );
      }
      for (const span of spans.filter(({ mask, start }) => ((mask << start) & covered) === 0)) {
        for (const option of span.options) grow([...steps, { span, option }], covered | (span.mask << span.start));
      }
    };
    grow([], 0);
    const ranked = [...best.values()].sort((a, b) => b - a);
    for (const count of [1, 5]) {
      const candidates = createPhraseDecoder(tables, weights, UNPRUNED)(sentence, count);
      expectAllClose(
        candidates.map(({ score }) => score),
        ranked.slice(0, count),
        1e-4,
      );
      for (const { words, features, score } of candidates) {
        expect(score).toBeCloseTo(best.get(`${words}`) as number, 3);
        expect(score).toBeCloseTo(weigh(weights, features), 3);
      }
    }
    const force = createForcedPhraseDecoder(tables, weights, UNPRUNED);
    const sampled = [...best.keys()].filter((_, at) => at % Math.ceil(best.size / 100) === 0);
    for (const words of sampled.flatMap((key) => [key, `${key},${FIRST_WORD}`])) {
      const wording = words.split(',').map((word) => [Number(word)]);
      const score = force([{ ...sentence, spellings: sentence.copies }], wording);
      expect(score).toBeCloseTo(best.get(words) ?? -Infinity, 3);
    }
    const [narrow] = createPhraseDecoder(tables, weights, phraseLimits(1, 2))(sentence, 1);
    expect(narrow.score).toBeCloseTo(weigh(weights, narrow.features), 3);
  },
);

it.each([1, 2, 3])('scores learned pairs in the search as it reports them, new words too (seed %i)', async (seed) => {
  const random = new Random(seed);
  const tables = await randomTables(random);
  const pairs = randomLinkedPairs(random, 10, 4, SIZE + 2).map(({ pair: [source, target], links }) => ({
    source,
    target,
    links,
  }));
  const weights = PHRASE_FEATURES.map(() => random.between(0.1, 1));
  const decode = createPhraseDecoder(tables, weights, UNPRUNED, { pairs, newKinds: [0, 0] });
  const candidates = pairs.flatMap(({ source }) => decode(ordinarySentence(source), 10));
  for (const { score, features } of candidates) expect(score).toBeCloseTo(weigh(weights, features), 3);
  expect(candidates.some(({ words }) => words.some((word) => word >= SIZE))).toBe(true);
});
