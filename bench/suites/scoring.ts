/** `smt eval` on Moses's outputs, whose scores from sacreBLEU are known. They lie in `peers/`, beside the data. */
import type { Evaluation } from '../../src/evaluation/evaluate.js';
import { METRIC_LABELS, METRIC_NAMES } from '../../src/evaluation/metrics/names.js';
import { medianOf, smt, smtJson } from '../command.js';
import { table } from '../markdown.js';
import type { Suite } from '../workspace.js';

const RUNS = 3;

export const scoringSuite: Suite = {
  sets: ['hansard', 'tatoeba', 'europarl'],
  async run(workspace, sets) {
    const labels = [...Object.values(METRIC_LABELS), 'Seconds: BLEU, chrF and TER', 'Seconds: all metrics'];
    const rows = ['', ...labels].map((label) => [label]);
    for (const set of sets) {
      const output = workspace.data('../peers', `moses-${set}.en`);
      const args = ['eval', output, '--reference', workspace.data(set, 'test.en')];
      const time = async (...flags: string[]): Promise<string> =>
        (await medianOf(RUNS, async () => (await smt(...args, ...flags)).seconds)).toFixed(2);
      const evaluation = await smtJson<Evaluation>(...args);
      const scores = METRIC_NAMES.map((name) => evaluation[name].toFixed(2));
      const column = [set, ...scores, await time('--metrics', 'bleu,chrf,ter'), await time()];
      for (const [index, cell] of column.entries()) rows[index].push(cell);
    }
    return table('Scoring', rows);
  },
};
