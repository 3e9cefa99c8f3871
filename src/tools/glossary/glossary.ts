/** A ranked bilingual glossary from sentence pairs, after Brown et al. (1988). */

import { z } from 'zod';
import { corpusOf } from '../../corpus/pairs.js';
import { DEFAULT_MAX_LENGTH, languagesOf, readTrainingCorpus } from '../../corpus/training-corpus.js';
import { trainingPool } from '../../corpus/training-pool.js';
import { showCell } from '../../formats/table/columns.js';
import { sum } from '../../platform/collections/sums.js';
import { FIRST_WORD, UNKNOWN } from '../../platform/collections/vocabulary.js';
import { DataError } from '../../platform/errors.js';
import { checkOptions } from '../../platform/options.js';
import { roundTo } from '../../platform/report-numbers.js';
import { silentReporter } from '../../platform/reporter.js';
import { CORPUS_CHECKS } from '../../statistical/translation-model/corpus-options.js';
import { sentenceCount, sentenceLength } from '../../text/packed-text.js';
import { type Findings, METHODS, type Sides } from './findings.js';
import type { TreeNode } from './guide-tree.js';
import { GLOSSARY_METHODS } from './method-names.js';
import { weightedInformation } from './mutual-information.js';
import { GlossarySide } from './side.js';
import type { Glossary, GlossaryEntry, GlossaryLocution, GlossaryOptions, GuideTree } from './types.js';
import { PLACES, type UnitChoices } from './word-choice.js';

export type { Glossary, GlossaryEntry, GlossaryOptions, GuideTree } from './types.js';

const DEFAULT_MIN_COUNT = 3;
const MAX_TRANSLATIONS = 8;
const TRANSLATIONS_PER_LEAF = 3;
const TRANSLATIONS_WITH_EXAMPLES = 4;
/** An example is the pair nearest this many source tokens: enough for context, and quick to read. */
const EXAMPLE_LENGTH = 9;

const CHECKS = {
  ...CORPUS_CHECKS,
  method: z.enum(GLOSSARY_METHODS).optional(),
  words: z.array(z.string().trim().min(1, 'give a word or a locution')).optional(),
  minCount: z.int().min(1).optional(),
  minProbability: z.number().min(0).max(1).optional(),
};

const rounded = (value: number): number => roundTo(value, 4);

function describeTree({ counts, split }: TreeNode, labels: number[], sides: Sides): GuideTree {
  if (split !== undefined) {
    return {
      word: sides.source.spell(Math.floor(split.feature / PLACES.length)),
      place: PLACES[split.feature % PLACES.length],
      yes: describeTree(split.yes, labels, sides),
      no: describeTree(split.no, labels, sides),
    };
  }
  const count = sum(counts);
  const translations = labels
    .map((unit, label) => ({ target: sides.target.spell(unit), probability: rounded(counts[label] / count) }))
    .filter(({ probability }) => probability > 0)
    .sort((a, b) => b.probability - a.probability);
  return { count, translations: translations.slice(0, TRANSLATIONS_PER_LEAF) };
}

function describeEntry(choices: UnitChoices, { prior }: Findings, sides: Sides, hasNull: boolean): GlossaryEntry {
  const { unit, count, translations, tree, labels = [] } = choices;
  const entry: GlossaryEntry = {
    source: sides.source.spell(unit),
    count,
    translations: translations.slice(0, MAX_TRANSLATIONS).map(([target, times]) => ({
      target: sides.target.spell(target),
      probability: rounded(times / count),
      information: rounded(Math.log2(times / count / prior[target])),
    })),
  };
  if (hasNull && count > 0) entry.untranslated = rounded(1 - sum(translations.map(([, times]) => times)) / count);
  if (tree?.split) entry.guides = describeTree(tree, labels, sides);
  return entry;
}

