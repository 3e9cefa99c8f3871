/** What each part of the phrase engine's score is worth: dev BLEU with it switched off and the rest tuned again. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { smt } from '../command.js';
import { table } from '../markdown.js';
import type { Suite } from '../workspace.js';

const ORIENTATIONS = ['monotone', 'swap', 'jump'].flatMap((kind) => [`${kind}Before`, `${kind}After`]);

const VARIANTS: Record<string, string[]> = {
  Nothing: [],
  'Class model': ['classModel'],
  'Lexicalized reordering': ORIENTATIONS,
  'Counts, coherence, dropped and inserted words': [
    'count',
    'seenOnce',
    'seenTwice',
    'coherence',
    'dropped',
    'inserted',
  ],
};

export const phrasePartsSuite: Suite = {
  sets: ['hansard'],
  async run(workspace, [set]) {
    const { model } = await workspace.train(set, 'phrase');
    const [source, target] = ['dev.fr', 'dev.en'].map((name) => workspace.data(set, name));
    const manifest = readFileSync(join(model, 'model.json'));
    const rows = [['Switched off', 'Dev BLEU']];
    for (const [name, parts] of Object.entries(VARIANTS)) {
      const flags = parts.flatMap((part) => ['--without', part]);
      if (parts.length > 0) await smt('tune', '--source', source, '--target', target, '--model', model, ...flags);
      const { output } = await smt('decode', source, '--model', model);
      rows.push([name, (await workspace.score(output, set, 'dev')).bleu.toFixed(2)]);
      // Other suites share the model.
      writeFileSync(join(model, 'model.json'), manifest);
    }
    return table(`Parts of the phrase engine on ${set}`, rows);
  },
};
