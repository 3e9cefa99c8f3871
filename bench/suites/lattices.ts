/** Lattice input against the lattice's own best path, on confusion networks from a simulated recognizer. */

import { seededRandom } from '../../src/platform/collections/random.js';
import { readLines } from '../../src/platform/files/lines.js';
import { smt } from '../command.js';
import { table } from '../markdown.js';
import type { Suite } from '../workspace.js';

const NO_WORD = '*EPS*';
/** How far the right word leads each wrong one, in standard deviations of the noise. */
const LEAD = 2.2;
/** The share of words that are followed by a slot of noise, and of slots that may lose their word. */
const [EXTRA_SLOTS, SKIPPABLE_SLOTS] = [0.1, 0.3];

type Slot = [word: string, probability: number][];

/** Each slot has the right word and three from the text, with their exact posteriors given Gaussian evidence. */
function confuse(lines: string[]): Slot[][] {
  const random = seededRandom(1);
  const noise = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const words = lines.flatMap((line) => line.split(' '));
  const anyWord = (): string => words[Math.floor(random() * words.length)];
  const slotOf = (word: string): Slot => {
    const last = word !== NO_WORD && random() < SKIPPABLE_SLOTS ? NO_WORD : anyWord();
    const rivals = [word, anyWord(), anyWord(), last];
    const odds = rivals.map((_, at) => Math.exp(LEAD * (noise() + (at === 0 ? LEAD : 0))));
    const total = odds.reduce((sum, each) => sum + each);
    return rivals.map((rival, at): Slot[number] => [rival, odds[at] / total]).sort((a, b) => b[1] - a[1]);
  };
  return lines.map((line) =>
    line.split(' ').flatMap((word) => (random() < EXTRA_SLOTS ? [word, NO_WORD] : [word]).map(slotOf)),
  );
}

const toPlf = (slots: Slot[]): string =>
  `(${slots.map((slot) => `(${slot.map(([word, probability]) => `(${JSON.stringify(word)},${probability},1)`)},)`)},)`;

const likeliestPath = (slots: Slot[]): string => slots.flatMap(([[word]]) => (word === NO_WORD ? [] : word)).join(' ');

export const latticesSuite: Suite = {
  sets: ['massive'],
  async run(workspace, [set]) {
    const { model } = await workspace.train(set, 'transducer');
    const lines = await readLines(workspace.data(set, 'test.fr'));
    const networks = confuse(lines);
    const inputs: [name: string, lines: string[], ...flags: string[]][] = [
      ['The true text', lines],
      ['The likeliest path', networks.map(likeliestPath)],
      ['The lattice', networks.map(toPlf), '--lattice'],
    ];
    const rows = [['Input', 'Translation accuracy', 'ms a sentence']];
    for (const [name, input, ...flags] of inputs) {
      const file = workspace.write('input.txt', `${input.join('\n')}\n`);
      const { output, seconds } = await smt('decode', file, '--model', model, '--threads', '1', ...flags);
      const { translationAccuracy } = await workspace.score(output, set, 'test');
      rows.push([name, translationAccuracy.toFixed(1), ((1000 * seconds) / lines.length).toFixed(2)]);
    }
    return table(`Lattices on ${set}`, rows);
  },
};