function findExamples(
  { unit, translations }: UnitChoices,
  findings: Findings,
  sides: Sides,
): GlossaryEntry['examples'] {
  const { starts, items, pairOf } = findings.occurrences;
  const tokens = Array.from(items.subarray(starts[unit], starts[unit + 1]));
  const misfit = (pair: number): number => Math.abs(sentenceLength(sides.source.text, pair) - EXAMPLE_LENGTH);
  return translations.slice(0, TRANSLATIONS_WITH_EXAMPLES).map(([translation]) => {
    const pair = tokens
      .filter((token) => findings.shows(token, translation))
      .map((token) => pairOf[token])
      .reduce((best, other) => (misfit(other) < misfit(best) ? other : best));
    const [source, target] = [sides.source.sentence(pair), sides.target.sentence(pair)];
    return { translation: sides.target.spell(translation), source, target };
  });
}

function lookUp(word: string, { choices }: Findings, { source }: Sides, language: string): UnitChoices {
  const unit = source.find(word);
  if (unit !== UNKNOWN) return choices[unit - FIRST_WORD];
  throw new DataError(
    `${showCell(word)} is not a word or a fixed locution of the corpus's ${language} side; check its spelling and language`,
  );
}

const describeLocutions = (side: GlossarySide): GlossaryLocution[] =>
  side.locutions.map(({ count, information }, index) => ({
    text: side.spell(side.vocabulary.size + index),
    count,
    information: rounded(information),
  }));

/** The entries worth listing, by how much their likeliest translation tells over the whole corpus. */
function rank({ choices, prior }: Findings, { source, target }: Sides, options: GlossaryOptions): UnitChoices[] {
  const { method = 'model', minCount = DEFAULT_MIN_COUNT, minProbability = 0 } = options;
  return choices
    .filter(({ unit, count, translations: [best] }) => {
      if (best === undefined || !source.isTerm(unit) || !target.isTerm(best[0])) return false;
      // Mutual information counts fractions of a translation, so there the word's own count stands in.
      return (method === 'model' ? best[1] : count) >= minCount && best[1] / count >= minProbability;
    })
    .map((entry) => {
      const [[best, times]] = entry.translations;
      return { entry, weight: entry.count * weightedInformation(times / entry.count, prior[best]) };
    })
    .sort((a, b) => b.weight - a.weight)
    .map(({ entry }) => entry);
}

export async function buildGlossary(options: GlossaryOptions): Promise<Glossary> {
  checkOptions(options, CHECKS);
  const { method = 'model', words, maxLength = DEFAULT_MAX_LENGTH, reporter = silentReporter } = options;
  const languages = languagesOf(options);
  const corpus = await readTrainingCorpus(corpusOf(options), maxLength);
  const source = new GlossarySide(corpus.source, languages.source);
  const target = new GlossarySide(corpus.target, languages.target);
  const sides = { source, target };
  const bitext = { source: source.text, target: target.text };
  const pool = trainingPool(bitext.source.words.length, options.threads);
  const findings = await METHODS[method](sides, pool, reporter).finally(() => pool.close());

  const chosen =
    words?.map((word) => lookUp(word, findings, sides, languages.source)) ?? rank(findings, sides, options);
  const entries = chosen.map((choices) => {
    const entry = describeEntry(choices, findings, sides, method === 'model');
    return words === undefined ? entry : { ...entry, examples: findExamples(choices, findings, sides) };
  });
  if (entries.length === 0)
    reporter.warn('the glossary is empty; give more pairs, or lower --min-count or --min-probability');
  const glossary = { languages, method, pairs: sentenceCount(source.text), entries };
  if (method !== 'model') return glossary;
  const total = (key: 'occurrences' | 'likeliest' | 'guided'): number =>
    sum(findings.choices.map(({ unit, scores }) => (source.isTerm(unit) ? (scores?.[key] ?? 0) : 0)));
  return {
    ...glossary,
    locutions: { source: describeLocutions(source), target: describeLocutions(target) },
    wordChoice: { occurrences: total('occurrences'), likeliest: total('likeliest'), guided: total('guided') },
  };
}
