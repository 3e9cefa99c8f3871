/** Trains the network of a neural model. Its guide is trained like any phrase model. */

import { createHash } from 'node:crypto';
import type { CorpusOptions } from '../corpus/pairs.js';
import type { Languages } from '../corpus/training-corpus.js';
import { type Base, readBase } from '../engines/neural/base.js';
import { DEFAULT_CONFIDENCE } from '../engines/neural/confidence.js';
import { DEFAULT_WEIGHTS } from '../engines/neural/drafter.js';
import { saveNetwork, type Trained } from '../engines/neural/files.js';
import { onDevice } from '../engines/neural/network/matrices.js';
import { closeNetwork, loadNetwork } from '../engines/neural/network/network.js';
import { requireRuntime } from '../engines/neural/onnx/session.js';
import { Coder } from '../engines/neural/text/coder.js';
import {
  examplesOf,
  keyOf,
  PairSample,
  type ParsedPair,
  parsePair,
  type TextPair,
} from '../engines/neural/training/examples.js';
import { fitNetwork } from '../engines/neural/training/fit.js';
import { shortlistFor } from '../engines/neural/training/shortlist.js';
import { checksumOf, openBase, type RecordedBase } from '../platform/hub/base.js';
import type { Reporter } from '../platform/reporter.js';
import { resumable } from '../platform/store/checkpoints.js';
import { Journal, latestOf } from '../platform/store/journal.js';
import { FORMAT_VERSION, type Manifest, type ModelDescription } from '../platform/store/manifest.js';
import type { ModelReader } from '../platform/store/model-reader.js';
import type { ModelWriter } from '../platform/store/model-writer.js';
import { checkDisk } from './resources.js';
import type { DevPair } from './tuning/dev-set.js';
import { devSentences, readDevPairs, tuneGuidance } from './tuning/guidance.js';

export const DEFAULT_MINUTES = 10;
/** More pairs than a fast machine gets through. */
const PAIRS_PER_MINUTE = 20_000;
/** Of the pairs held out from the guide, the network learns from all but these. */
const MAX_HELD_OUT = 500;
/** The adapter, and the saved state of its training twice over, in bytes for each unit of the network's width. */
const DISK_PER_WIDTH = 400_000;

export interface NetworkJob {
  base: string;
  languages: Languages;
  model: string;
  minutes?: number;
  threads: number;
  device?: string;
  dev?: CorpusOptions;
  reporter: Reporter;
}

export class NetworkTrainer {
  readonly sample: PairSample;
  private trained: Trained | undefined;
  private tuning: Omit<NonNullable<Manifest['network']>, 'base'> = {
    weights: DEFAULT_WEIGHTS,
    confidence: DEFAULT_CONFIDENCE,
  };

  private constructor(
    private readonly job: NetworkJob,
    private readonly base: Base,
    private readonly recorded: RecordedBase,
  ) {
    this.sample = new PairSample(Math.ceil(PAIRS_PER_MINUTE * Math.max(DEFAULT_MINUTES, job.minutes ?? 0)));
  }

  /** Gets the base, and refuses one that can't serve, before any training. */
  static async open(job: NetworkJob, staging: string): Promise<NetworkTrainer> {
    requireRuntime();
    const source = await openBase(job.base, job.reporter);
    const base = await readBase(job.base, (file) => source.file(file), job.languages);
    await source.announce();
    const recorded = {
      name: source.name,
      checksum: checksumOf(Object.values(base.paths)),
      files: Object.keys(base.paths),
    };
    // Building the graphs reads every tensor.
    closeNetwork(await loadNetwork(base, { ...onDevice(job), shortlist: Int32Array.of(0) }));
    checkDisk(DISK_PER_WIDTH * base.architecture.width, staging, job.model);
    return new NetworkTrainer(job, base, recorded);
  }

  /** `guide` opens a model that has not seen the dev set: the user's, or else the pairs `heldOut`. */
  async train(guide?: ModelReader, heldOut: DevPair[] = []): Promise<void> {
    const { base, job } = this;
    const { languages, minutes = DEFAULT_MINUTES, threads, device, reporter } = job;
    const parse = (pair: TextPair): ParsedPair => parsePair(pair, languages);
    const corrections = latestOf(new Journal(job.model).corrections).map(parse);
    const corrected = new Set(corrections.map(({ key }) => key));
    const step = Math.ceil(heldOut.length / MAX_HELD_OUT);
    const heldKeys = new Set(
      job.dev ? [] : heldOut.filter((_, at) => at % step === 0).map(({ source }) => keyOf(source)),
    );
    const given = job.dev ? await readDevPairs(job.dev) : [];
    const [dev, known]: [ParsedPair[], Set<string>] = [[], new Set()];
    function* learned(pairs: TextPair[]): Generator<ParsedPair> {
      for (const pair of pairs) {
        const parsed = parse(pair);
        if (corrected.has(parsed.key)) continue;
        if (heldKeys.has(parsed.key)) dev.push(parsed);
        else yield parsed;
        known.add(parsed.key);
      }
      yield* corrections;
    }
    const coder = new Coder(base);
    const examples = examplesOf(learned(this.sample.pairs.splice(0)), coder);
    // The memory will answer for the pairs that it has.
    dev.push(...given.filter(({ key }) => !known.has(key)));
    this.trained = {};
    if (examples.length === 0)
      return reporter.warn('the base can write none of the pairs, so the network stays as it is');
    const sentences = devSentences(dev);
    const devExamples = examplesOf([{ key: '', sentences }], coder);
    const shortlist = shortlistFor(base, examples, coder.standIns);
    const listed = new Set(shortlist);
    const key = createHash('sha256')
      .update(JSON.stringify([this.recorded.checksum, minutes, examples, devExamples]))
      .digest('hex');
    this.trained = await fitNetwork(base, {
      examples,
      dev: devExamples.filter(({ target }) => target.every((token) => listed.has(token))),
      shortlist,
      seconds: 60 * minutes,
      threads,
      device,
      saved: resumable(job.model, 'network', key),
      reporter,
    });
    if (guide === undefined || sentences.length === 0) return;
    const network = await loadNetwork(base, { ...onDevice(job), ...this.trained });
    this.tuning = await tuneGuidance(network, guide, sentences, DEFAULT_WEIGHTS, reporter);
    closeNetwork(network);
  }

  /** Adds the network to the `guide`'s files, and trains it first if that is still to do. With no guide, the base is alone. */
  async write(writer: ModelWriter, guide?: ModelDescription): Promise<ModelDescription> {
    if (guide && this.trained === undefined) await this.train();
    saveNetwork(writer, this.trained ?? {}, this.recorded.name);
    const alone = {
      kind: 'translation',
      engine: 'neural',
      languages: this.job.languages,
      settings: {},
      statistics: { pairs: 0 },
      weights: {},
    };
    return { ...(guide ?? alone), formatVersion: FORMAT_VERSION, network: { base: this.recorded, ...this.tuning } };
  }

  close(): void {
    this.base.close();
  }
}
