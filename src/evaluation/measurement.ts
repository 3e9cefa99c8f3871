/** The statistics of every sentence of one output, from which corpus, sentence and resampled scores all follow. */
import { DataError } from '../platform/errors.js';
import type { MetricName } from './metrics/names.js';
import { createMetrics, type Metric, type MetricOptions } from './metrics/registry.js';

export interface EvaluateOptions<Name extends MetricName = MetricName> extends MetricOptions<Name> {
  /** More translations of the whole text, each with one entry per output. They count towards every metric. */
  furtherReferences?: readonly (readonly string[])[];
  /** `alternates[i]` lists other accepted translations of sentence `i`. They count for matches and keystrokes only. */
  alternates?: readonly (readonly string[] | undefined)[];
}

/** One metric's statistics, sentence after sentence. */
export class MetricStatistics {
  private readonly values: Float64Array;

  constructor(
    readonly metric: Metric,
    outputs: readonly string[],
    referencesByLine: string[][],
  ) {
    this.values = new Float64Array(outputs.length * metric.size);
    outputs.forEach((output, line) => {
      this.values.set(metric.statistics(output, referencesByLine[line]), line * metric.size);
    });
  }

  /** The sum in which each sentence counts `weights[line]` times, or once. */
  sum(weights?: Uint32Array): Float64Array {
    const { values } = this;
    const { size } = this.metric;
    const sums = new Float64Array(size);
    for (let line = 0, start = 0; start < values.length; line++, start += size) {
      const weight = weights === undefined ? 1 : weights[line];
      if (weight === 0) continue;
      for (let i = 0; i < size; i++) sums[i] += weight * values[start + i];
    }
    return sums;
  }

  score(weights?: Uint32Array): number {
    return this.metric.score(this.sum(weights));
  }

  sentenceScore(line: number): number {
    const { size, score, sentenceScore = score } = this.metric;
    return sentenceScore(this.values.subarray(line * size, (line + 1) * size));
  }
}

function checkLengths(outputCount: number, referenceSets: (readonly string[])[], alternateCount: number): void {
  referenceSets.forEach(({ length }, index) => {
    if (length === outputCount) return;
    const name = index === 0 ? 'references' : `furtherReferences[${index - 1}]`;
    throw new DataError(`outputs has length ${outputCount} but ${name} has length ${length}`);
  });
  if (alternateCount > outputCount) {
    throw new DataError(`outputs has length ${outputCount} but alternates has length ${alternateCount}`);
  }
}

export class Measurement {
  readonly referenceCount: number;
  readonly referencesByLine: string[][];
  readonly alternates: readonly (readonly string[] | undefined)[];
  readonly statistics: Map<MetricName, MetricStatistics> = new Map();

  constructor(
    readonly outputs: readonly string[],
    references: readonly string[],
    options: EvaluateOptions,
  ) {
    const referenceSets = [references, ...(options.furtherReferences ?? [])];
    this.alternates = options.alternates ?? [];
    checkLengths(outputs.length, referenceSets, this.alternates.length);
    this.referenceCount = referenceSets.length;
    this.referencesByLine = outputs.map((_, line) => referenceSets.map((set) => set[line]));
    for (const [name, metric] of createMetrics(options)) {
      this.statistics.set(name, new MetricStatistics(metric, outputs, this.referencesByLine));
    }
  }

  /** An object with a value for each metric that was measured, which `Name` must list. */
  byMetric<Name extends MetricName, Value>(
    valueFor: (statistics: MetricStatistics, name: MetricName) => Value,
  ): Record<Name, Value> {
    const entries = [...this.statistics].map(([name, statistics]) => [name, valueFor(statistics, name)]);
    return Object.fromEntries(entries);
  }
}
