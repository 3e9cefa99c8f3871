/** Fits the weights of the network's search, and then its confidence, to a dev set. */

import { type CorpusOptions, readPairBatches } from '../../corpus/pairs.js';
import { languagesOf } from '../../corpus/training-corpus.js';
import type { Request } from '../../engines/engine.js';
import { CONFIDENCE_FEATURES, DEFAULT_CONFIDENCE } from '../../engines/neural/confidence.js';
import { Drafter, type NeuralDraft } from '../../engines/neural/drafter.js';
import { loadNetworkSetup, openNetwork } from '../../engines/neural/files.js';
import { closeNetwork, type Network } from '../../engines/neural/network/network.js';
import type { SearchWeights } from '../../engines/neural/search/beam-search.js';
import { type ParsedPair, parsePair } from '../../engines/neural/training/examples.js';
import { loadEngine } from '../../engines/registry.js';
import { chrfFromStatistics, chrfStatistics } from '../../evaluation/metrics/chrf.js';
import { fitCoefficients } from '../../platform/optimization/logistic-regression.js';
import type { Reporter } from '../../platform/reporter.js';
import type { Manifest } from '../../platform/store/manifest.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import { createWordAdapter } from '../../translator/create.js';
import { helpersOf } from '../../translator/neural.js';
import { loadWordSetup } from '../../translator/setup.js';

type Sentences = ParsedPair['sentences'];

/** The most source words to tune on, which bounds the time. */
const MAX_WORDS = 4000;
/** A smaller gain in chrF is chance. */
const MIN_GAIN = 0.1;
/** How each weight is moved: up, and else down. */
const MOVES: [name: keyof SearchWeights, up: (value: number) => number, down: (value: number) => number][] = [
  ['guidance', (value) => value * 1.6, (value) => value / 1.6],
  ['length', (value) => value + 0.3, (value) => value - 0.3],
];
const MAX_MOVES = 2;

export async function readDevPairs(options: CorpusOptions): Promise<ParsedPair[]> {
  const parsed: ParsedPair[] = [];
  // The guide's tuning reads the same files, and reports on them.
  for await (const pairs of readPairBatches({ ...options, reporter: undefined }))
    for (const pair of pairs) parsed.push(parsePair(pair, languagesOf(options)));
  return parsed;
}

/** An even sample of the pairs' sentences. */
export function devSentences(pairs: ParsedPair[]): Sentences {
  const all = pairs
    .flatMap(({ sentences }) => sentences)
    .filter((sides) => sides.every(({ tokens }) => tokens.length > 0));
  const share = Math.min(1, MAX_WORDS / all.reduce((sum, [{ tokens }]) => sum + tokens.length, 0));
  return all.filter((_, at) => Math.floor((at + 1) * share) > Math.floor(at * share));
}

/** `guide` opens a model that has not seen the sentences. */
export async function tuneGuidance(
  network: Network,
  guide: ModelReader,
  sentences: Sentences,
  start: SearchWeights,
  reporter: Reporter,
): Promise<Omit<NonNullable<Manifest['network']>, 'base'>> {
  const setup = await loadWordSetup(guide);
  const helpers = helpersOf(setup, createWordAdapter(await loadEngine(setup.engine), setup));
  const drafterWith = (weights: SearchWeights): Drafter =>
    new Drafter(network, { text: setup.text, weights, confidence: DEFAULT_CONFIDENCE, ...helpers });
  const requests = sentences.map(([segment]): Request => ({ segment, terms: new Map(), count: 1 }));
  const first = drafterWith(start);
  const suggestions = requests.map((request) => first.suggest(request));
  const spell = (words: { text: string }[]): string => words.map(({ text }) => text).join(' ');

  const attempt = (
    weights: SearchWeights,
  ): { weights: SearchWeights; drafts: NeuralDraft[]; statistics: number[][]; chrf: number } => {
    const drafts = drafterWith(weights)
      .draft(requests, suggestions)
      .map(([best]) => best);
    const statistics = drafts.map(({ words }, at) => [
      ...chrfStatistics(spell(words), [spell(sentences[at][1].tokens)], 0),
    ]);
    const chrf = chrfFromStatistics(statistics.reduce((sums, row) => sums.map((value, at) => value + row[at])));
    reporter.info(`Guidance ${weights.guidance} and length ${weights.length}: dev chrF ${chrf.toFixed(2)}`);
    return { weights, drafts, statistics, chrf };
  };
  let best = attempt(start);
  for (const [name, ...directions] of MOVES) {
    const before = best;
    for (const move of directions) {
      for (let moves = 0; moves < MAX_MOVES; moves++) {
        const next = attempt({ ...best.weights, [name]: Number(move(best.weights[name]).toFixed(2)) });
        if (next.chrf < best.chrf + MIN_GAIN) break;
        best = next;
      }
      if (best !== before) break;
    }
  }
  const samples = best.drafts.map(({ features }, at) => ({
    features,
    quality: chrfFromStatistics(best.statistics[at]) / 100,
  }));
  const fitted = await fitCoefficients(samples, Object.values(DEFAULT_CONFIDENCE));
  return {
    weights: best.weights,
    confidence: Object.fromEntries(CONFIDENCE_FEATURES.map((name, at) => [name, fitted[at]])),
  };
}

/** The same for a saved model. */
export async function retuneGuidance(
  model: ModelReader,
  dev: CorpusOptions,
  threads: number,
  reporter: Reporter,
): ReturnType<typeof tuneGuidance> {
  const saved = await loadNetworkSetup(model, languagesOf(dev), reporter);
  const network = await openNetwork(saved, { threads });
  try {
    return await tuneGuidance(network, model, devSentences(await readDevPairs(dev)), saved.weights, reporter);
  } finally {
    closeNetwork(network);
  }
}
