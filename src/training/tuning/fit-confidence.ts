/** Fits a model's confidence to how well it translates the dev set. */

import { loadEngine } from '../../engines/registry.js';
import { CheckedDecoder } from '../../engines/words/checking/checked-decoder.js';
import { featureNames, featuresOf } from '../../engines/words/confidence/features.js';
import type { Coefficients } from '../../engines/words/confidence/regression.js';
import { DEFAULT_COEFFICIENTS } from '../../engines/words/confidence/regression.js';
import { SourceReader } from '../../engines/words/source-words.js';
import { chrfFromStatistics, chrfStatistics } from '../../evaluation/metrics/chrf.js';
import { Vocabulary } from '../../platform/collections/vocabulary.js';
import type { Sample } from '../../platform/optimization/logistic-regression.js';
import { fitCoefficients } from '../../platform/optimization/logistic-regression.js';
import type { LoadingTask, WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import { wordOf } from '../../text/tokenizer.js';
import { withoutMark } from '../../text/word-parts/compounds.js';
import type { DecoderSetup } from '../../translator/setup.js';
import { type DevPair, inChunks } from './dev-set.js';

export const samplingTask: LoadingTask<DecoderSetup, DevPair[], Sample[]> = {
  module: import.meta.url,
  name: 'samplingTask',
  async start(setup) {
    const { engine, tables, weights, beam, text } = setup;
    const target = new Vocabulary(text.targetWords);
    const reader = new SourceReader(new Vocabulary(text.sourceWords), target, text.conventions);
    const checker = new CheckedDecoder(
      (await loadEngine(engine)).createDecoder(tables, weights, beam),
      text,
      target,
      setup,
    );
    const written = (tokens: string[]): string => tokens.map((token) => withoutMark(wordOf(token))).join(' ');
    return (pairs) =>
      pairs.map((pair) => {
        const [best] = checker.translate(reader.read(pair.source.map((text) => ({ text, start: 0, end: 0 }))), 1);
        const chrf = chrfFromStatistics(chrfStatistics(written(best.target), [written(pair.target)], 0));
        return { features: featuresOf(best), quality: chrf / 100 };
      });
  },
};

export async function fitConfidence(
  setup: DecoderSetup,
  dev: DevPair[],
  pool: WorkerPool,
  reporter: Reporter,
): Promise<Coefficients> {
  const chunks = inChunks(dev);
  const onProgress = (done: number): void => reporter.progress('Fitting the confidence', done, chunks.length);
  const samples = (await pool.map(samplingTask, { ...setup, memory: undefined }, chunks, onProgress)).flat();
  const names = featureNames(Object.keys((await loadEngine(setup.engine)).weights));
  const start = names.map((name) => DEFAULT_COEFFICIENTS[name] ?? 0);
  const fitted = await fitCoefficients(samples, start);
  return Object.fromEntries(names.map((name, at) => [name, fitted[at]]));
}
