/** The phrase engine on large corpora, within a limit on memory. */

import { readLines } from '../../src/platform/files/lines.js';
import { medianOf, secondsToFirstAnswer, smt } from '../command.js';
import { trainOnLarge } from '../large-corpus.js';
import { megabytes, table, whole } from '../markdown.js';
import { folderBytes, isSameModel, type Suite, type Training, type Workspace } from '../workspace.js';

async function figures(workspace: Workspace, { model, seconds, peakBytes }: Training): Promise<string[]> {
  const test = workspace.data('europarl', 'test.fr');
  const [line] = await readLines(test);
  const { bleu } = await workspace.score((await smt('decode', test, '--model', model)).output, 'europarl', 'test');
  const launch = await medianOf(5, () => secondsToFirstAnswer(['decode', '--model', model], line));
  return [whole(seconds), megabytes(peakBytes), megabytes(folderBytes(model)), bleu.toFixed(2), launch.toFixed(2)];
}

export const largeSuite: Suite = {
  sets: ['500k', 'limited', '2M'],
  folderOf: () => 'europarl',
  async run(workspace, sets) {
    const rows = [['Pairs', '--memory', 'Training, s', 'Peak MB', 'Model MB', 'BLEU', 'Launch, s', 'Same model']];
    if (sets.includes('500k'))
      rows.push(['500,000', '', ...(await figures(workspace, await trainOnLarge(workspace, 1))), '']);
    if (sets.includes('limited')) {
      const free = await trainOnLarge(workspace, 1);
      const limited = await trainOnLarge(workspace, 1, ['--memory', '1500M']);
      const isSame = isSameModel(free, limited);
      if (!isSame) process.exitCode = 1;
      rows.push(['500,000', '1500M', ...(await figures(workspace, limited)), isSame ? 'yes' : 'NO']);
    }
    if (sets.includes('2M'))
      rows.push([
        '2,000,000',
        '4G',
        ...(await figures(workspace, await trainOnLarge(workspace, 4, ['--memory', '4G']))),
        '',
      ]);
    return table('Large corpora', rows);
  },
};
