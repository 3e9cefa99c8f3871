/** The stages of a run on Slurm, beside the same run on one machine. It needs `.ci/slurm`, or another `SLURM_CONF`. */

import { type Run, smt } from '../command.js';
import { largeCorpus, trainOnLarge } from '../large-corpus.js';
import { megabytes, table, whole } from '../markdown.js';
import { isSameModel, type Suite, type Workspace } from '../workspace.js';

const JOBS = '2';
const STAGE = /^Slurm, (\w+): (\d+) tasks? in (\S+) s, (\S+) MB sent, (\S+) MB returned, (\S+) MB of memory/gm;

interface Trial {
  local: Run;
  spread: Run;
  isSame: boolean;
}

async function compareOutputs(args: string[], cluster: string[]): Promise<Trial> {
  const [local, spread] = [await smt(...args), await smt(...args, ...cluster)];
  return { local, spread, isSame: local.output === spread.output };
}

const TRIALS: Record<string, (workspace: Workspace, cluster: string[]) => Promise<Trial>> = {
  align: async (workspace, cluster) => compareOutputs(['align', ...(await largeCorpus(workspace))], cluster),
  async train(workspace, cluster) {
    const [local, spread] = [await trainOnLarge(workspace, 1), await trainOnLarge(workspace, 1, cluster)];
    return { local, spread, isSame: isSameModel(local, spread) };
  },
  async decode(workspace, cluster) {
    const { model } = await trainOnLarge(workspace, 1);
    return compareOutputs(['decode', workspace.data('europarl', 'test.fr'), '--model', model], cluster);
  },
};

export const clusterSuite: Suite = {
  sets: Object.keys(TRIALS),
  folderOf: () => 'europarl',
  async run(workspace, sets) {
    // Without it, Slurm's commands would search the network for a controller.
    if (!process.env.SLURM_CONF)
      return 'The cluster suite was left out: run it as .ci/slurm npm run bench -- DATA_FOLDER cluster';
    const cluster = ['--cluster', 'slurm', '--jobs', JOBS, '--work-dir', workspace.path('work')];
    const totals = [['Command', 'Local, s', 'Slurm, s', 'Local peak MB', "Driver's peak MB", 'Same bytes']];
    const stages = [['Command', 'Stage', 'Tasks', 'Seconds', 'MB sent', 'MB returned', 'Peak MB of a task']];
    for (const command of sets) {
      console.error(`On Slurm: ${command}`);
      const { local, spread, isSame } = await TRIALS[command](workspace, cluster);
      if (!isSame) process.exitCode = 1;
      const costs = [
        whole(local.seconds),
        whole(spread.seconds),
        megabytes(local.peakBytes),
        megabytes(spread.peakBytes),
      ];
      totals.push([command, ...costs, isSame ? 'yes' : 'NO']);
      for (const [, ...cells] of spread.messages.matchAll(STAGE)) stages.push([command, ...cells]);
    }
    return [table('On Slurm', totals), table('Its stages', stages)].join('\n\n');
  },
};
