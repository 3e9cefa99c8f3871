/** Each source unit's translations, and the contextual glossary of section 6 of Brown et al. (1988). */
import { IntList } from '../../platform/collections/int-list.js';
import { sharedInt32 } from '../../platform/collections/shared.js';
import { FIRST_WORD, UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { Task } from '../../platform/parallel/pool.js';
import type { Occurrences, WordRange } from '../../statistical/translation-model/occurrences.js';
import { type Bitext, type Sentences, sentenceCount } from '../../text/packed-text.js';
import { NONE, type Patterns, REACH } from './generation/model.js';
import { growTree, likeliest, type TreeNode } from './guide-tree.js';
import { tally } from './tally.js';

/** Where a guide word may stand. A feature is `PLACES.length * word + place`. */
export const PLACES = ['before', 'after', 'sentence'] as const;
const [BEFORE, AFTER, SENTENCE] = PLACES.keys();

/** One pair in this many is kept from the trees, to test them. */
const HELD_OUT_EVERY = 20;
/** A unit is ambiguous if it is translated this often, and its likeliest translation has less than this share. */
const MIN_SAMPLES = 20;
const MAX_TOP_SHARE = 0.9;
const MAX_SAMPLES = 4000;
/** A tree tells this many translations apart. */
const MAX_LABELS = 6;

/** Over the held-out occurrences of ambiguous units: how many there are, and how many each method gets right. */
export interface ChoiceScores {
  occurrences: number;
  likeliest: number;
  guided: number;
}

export interface UnitChoices {
  unit: number;
  count: number;
  /** Target units with their counts, commonest first. Null is left out. */
  translations: [unit: number, count: number][];
  /** The guide tree. Its labels are indexes into `labels`, which has target units; one more stands for all others. */
  tree?: TreeNode;
  labels?: number[];
  scores?: ChoiceScores;
}

export interface ChoiceContext {
  /** The source words, and the units that they make. */
  text: Sentences;
  units: Int32Array;
  vocabularySize: number;
  occurrences: Occurrences;
  /** The target unit of each source token, or `UNKNOWN` for null. */
  translations: Int32Array;
}

/** The target unit of each source token: a word's primary word, or the word that generates a locution in reverse. */
export function translateUnits(
  { source, target }: Bitext,
  units: Bitext,
  [forward, backward]: Patterns[],
  sourceSize: number,
): Int32Array {
  const translations = sharedInt32(source.words.length);
  const unitAt = (token: number): number => units.target.words[token] || target.words[token];
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    for (let at = target.offsets[pair]; at < target.offsets[pair + 1]; at++) {
      if (forward.origins[at] !== NONE) translations[source.offsets[pair] + forward.origins[at]] = unitAt(at);
    }
    for (let at = source.offsets[pair]; at < source.offsets[pair + 1]; at++) {
      if (units.source.words[at] >= sourceSize) translations[at] = unitAt(target.offsets[pair] + backward.origins[at]);
    }
  }
  return translations;
}

class Chooser {
  /** For each feature, its number within the current unit plus 1, or 0. */
  private readonly numbers: Int32Array;
  private readonly found = new IntList();

  constructor(private readonly context: ChoiceContext) {
    this.numbers = new Int32Array(PLACES.length * context.vocabularySize);
  }

