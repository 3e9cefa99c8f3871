/** How often the engines lose a negation, or invent one. */
import type { Evaluation } from '../../src/evaluation/evaluate.js';
import { readLines } from '../../src/platform/files/lines.js';
import { smt, smtJson } from '../command.js';
import { percent, table, whole } from '../markdown.js';
import { countPolarity } from '../polarity-count.js';
import type { Suite } from '../workspace.js';

const share = (part: number, total: number): string => `${part} of ${whole(total)} (${percent(part, total)})`;

export const polaritySuite: Suite = {
  sets: ['tatoeba', 'hansard'],
  async run(workspace, sets) {
    const rows = [['Set', 'Direction', 'Engine', 'Negations lost', 'Invented', 'BLEU']];
    for (const set of sets) {
      for (const from of set === 'tatoeba' ? ['fr', 'en'] : ['fr']) {
        const to = from === 'fr' ? 'en' : 'fr';
        const files = [from, to].map((language) => workspace.data(set, `test.${language}`));
        const [sources, references] = await Promise.all(files.map((file) => readLines(file)));
        for (const engine of ['ibm', 'phrase', 'transducer'] as const) {
          const { model } = await workspace.train(set, engine, from === 'fr' ? [] : ['--from', from, '--to', to]);
          const { output } = await smt('decode', files[0], '--model', model);
          const outputs = output.split('\n');
          const lines = sources.map((source, at) => ({ source, reference: references[at], output: outputs[at] }));
          const { negative, lost, positive, invented } = countPolarity(lines, from, to);
          const { bleu } = await smtJson<Evaluation>('eval', workspace.write('out', output), '--reference', files[1]);
          rows.push([
            set,
            `${from} to ${to}`,
            engine,
            share(lost, negative),
            share(invented, positive),
            bleu.toFixed(2),
          ]);
        }
      }
    }
    return table('Polarity', rows);
  },
};
