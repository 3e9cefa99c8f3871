/** A server with the sample catalog's model, and a browser on its page. */
import { existsSync, readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { serve, train } from '../../dist/index.js';
import { fixture, scratchFolder, smt } from '../cli/run.js';

const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
export const hasNoBrowser = !existsSync(executablePath) && !process.env.SMT_REQUIRE_BROWSER;
if (hasNoBrowser)
  process.stderr.write(`Skipping the tests of the page: there is no browser at ${executablePath}; set CHROMIUM\n`);

export const poll = (read) => expect.poll(read, { timeout: 20_000 });
export const HEADER =
  'msgid ""\nmsgstr "Language: fr\\nContent-Type: text/plain; charset=UTF-8\\nPlural-Forms: nplurals=2; plural=n > 1;\\n"\n';
export const entry = (id, text = '', before = '') =>
  `\n${before}msgid ${JSON.stringify(id)}\nmsgstr ${JSON.stringify(text)}\n`;

export function workbench() {
  const scratch = scratchFolder();
  const model = scratch.path('model');
  const open = {};
  const strays = [];
  beforeAll(async () => {
    await train({ files: [fixture('catalog/memory.po')], from: 'en', to: 'fr', engine: 'phrase', model, threads: 1 });
    open.server = await serve({ models: [model], port: 0, learn: true });
    open.browser = await chromium.launch({ executablePath });
  });
  afterEach(async () => {
    for (const context of open.browser.contexts()) await context.close();
    smt(['learn', '--forget-all', '--model', model]);
    expect(strays.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await open.browser?.close();
    await open.server?.close();
  });

  /** `context` is that of an earlier visit, for a second tab. */
  async function visit({ context, ...options } = {}) {
    const page = await (context ?? (await open.browser.newContext(options))).newPage();
    page.on('pageerror', (error) => strays.push(error.message));
    page.on('request', (request) => request.url().includes(open.server.url) || strays.push(request.url()));
    await page.goto(open.server.url);
    await page.locator('#pair option').waitFor({ state: 'attached' });
    const row = (at) => page.locator(`#segment-${at}`);
    const box = (at) => row(at).locator('textarea');
    const ready = () => poll(() => page.locator('.segment.active:not(.empty)').count()).toBe(1);
    return {
      page,
      row,
      box,
      state: (at) => row(at).locator('.state').textContent(),
      text: (selector) => page.locator(selector).textContent(),
      async load(name, content) {
        await page.setInputFiles('#file', scratch.write(name, content));
        await poll(() => page.locator('#name').allTextContents()).toEqual([name]);
        await ready();
      },
      async paste(text) {
        await page.locator('#paste').evaluate((panel) => panel.setAttribute('open', ''));
        await page.fill('#pasted', text);
        await page.click('#start');
        await poll(() => page.locator('.source').first().textContent()).toSatisfy((own) =>
          text.replace(/\s+/g, ' ').includes(own),
        );
        await ready();
      },
      /** Types over a segment and confirms it. */
      async confirm(at, text) {
        await box(at).fill(text);
        await page.keyboard.press('End');
        await page.keyboard.press('Enter');
      },
      async download() {
        const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
        return readFileSync(await download.path(), 'utf8');
      },
    };
  }
  return { scratch, model, visit };
}