  choose(unit: number): UnitChoices {
    const { starts, items, pairOf } = this.context.occurrences;
    const [training, heldOut, targets]: number[][] = [[], [], []];
    const trainingTargets: number[] = [];
    for (let index = starts[unit]; index < starts[unit + 1]; index++) {
      const target = this.context.translations[items[index]];
      if (target === UNKNOWN) continue;
      const isHeldOut = pairOf[items[index]] % HELD_OUT_EVERY === HELD_OUT_EVERY - 1;
      targets.push(target);
      (isHeldOut ? heldOut : training).push(items[index]);
      if (!isHeldOut) trainingTargets.push(target);
    }
    const choices = { unit, count: starts[unit + 1] - starts[unit], translations: tally(targets) };
    if (training.length < MIN_SAMPLES) return choices;
    const commonest = tally(trainingTargets).slice(0, MAX_LABELS);
    if (commonest[0][1] >= MAX_TOP_SHARE * training.length) return choices;
    const labels = commonest.map(([target]) => target);
    const stride = Math.ceil(training.length / MAX_SAMPLES);
    const tree = this.learn(
      training.filter((_, index) => index % stride === 0),
      labels,
    );
    return { ...choices, tree, labels, scores: this.test(tree, labels, heldOut) };
  }

  /** The features of a token, valid until the next call. A locution's own words are left out. */
  private featuresOf(token: number): Int32Array {
    const { text, units, occurrences } = this.context;
    const { words, offsets } = text;
    const { found } = this;
    const start = offsets[occurrences.pairOf[token]];
    const end = offsets[occurrences.pairOf[token] + 1];
    const isLocution = units[token] !== words[token];
    let before = token - 1;
    let after = token + 1;
    while (isLocution && before >= start && units[before] === UNKNOWN) before--;
    while (isLocution && after < end && units[after] === UNKNOWN) after++;
    found.length = 0;
    if (before >= start) found.push(PLACES.length * words[before] + BEFORE);
    if (after < end) found.push(PLACES.length * words[after] + AFTER);
    for (let at = start; at < end; at++) {
      const isOwn = isLocution && units[at] === UNKNOWN && Math.abs(at - token) <= REACH;
      if (at !== token && !isOwn) found.push(PLACES.length * words[at] + SENTENCE);
    }
    return found.view();
  }

  private learn(tokens: number[], targets: number[]): TreeNode {
    const { numbers } = this;
    const labels = new Int32Array(tokens.length);
    const starts = new Int32Array(tokens.length + 1);
    const features = new IntList();
    const [named, lastSample]: number[][] = [[], []];
    for (let sample = 0; sample < tokens.length; sample++) {
      const label = targets.indexOf(this.context.translations[tokens[sample]]);
      labels[sample] = label < 0 ? targets.length : label;
      const found = this.featuresOf(tokens[sample]);
      for (let at = 0; at < found.length; at++) {
        if (numbers[found[at]] === 0) numbers[found[at]] = named.push(found[at]);
        const number = numbers[found[at]] - 1;
        if (lastSample[number] !== sample) features.push(number);
        lastSample[number] = sample;
      }
      starts[sample + 1] = features.length;
    }
    for (const feature of named) numbers[feature] = 0;
    const sizes = { labelCount: targets.length + 1, featureCount: named.length };
    const rename = ({ counts, split }: TreeNode): TreeNode => ({
      counts,
      split: split && { feature: named[split.feature], yes: rename(split.yes), no: rename(split.no) },
    });
    return rename(growTree({ labels, starts, features: features.view(), ...sizes }));
  }

  private test(tree: TreeNode, labels: number[], tokens: number[]): ChoiceScores {
    const scores = { occurrences: tokens.length, likeliest: 0, guided: 0 };
    for (const token of tokens) {
      const features = this.featuresOf(token);
      let node = tree;
      while (node.split) node = features.includes(node.split.feature) ? node.split.yes : node.split.no;
      scores.likeliest += +(this.context.translations[token] === labels[0]);
      scores.guided += +(this.context.translations[token] === labels[likeliest(node.counts)]);
    }
    return scores;
  }
}

export const choiceTask: Task<ChoiceContext, WordRange, UnitChoices[]> = {
  module: import.meta.url,
  name: 'choiceTask',
  start(context) {
    const chooser = new Chooser(context);
    return ([from, to]) => {
      const choices: UnitChoices[] = [];
      for (let unit = Math.max(from, FIRST_WORD); unit < to; unit++) choices.push(chooser.choose(unit));
      return choices;
    };
  },
};
