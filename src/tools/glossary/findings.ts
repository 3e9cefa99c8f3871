/** Runs either glossary method, the model or mutual information, and gives their results in one form. */

import { FIRST_WORD } from '../../platform/collections/vocabulary.js';
import type { WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import { cutIntoRanges, indexOccurrences, type Occurrences } from '../../statistical/translation-model/occurrences.js';
import { countWords, sentenceAt } from '../../text/packed-text.js';
import { findPatterns } from './generation/training.js';
import { findLocutions } from './locutions.js';
import type { GlossaryMethod } from './method-names.js';
import { associate, weightedInformation } from './mutual-information.js';
import type { GlossarySide } from './side.js';
import { choiceTask, translateUnits, type UnitChoices } from './word-choice.js';

const OCCURRENCES_PER_CHUNK = 50_000;

export interface Sides {
  source: GlossarySide;
  target: GlossarySide;
}

export interface Findings {
  /** For each source unit from `FIRST_WORD` on. */
  choices: UnitChoices[];
  /** The probability of each target unit as the translation of any source unit. */
  prior: Float64Array;
  occurrences: Occurrences;
  /** Whether a source token is an example of a translation. */
  shows(token: number, translation: number): boolean;
}

type Method = (sides: Sides, pool: WorkerPool, reporter: Reporter) => Promise<Findings>;

async function byMutualInformation({ source, target }: Sides, pool: WorkerPool): Promise<Findings> {
  const bitext = { source: source.text, target: target.text };
  const { pairs, probability, prior } = await associate(bitext, source.unitCount, target.unitCount, pool);
  const occurrences = indexOccurrences(source.text, source.unitCount);
  const weight = (slot: number): number => weightedInformation(probability[slot], prior[pairs.targets[slot]]);
  const choices: UnitChoices[] = [];
  for (let unit = FIRST_WORD; unit < source.unitCount; unit++) {
    const count = occurrences.starts[unit + 1] - occurrences.starts[unit];
    const start = pairs.rowStarts[unit];
    const slots = Array.from({ length: pairs.rowStarts[unit + 1] - start }, (_, index) => start + index);
    const ranked = slots.filter((slot) => weight(slot) > 0).sort((a, b) => weight(b) - weight(a));
    choices.push({ unit, count, translations: ranked.map((slot) => [pairs.targets[slot], count * probability[slot]]) });
  }
  const shows = (token: number, translation: number): boolean =>
    sentenceAt(target.text, occurrences.pairOf[token]).includes(translation);
  return { choices, prior, occurrences, shows };
}

async function byModel({ source, target }: Sides, pool: WorkerPool, reporter: Reporter): Promise<Findings> {
  const bitext = { source: source.text, target: target.text };
  const reversed = { source: target.text, target: source.text };
  const [sourceSize, targetSize] = [source.vocabulary.size, target.vocabulary.size];
  const forward = await findPatterns(bitext, [sourceSize, targetSize], 'Source to target', pool, reporter);
  const backward = await findPatterns(reversed, [targetSize, sourceSize], 'Target to source', pool, reporter);
  const inSource = findLocutions(reversed, backward, source.isWord);
  const inTarget = findLocutions(bitext, forward, target.isWord);
  source.locutions = inSource.locutions;
  target.locutions = inTarget.locutions;

  const units = { source: inSource.units, target: inTarget.units };
  const translations = translateUnits(bitext, units, [forward, backward], sourceSize);
  const occurrences = indexOccurrences(units.source, source.unitCount);
  const context = {
    text: source.text,
    units: units.source.words,
    vocabularySize: sourceSize,
    occurrences,
    translations,
  };
  const chunks = cutIntoRanges(occurrences, OCCURRENCES_PER_CHUNK);
  const parts = await pool.map(choiceTask, context, chunks, (done) =>
    reporter.progress('Guide words', done, chunks.length),
  );
  const counts = countWords({ ...source.text, words: translations }, target.unitCount);
  const prior = Float64Array.from(counts, (count) => count / translations.length);
  const shows = (token: number, translation: number): boolean => translations[token] === translation;
  return { choices: parts.flat(), prior, occurrences, shows };
}

export const METHODS: Record<GlossaryMethod, Method> = { model: byModel, 'mutual-information': byMutualInformation };
