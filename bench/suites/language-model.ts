/** A Kneser-Ney 5-gram on the English side of the word alignment set, tokens as given. */
import { readLineBatches, readLines } from '../../src/platform/files/lines.js';
import type { PerplexityReport } from '../../src/statistical/language-model/perplexity.js';
import { medianOf, smt, smtJson } from '../command.js';
import { megabytes, table, whole } from '../markdown.js';
import type { Suite } from '../workspace.js';

/** The Hansard pairs at the start of the corpus. */
const TEST_LINES = 447;
const RUNS = 3;

async function ngramCounts(arpa: string): Promise<string> {
  for await (const lines of readLineBatches(arpa)) {
    const counts = lines.flatMap((line) => /^ngram \d+=(\d+)$/.exec(line)?.slice(1) ?? []);
    return counts.map(Number).map(whole).join(' / ');
  }
  throw new Error(`${arpa}: the file is empty`);
}

export const languageModelSuite: Suite = {
  sets: ['word-alignment'],
  async run(workspace, [set]) {
    console.error(`Language model: ${set}`);
    const english = (await readLines(workspace.data(set, 'corpus.fr-en'))).map(
      (line) => `${line.split('|||')[1].trim()}\n`,
    );
    const text = workspace.write('train.en', english.slice(TEST_LINES).join(''));
    const test = workspace.write('test.en', english.slice(0, TEST_LINES).join(''));
    const [model, arpa] = [workspace.path('lm'), workspace.path('lm.arpa')];
    const train = [
      'lm',
      'train',
      text,
      '--model',
      model,
      '--order',
      '5',
      '--smoothing',
      'kneser-ney',
      '--pretokenized',
    ];
    let peakBytes = 0;
    const time = (...flags: string[]): Promise<number> =>
      medianOf(RUNS, async () => {
        const run = await smt(...train, ...flags);
        peakBytes = Math.max(peakBytes, run.peakBytes);
        return run.seconds;
      });
    const seconds = await time();
    const secondsWithArpa = await time('--arpa', arpa);
    const report = await smtJson<PerplexityReport>('lm', 'perplexity', test, '--model', model);
    return table('Kneser-Ney 5-gram', [
      ['', 'smt'],
      ['N-grams of each order', await ngramCounts(arpa)],
      ['Test tokens; unknown', `${whole(report.tokens)}; ${whole(report.unknownWords)}`],
      ['Perplexity', report.perplexity.toFixed(3)],
      ['Without the unknown words', report.perplexityOfKnownWords.toFixed(3)],
      [`Building and saving, s (median of ${RUNS})`, seconds.toFixed(1)],
      ['The same with an ARPA file too, s', secondsWithArpa.toFixed(1)],
      ['Peak memory, MB', megabytes(peakBytes)],
    ]);
  },
};
