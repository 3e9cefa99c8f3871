/** `smt sync` on a project of ten locales, which take turns at the three languages of the catalogs. */

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readStored } from '../catalog.js';
import { medianOf, smt } from '../command.js';
import { table } from '../markdown.js';
import type { Suite } from '../workspace.js';

const LOCALES = ['de', 'de-AT', 'de-CH', 'de-LU', 'ru', 'ru-BY', 'ru-KZ', 'ja', 'ja-JP', 'ja-US'];
const [STRINGS, NEW_STRINGS] = [2000, 20];

export const syncSuite: Suite = {
  sets: ['software'],
  async run(workspace) {
    const stored = new Map<string, Map<string, string[]>>();
    for (const language of ['de', 'ru', 'ja'])
      stored.set(language, await readStored(workspace.data(`software/${language}`, 'memory'), language));
    const common = [...(stored.get('de')?.keys() ?? [])].filter((source) =>
      [...stored.values()].every((own) => own.has(source)),
    );
    const sources = common.filter((_, at) => at % Math.floor(common.length / (STRINGS + 2 * NEW_STRINGS)) === 0);
    const folder = workspace.path('project');
    mkdirSync(folder);
    const write = (name: string, texts: unknown[]): void =>
      writeFileSync(
        join(folder, `${name}.json`),
        JSON.stringify(Object.fromEntries(texts.map((text, at) => [`key${at}`, text])), null, 2),
      );
    writeFileSync(join(folder, 'smt.json'), JSON.stringify({ from: 'en', to: LOCALES, files: ['{lang}.json'] }));
    for (const locale of LOCALES)
      write(
        locale,
        sources.slice(0, STRINGS).map((source) => stored.get(locale.slice(0, 2))?.get(source)?.[0]),
      );
    const timeWith = async (count: number): Promise<number> => {
      write('en', sources.slice(0, count));
      return (await smt('sync', folder)).seconds;
    };
    await timeWith(STRINGS);
    const seconds = [
      await medianOf(3, () => timeWith(STRINGS)),
      await timeWith(STRINGS + NEW_STRINGS),
      await timeWith(STRINGS + 2 * NEW_STRINGS),
    ];
    return table('Syncing 10 locales of 2,000 strings, s', [
      ['Nothing to do', '20 new strings, with no cache', '20 more'],
      seconds.map((each) => each.toFixed(1)),
    ]);
  },
};
