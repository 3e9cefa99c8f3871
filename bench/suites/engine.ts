/** The engines' quality, speed and size on each translation set. */

import type { EngineName } from '../../src/engines/names.js';
import type { Evaluation } from '../../src/evaluation/evaluate.js';
import { readLines } from '../../src/platform/files/lines.js';
import { medianOf, secondsToFirstAnswer, smt } from '../command.js';
import { megabytes, percent, table, whole } from '../markdown.js';
import { folderBytes, keystrokesSaved, type Suite, type Training, type Workspace } from '../workspace.js';

const DECODING_RUNS = 3;
const LAUNCHES = 5;

interface Result {
  training: Training;
  scores: Evaluation;
  words: number;
  decodingSeconds: number;
  launchSeconds: number;
}

/** As `wc -w` counts. */
const countWords = (lines: string[]): number => lines.join('\n').match(/\S+/g)?.length ?? 0;

/** On a tiny test set, the launch can seem to take longer than the whole run. */
const rate = (words: number, seconds: number): string => (seconds > 0 ? whole(words / seconds) : 'too short to time');

async function measure(workspace: Workspace, set: string, engine: EngineName, flags: string[]): Promise<Result> {
  const source = workspace.data(set, 'test.fr');
  const lines = await readLines(source);
  const training = await workspace.train(set, engine, flags);
  const decode = ['decode', '--model', training.model];
  let output = '';
  const decodingSeconds = await medianOf(DECODING_RUNS, async () => {
    const run = await smt(...decode, source);
    output = run.output;
    return run.seconds;
  });
  const launchSeconds = await medianOf(LAUNCHES, () => secondsToFirstAnswer(decode, lines[0]));
  const scores = await workspace.score(output, set, 'test');
  return { training, scores, words: countWords(lines), decodingSeconds, launchSeconds };
}

const COLUMNS: Record<string, (result: Result) => string> = {
  BLEU: ({ scores }) => scores.bleu.toFixed(2),
  'Translation accuracy': ({ scores }) => scores.translationAccuracy.toFixed(1),
  Exact: ({ scores }) => whole(scores.exact),
  'Keystrokes saved': ({ scores }) => percent(keystrokesSaved(scores), scores.keystrokes.fromScratch),
  'Training, s': ({ training }) => training.seconds.toFixed(0),
  'Peak MB': ({ training }) => megabytes(training.peakBytes),
  'Model MB': ({ training }) => megabytes(folderBytes(training.model)),
  'Words a second': (result) => rate(result.words, result.decodingSeconds - result.launchSeconds),
  'With the launch': ({ words, decodingSeconds }) => rate(words, decodingSeconds),
  'Launch, s': ({ launchSeconds }) => launchSeconds.toFixed(2),
};

export function engineSuite(engines: readonly EngineName[], flags: string[] = []): Suite {
  return {
    sets: ['hansard', 'tatoeba', 'europarl', 'massive'],
    async run(workspace, sets) {
      const rows = [['Set', 'Engine', ...Object.keys(COLUMNS)]];
      for (const set of sets) {
        for (const engine of engines) {
          const result = await measure(workspace, set, engine, flags);
          rows.push([set, engine, ...Object.values(COLUMNS).map((show) => show(result))]);
        }
      }
      return table('Translation', rows);
    },
  };
}
