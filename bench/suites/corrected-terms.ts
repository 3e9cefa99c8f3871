/** Corrects one term at a time, and counts the later segments that take it up. */

import { cpSync } from 'node:fs';
import { loadTranslator } from '../../src/index.js';
import { draftTogether, readCatalogEntries } from '../catalog.js';
import { table } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';
import { trainOnGerman } from './neural.js';

/** An English term, and a German word for it that the memory does not use. Model-written. */
const TERMS = Object.entries({
  extension: 'Zusatzteil',
  folder: 'Mappe',
  trash: 'Abfalleimer',
  window: 'Ansichtsrahmen',
  bookmark: 'Merkzettel',
  server: 'Dienstrechner',
  password: 'Kennsatz',
  icon: 'Sinnbild',
  application: 'Dienstwerk',
  device: 'Apparat',
  file: 'Akte',
  location: 'Fundstelle',
  archive: 'Sammelpaket',
  link: 'Querverweis',
  sidebar: 'Randspalte',
  network: 'Verbund',
  error: 'Panne',
  template: 'Schablone',
  volume: 'Speicherträger',
  owner: 'Halter',
});
const SEGMENTS_PER_TERM = 10;

async function measure(workspace: Workspace, model: string): Promise<string> {
  const entries = await readCatalogEntries(workspace, workspace.data('software/de', 'test.po'), 'de');
  const copy = workspace.path('copy');
  cpSync(model, copy, { recursive: true });
  const translator = await loadTranslator(copy, { recall: false, threads: 1 });
  for (const [term, word] of TERMS) translator.learn(`The ${term} is broken.`, `Das ${word} ist kaputt.`);
  let [takenUp, all] = [0, 0];
  for (const [term, word] of TERMS) {
    const later = entries
      .filter(({ message }) => new RegExp(`(^| )${term}s?([ .,:]|$)`, 'i').test(message.text))
      .slice(0, SEGMENTS_PER_TERM);
    takenUp += (await draftTogether(translator, later)).filter(({ output }) =>
      output.replace('_', '').toLowerCase().includes(word.toLowerCase()),
    ).length;
    all += later.length;
  }
  await translator.close();
  return `${takenUp} of ${all}`;
}

export const correctedTermsSuite: Suite = {
  sets: ['phrase', 'neural'],
  folderOf: () => 'software/de',
  async run(workspace, engines) {
    const counts: string[] = [];
    for (const engine of engines)
      counts.push(
        await measure(
          workspace,
          (await (engine === 'phrase' ? workspace.trainOnCatalogs('de') : trainOnGerman(workspace))).model,
        ),
      );
    return table('Segments that take up a corrected term', [engines, counts]);
  },
};
