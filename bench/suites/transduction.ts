/** The comparison of Alshawi and Douglas 2002: accuracy against the word-for-word baseline, and time a sentence. */

import type { EngineName } from '../../src/engines/names.js';
import type { SystemComparison } from '../../src/evaluation/bootstrap.js';
import { readLines } from '../../src/platform/files/lines.js';
import { medianOf, smt, smtJson } from '../command.js';
import { table } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';

type System = [engine: EngineName, ...flags: string[]];

const SYSTEMS: System[] = [['word'], ['transducer', '--no-tune'], ['transducer'], ['example']];
const WITH_LABELS: Record<string, System[]> = { massive: [['example', '--label-column', 'label']] };
const RUNS = 3;

async function measure(workspace: Workspace, set: string): Promise<string[][]> {
  const source = workspace.data(set, 'test.fr');
  const sentences = (await readLines(source)).length;
  const systems = [...SYSTEMS, ...(WITH_LABELS[set] ?? [])];
  const [outputs, costs]: [string[], string[][]] = [[], []];
  for (const [engine, ...flags] of systems) {
    const training = await workspace.train(set, engine, flags);
    let output = '';
    const seconds = await medianOf(RUNS, async () => {
      const run = await smt('decode', source, '--model', training.model, '--threads', '1');
      output = run.output;
      return run.seconds;
    });
    outputs.push(workspace.write('out.en', output));
    costs.push([training.seconds.toFixed(1), ((1000 * seconds) / sentences).toFixed(2)]);
  }
  const compared = await smtJson<SystemComparison>('eval', ...outputs, ...workspace.references(set, 'test'));
  return compared.systems.map(({ simpleAccuracy, translationAccuracy, pValues }, at) => [
    set,
    systems[at].join(' '),
    simpleAccuracy.toFixed(1),
    translationAccuracy.toFixed(1),
    pValues?.translationAccuracy.toFixed(3) ?? '',
    ...costs[at],
  ]);
}

export const transductionSuite: Suite = {
  sets: ['massive', 'tatoeba'],
  async run(workspace, sets) {
    const rows = [['Set', 'Engine', 'Simple accuracy', 'Translation accuracy', 'p', 'Training, s', 'ms a sentence']];
    for (const set of sets) rows.push(...(await measure(workspace, set)));
    return table('The 2002 experiment', rows);
  },
};
