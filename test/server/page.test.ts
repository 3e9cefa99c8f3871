import { existsSync, readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { learnedPairs, serve, train } from '../../dist/index.js';
import { fixture, scratchFolder } from '../cli/run.js';

const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
const isSkipped = !existsSync(executablePath) && !process.env.SMT_REQUIRE_BROWSER;
if (isSkipped)
  process.stderr.write(`Skipping the tests of the page: there is no browser at ${executablePath}; set CHROMIUM\n`);

const scratch = scratchFolder();
const model = scratch.path('model');
const SCRIPT = '<script>document.title="ran"</script>';
const CATALOG = `msgid ""\nmsgstr "Language: fr\\nContent-Type: text/plain; charset=UTF-8\\n"\n${[
  'Cannot open the archive',
  'Delete the archive',
  SCRIPT,
]
  .map((text) => `\nmsgid ${JSON.stringify(text)}\nmsgstr ""\n`)
  .join('')}`;

describe.skipIf(isSkipped)('the page', () => {
  const open = {};
  const poll = (read) => expect.poll(read, { timeout: 20_000 });
  beforeAll(async () => {
    await train({ files: [fixture('catalog/memory.po')], from: 'en', to: 'fr', engine: 'phrase', model, threads: 1 });
    open.server = await serve({ models: [model], port: 0, learn: true });
    open.browser = await chromium.launch({ executablePath });
  });
  afterAll(async () => {
    await open.browser?.close();
    await open.server?.close();
  });

  async function visit() {
    const page = await open.browser.newPage();
    const strays = [];
    page.on('pageerror', (error) => strays.push(error.message));
    page.on('request', (request) => request.url().includes(open.server.url) || strays.push(request.url()));
    await page.goto(open.server.url);
    await page.locator('#pair option').waitFor({ state: 'attached' });
    const box = (at) => page.locator('.segment textarea').nth(at);
    return { page, strays, box, offered: () => page.locator('.active .completion').textContent() };
  }

  it('goes from a PO file to its translation by keyboard, and through a reload', async () => {
    const { page, strays, box, offered } = await visit();
    await page.setInputFiles('#file', scratch.write('app.po', CATALOG));
    await poll(() => box(1).inputValue()).toMatch(/archive$/);
    await poll(() => page.locator('.details').textContent()).toMatch(
      /by the engine.*unknown, so copied.*Nearest match/s,
    );
    await page.locator('.words').first().getByText('open').hover();
    expect(await page.locator('.lit').allTextContents()).toEqual(['open', 'ouvrir']);

    await page.keyboard.type('Imp');
    await poll(offered).toMatch(/^ossible/);
    await page.keyboard.press('Tab');
    expect(await box(0).inputValue()).toMatch(/^Impossible/);
    await page.keyboard.press('Control+A');
    await page.keyboard.type("Impossible d'ouvrir le ballot");
    await page.keyboard.press('Enter');
    await poll(() => box(1).inputValue()).toBe('Supprimer le ballot');
    expect(learnedPairs(model)).toMatchObject([{ target: "Impossible d'ouvrir le ballot" }]);

    await page.keyboard.type('Effacer');
    await page.reload();
    await poll(() => box(1).inputValue()).toBe('Effacer');
    expect(await page.locator('#count').textContent()).toBe('1 of 3 confirmed');
    await page.keyboard.press('Alt+ArrowDown');
    await poll(() => box(2).inputValue()).toContain('<script>');
    expect(await page.locator('.source').last().textContent()).toBe(SCRIPT);
    await page.keyboard.press('Enter');
    const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
    const saved = readFileSync(await download.path(), 'utf8');
    expect(saved).toContain(`\n\nmsgid "Cannot open the archive"\nmsgstr "Impossible d'ouvrir le ballot"`);
    expect(saved).toContain('#, fuzzy\nmsgid "Delete the archive"\nmsgstr "Effacer"');
    expect([await page.title(), strays]).toEqual(['smt workbench', []]);
  });

  it('runs right to left, and leaves Enter to an input method', async () => {
    const { page, strays, box } = await visit();
    await page.fill('#pasted', 'Open the file\n\nSave the file');
    await page.click('#start');
    await poll(() => box(0).inputValue()).not.toBe('');
    await page.keyboard.insertText('افتح الملف');
    const directions = await page
      .locator('.active .editor > *')
      .evaluateAll((all) => all.map((each) => getComputedStyle(each).direction));
    expect(directions).toEqual(['rtl', 'rtl']);
    const input = await page.context().newCDPSession(page);
    await input.send('Input.imeSetComposition', { text: 'ひら', selectionStart: 2, selectionEnd: 2 });
    await input.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
    await input.send('Input.insertText', { text: '開' });
    expect([await box(0).inputValue(), await page.locator('#count').textContent(), strays]).toEqual([
      'افتح الملف開',
      '0 of 2 confirmed',
      [],
    ]);
  });
});
