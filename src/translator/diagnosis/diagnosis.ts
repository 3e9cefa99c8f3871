/** Finds the cause of each miss in a model's translation of a text, on all threads. */

import { defaultThreads } from '../../platform/files/machine.js';
import type { LoadingTask } from '../../platform/parallel/pool.js';
import { WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import { Journal } from '../../platform/store/journal.js';
import { ModelReader } from '../../platform/store/model-reader.js';
import { createMessageTranslator, loadEngines } from '../create.js';
import type { DecoderSetup } from '../setup.js';
import { loadDecoderSetup } from '../setup.js';
import { LineScorer, type WordCoverage } from './line-scorer.js';
import { type Case, diagnoseLine, type LineDiagnosis, VERDICTS, type Verdict } from './verdicts.js';

export interface UnknownWords {
  words: number;
  unknown: number;
  /** From 0 to 1. */
  rate: number;
}

export interface Diagnosis {
  counts: Record<Verdict, number>;
  unknownWords: { source: UnknownWords; reference: UnknownWords };
  /** `line` counts from 1, and `unknownWords` are the source's. */
  lines: ({ line: number; unknownWords: string[] } & LineDiagnosis)[];
}

interface Finding {
  diagnosis: LineDiagnosis;
  source: WordCoverage;
  reference: WordCoverage;
}

export const diagnosisTask: LoadingTask<DecoderSetup, Case, Finding> = {
  module: import.meta.url,
  name: 'diagnosisTask',
  async start(setup) {
    const { tables, weights, beam, text } = setup;
    const engines = await loadEngines(setup);
    const translator = createMessageTranslator(engines, { ...setup, recalls: false });
    const { engine } = translator;
    const scorer = new LineScorer(
      text,
      'score' in engine ? engine : engines.words.createForcedDecoder(tables, weights, beam),
    );
    return (line) => ({
      diagnosis: diagnoseLine(line, translator, scorer),
      source: scorer.coverage('source', line.source),
      reference: scorer.coverage('target', line.references[0]),
    });
  },
};

/** Less than this is finished before workers would have warmed up. */
const MIN_PARALLEL_CHARACTERS = 5000;

function countUnknown(coverages: WordCoverage[]): UnknownWords {
  const words = coverages.reduce((sum, line) => sum + line.words, 0);
  const unknown = coverages.reduce((sum, line) => sum + line.unknown.length, 0);
  return { words, unknown, rate: words === 0 ? 0 : unknown / words };
}

function summarize(findings: Finding[]): Diagnosis {
  const counts = Object.fromEntries(VERDICTS.map((verdict) => [verdict, 0])) as Record<Verdict, number>;
  for (const { diagnosis } of findings) counts[diagnosis.verdict]++;
  return {
    counts,
    unknownWords: {
      source: countUnknown(findings.map(({ source }) => source)),
      reference: countUnknown(findings.map(({ reference }) => reference)),
    },
    lines: findings.map(({ diagnosis, source }, at) => ({ line: at + 1, ...diagnosis, unknownWords: source.unknown })),
  };
}

export async function diagnose(
  folder: string,
  cases: Case[],
  { threads = defaultThreads(), reporter }: { threads?: number; reporter?: Reporter } = {},
): Promise<Diagnosis> {
  const characters = cases.reduce((sum, { source }) => sum + source.length, 0);
  const pool = new WorkerPool(characters < MIN_PARALLEL_CHARACTERS ? 1 : threads);
  try {
    const reader = ModelReader.open(folder);
    await reader.verifyOn(pool);
    if (new Journal(reader.folder).corrections.length > 0)
      reporter?.warn(`${folder}: the diagnosis is of the model as trained, without its learned pairs`);
    const onProgress = (done: number): void => reporter?.progress('Scoring the references', done, cases.length);
    return summarize(
      await pool.map(diagnosisTask, await loadDecoderSetup(reader, undefined, reporter), cases, onProgress),
    );
  } finally {
    await pool.close();
  }
}
