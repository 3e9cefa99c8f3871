/** The page on a catalog of 10,000 empty entries, in Chromium. */

import { chromium } from 'playwright-core';
import { quotePo } from '../../src/formats/po/entries.js';
import { poHeader } from '../../src/formats/po/writer.js';
import { readStored } from '../catalog.js';
import { percentile } from '../command.js';
import { table } from '../markdown.js';
import { serving } from '../serving.js';
import type { Suite, Workspace } from '../workspace.js';
import { trainOnGerman } from './neural.js';

const ENTRIES = 10_000;
const TYPED = 'Die ausgewählte Datei konnte nicht geöffnet werden';

async function measure(workspace: Workspace, engine: string): Promise<string[]> {
  const { model } = await (engine === 'phrase' ? workspace.trainOnCatalogs('de') : trainOnGerman(workspace));
  // A word is added, so that none is in the memory and the server drafts all the while.
  const sources = [...(await readStored(workspace.data('software/de', 'memory'), 'de')).keys()].slice(0, ENTRIES);
  const file = workspace.write(
    'large.po',
    poHeader({ source: 'en', target: 'de' }) +
      sources.map((text) => `\nmsgid ${quotePo(`Now ${text}`)}\nmsgstr ""\n`).join(''),
  );
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  return serving(model, async ({ url }) => {
    const page = await browser.newPage();
    await page.goto(url);
    await page.waitForSelector('#file');
    const start = performance.now();
    await page.setInputFiles('#file', file);
    await page.waitForSelector('.segment.active');
    const opening = performance.now() - start;
    await page.waitForSelector('.segment.active.draft');
    // From each key to the frame after it.
    await page.evaluate(
      `lags = []; addEventListener('keydown', ({ timeStamp }) => requestAnimationFrame(() => lags.push(performance.now() - timeStamp)), true)`,
    );
    await page.keyboard.type(TYPED, { delay: 100 });
    const lags = await page.evaluate<number[]>('lags');
    return [engine, (opening / 1000).toFixed(1), ...[50, 100].map((rank) => percentile(lags, rank).toFixed(0))];
  }).finally(() => browser.close());
}

export const pageSuite: Suite = {
  sets: ['phrase', 'neural'],
  folderOf: () => 'software/de',
  async run(workspace, engines) {
    const rows = [['Engine', 'Opening, s', 'Key to frame at the median, ms', 'At most']];
    for (const engine of engines) rows.push(await measure(workspace, engine));
    return table('The page with 10,000 entries', rows);
  },
};
