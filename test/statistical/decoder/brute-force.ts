/** Lists every translation and alignment of a sentence, and scores each as a whole. */

import { IBM_FEATURES } from '../../../src/engines/ibm/options.js';
import { FIRST_WORD, UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import type { SourceSentence } from '../../../src/statistical/decoder/sentence-decoder.js';
import type { LanguageModel } from '../../../src/statistical/language-model/language-model.js';
import { NULL_WORD } from '../../../src/statistical/translation-model/alignment-model.js';
import type { FertilityModel } from '../../../src/statistical/translation-model/fertility/model.js';
import { SOURCE, TARGET } from '../../../src/statistical/translation-model/lexicon.js';
import type { Meaning } from '../../../src/statistical/translation-model/meaning/meaning.js';
import { ORDINARY, PLACEHOLDER } from '../../../src/text/token-kinds.js';
import { choices, range, total } from '../../platform/collections/enumeration.js';
import { linkProbability } from '../translation-model/models.js';
import { allAlignments, positionsFrom, slowFactors } from '../translation-model/slow-alignments.js';
import { NULL_SHARE, type Run } from './unpruned.js';

export interface Problem {
  model: FertilityModel;
  languageModel: LanguageModel;
  runs: Run[];
  weights: number[];
  sentence: SourceSentence;
  /** Its cues are single words that negate. */
  meaning?: Meaning;
}

export interface Translation {
  words: number[];
  origins: number[];
}

export const copiedPositions = ({ words, kinds }: SourceSentence): number[] =>
  [...words.keys()].filter((at) => words[at] === UNKNOWN || kinds[at] !== ORDINARY);

function slowMeaningFeatures({ meaning, sentence }: Problem, { words, origins }: Translation) {
  if (meaning === undefined)
    return { dropContext: 0, droppedContent: 0, insertedContent: 0, polarity: 0, numberOrder: 0 };
  const { source, target, contexts, numberSwapCost } = meaning;
  const dropped = positionsFrom(origins, NULL_WORD);
  const beyondFunctionWord = (cost: number) => Math.max(0, cost - Math.log(5));
  const isNegative = ({ starts }: typeof source.cues, text: number[]) =>
    text.some((word) => starts[word + 1] > starts[word]);
  const shiftAt = (at: number) =>
    contexts.shifts[sentence.words[at] * source.unlinkedCosts.length + sentence.words[at + 1]] ?? 0;
  const numberPlaces = origins.filter((_, at) => sentence.numbers?.[at]);
  return {
    dropContext: total(dropped.map(shiftAt)),
    droppedContent: -total(dropped.map((at) => beyondFunctionWord(source.unlinkedCosts[sentence.words[at]]))),
    insertedContent: -total(
      words.map((word, at) => (origins.includes(at) ? 0 : beyondFunctionWord(target.unlinkedCosts[word]))),
    ),
    polarity: isNegative(source.cues, sentence.words) === isNegative(target.cues, words) ? 0 : -1,
    numberOrder: -numberSwapCost * numberPlaces.filter((place, at) => place < numberPlaces[at - 1]).length,
  };
}

export function slowFeatures(problem: Problem, { words, origins }: Translation): number[] {
  const { model, languageModel, sentence } = problem;
  const copied = copiedPositions(sentence);
  const linked = [...origins.keys()].filter((at) => origins[at] !== NULL_WORD && !copied.includes(at));
  const inverse = (at: number) => linkProbability(model.lexicon, TARGET, sentence.words[at], words[origins[at]]);
  const features = {
    ...slowFactors(model, [sentence.words, words], origins, copied),
    ...slowMeaningFeatures(problem, { words, origins }),
    languageModel: languageModel.scoreSentence(words),
    inverseTranslation: total(linked.map((at) => Math.log(inverse(at)))),
    length: words.length,
    insertions: words.filter((_, at) => !origins.includes(at)).length,
    inverseNull: positionsFrom(origins, NULL_WORD).length * Math.log(NULL_SHARE),
    nullWords: positionsFrom(origins, NULL_WORD).length,
  };
  return IBM_FEATURES.map((name) => features[name]);
}

export const weigh = (weights: number[], features: number[]): number =>
  total(features.map((feature, at) => weights[at] * feature));

/** The target words that can produce these source positions, each alone and with each run beside it. */
function wordingsOf({ model, runs, sentence }: Problem, positions: number[]): { words: number[]; head: number }[] {
  const isCopied = positions.some((at) => copiedPositions(sentence).includes(at));
  if (isCopied && positions.length > 1) return [];
  const heads = isCopied
    ? [sentence.copies[positions[0]]]
    : range(FIRST_WORD, model.lexicon.pairs.targetSize).filter((word) =>
        positions.every((at) => linkProbability(model.lexicon, SOURCE, sentence.words[at], word) > 0),
      );
  return heads.flatMap((word) => [
    { words: [word], head: 0 },
    ...runs
      .filter(({ host }) => host === word || host === UNKNOWN)
      .map(({ follows, words }) =>
        follows ? { words: [word, ...words], head: 0 } : { words: [...words, word], head: words.length },
      ),
  ]);
}

/** A way to group the source positions: each group is one target word's, and they are in target order. */
export type Grouping = number[][];

function* allTranslations(problem: Problem, allows: (groups: Grouping) => boolean): Generator<Translation> {
  const { words: source, kinds } = problem.sentence;
  for (const count of range(1, source.length + 1)) {
    for (const groupOf of allAlignments(source.length, count)) {
      const groups = range(0, count).map((group) => positionsFrom(groupOf, group));
      if (groups.some((positions) => positions.length === 0) || !allows(groups)) continue;
      if (copiedPositions(problem.sentence).some((at) => groupOf[at] === NULL_WORD)) continue;
      const placeholders = groups.flat().filter((at) => kinds[at] === PLACEHOLDER && !problem.sentence.named?.[at]);
      if (placeholders.some((at, rank) => at < placeholders[rank - 1])) continue;
      for (const wordings of choices(groups.map((positions) => wordingsOf(problem, positions)))) {
        const words: number[] = [];
        const heads = wordings.map((wording) => words.push(...wording.words) - wording.words.length + wording.head);
        yield { words, origins: groupOf.map((group) => (group === NULL_WORD ? NULL_WORD : heads[group])) };
      }
    }
  }
}

/** The score of each distinct translation's best alignment, by its words joined with commas. */
export function bruteForce(problem: Problem, allows: (groups: Grouping) => boolean): Map<string, number> {
  const best = new Map<string, number>();
  for (const translation of allTranslations(problem, allows)) {
    const score = weigh(problem.weights, slowFeatures(problem, translation));
    const key = `${translation.words}`;
    best.set(key, Math.max(score, best.get(key) ?? -Infinity));
  }
  return best;
}
