/** Sentence alignment against gold groups: an article's, and those of a corpus damaged on purpose. */
import { readLines } from '../../src/platform/files/lines.js';
import { Random } from '../../test/platform/collections/random.js';
import { smt } from '../command.js';
import { megabytes, percent, table, whole } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';

const LINES = 20_000;
/** On each side, this share of the lines is deleted or merged with the next, half and half. */
const DAMAGE = 0.02;

interface Task {
  /** The two files, and flags. */
  args: string[];
  /** Rows as `--indexes` prints them. */
  gold: string[];
}

const withBothSides = (rows: string[]): string[] => rows.filter((row) => /\d\t\d/.test(row));

async function article(workspace: Workspace, set: string): Promise<Task> {
  const [source, target, gold] = ['de', 'fr', 'gold.tsv'].map((ending) => workspace.data(set, `article.${ending}`));
  return { args: [source, target, '--from', 'de', '--to', 'fr'], gold: await readLines(gold) };
}

async function damagedCorpus(workspace: Workspace, set: string): Promise<Task> {
  const originals = await Promise.all(['fr', 'en'].map((code) => readLines(workspace.data(set, `train.${code}`))));
  const random = new Random(1);
  const texts: string[][] = [[], []];
  const gold: string[] = [];
  for (let line = 0; line < LINES; ) {
    // At most one side is damaged at a place, so that the right answer is beyond doubt.
    const damaged = random.between(0, 1) < 2 * DAMAGE ? random.integer(0, 2) : undefined;
    const count = damaged !== undefined && line + 1 < LINES ? random.integer(1, 3) : 1;
    const cells = originals.map((original, side) => {
      const lines = original.slice(line, line + count);
      const kept = side !== damaged ? lines : count === 1 ? [] : [lines.join(' ')];
      return kept.map((text) => texts[side].push(text)).join(',');
    });
    gold.push(cells.join('\t'));
    line += count;
  }
  return { args: texts.map((lines) => workspace.write('damaged.txt', `${lines.join('\n')}\n`)), gold };
}

export const sentenceAlignmentSuite: Suite = {
  sets: ['sentence-alignment', 'europarl'],
  async run(workspace, sets) {
    const rows = [['', 'Pairs found', 'Right', 'Recall', 'Strict F1', 'Seconds', 'Peak MB']];
    for (const set of sets) {
      const task = await (set === 'europarl' ? damagedCorpus : article)(workspace, set);
      const { output, seconds, peakBytes } = await smt('align-sentences', ...task.args, '--presplit', '--indexes');
      const gold = new Set(withBothSides(task.gold));
      const found = withBothSides(output.split('\n'));
      const right = found.filter((row) => gold.has(row)).length;
      const f1 = (2 * right) / (found.length + gold.size);
      const quality = [percent(right, found.length), percent(right, gold.size), f1.toFixed(3)];
      rows.push([set, whole(found.length), ...quality, seconds.toFixed(1), megabytes(peakBytes)]);
    }
    return table('Sentence alignment', rows);
  },
};
