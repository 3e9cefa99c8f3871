import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, it } from 'vitest';
import { learnedPairs } from '../../dist/index.js';
import { entry, HEADER, hasNoBrowser, poll, workbench } from './browser.js';

const SCRIPT = '<script>document.title="ran"</script>';
const CATALOG = HEADER + ['Cannot open the archive', 'Delete the archive', SCRIPT].map((text) => entry(text)).join('');
const REVIEWED = [
  HEADER,
  entry('Open the file', 'Ouvrir le fichier'),
  entry('Close the window', 'Ouvrir la fenêtre', '#. On the toolbar\n#: main.c:7\n#, fuzzy\n'),
  '\n#, c-format\nmsgid "%s: one file"\nmsgid_plural "%s: many files"\nmsgstr[0] "%s : un fichier"\nmsgstr[1] ""\n',
  entry('Open the zebra'),
].join('');
const unit =
  '<trans-unit id="1"><source>Delete <x id="1" equiv-text="{{count}}"/> files</source><note>Keep it short</note></trans-unit>';
const XLIFF = `<xliff version="1.2"><file source-language="en" target-language="fr"><body>${unit}</body></file></xliff>`;

describe.skipIf(hasNoBrowser)('the page', () => {
  const { model, scratch, visit } = workbench();

  it('goes from a PO file to its translation by keyboard, and through a reload', async () => {
    const { page, box, load, text, download } = await visit();
    await load('app.po', CATALOG);
    await poll(() => text('.details')).toMatch(/by the engine.*Nearest match/s);
    await page.locator('.words').first().getByText('open').hover();
    await poll(() => page.locator('.lit').allTextContents()).toEqual(['open', 'ouvrir']);
    await page.keyboard.type('Imp');
    await poll(() => text('.active .completion')).toMatch(/^ossible/);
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
    expect([await text('#count'), await text('#name'), await text('#segment-2 .source')]).toEqual([
      '1 of 3 confirmed',
      'app.po',
      SCRIPT,
    ]);
    const saved = await download();
    expect(saved).toContain(`\n\nmsgid "Cannot open the archive"\nmsgstr "Impossible d'ouvrir le ballot"`);
    expect(saved).toContain('#, fuzzy\nmsgid "Delete the archive"\nmsgstr "Effacer"');
    expect(await page.title()).toBe('smt workbench');
  });

  it('keeps the job of each tab, and lists them', async () => {
    const first = await visit();
    await first.paste('Open the file');
    await first.page.keyboard.type('Mon travail');
    const second = await visit({ context: first.page.context() });
    await poll(() => second.box(0).inputValue()).toBe('Mon travail');
    await second.paste('Close the window');
    await first.page.reload();
    await poll(() => first.box(0).inputValue()).toBe('Mon travail');
    await poll(() => first.page.locator('#jobs li').count()).toBe(2);
  });

  it('holds confirmations while the server is away, hands over pasted text meanwhile, and sends them later', async () => {
    const { page, paste, confirm, state, text, download } = await visit({
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await paste('Open the file');
    await page.route('**/*', (route) => route.abort());
    await confirm(0, 'Ouvrez-le');
    await poll(() => state(0)).toBe('Confirmed, pending');
    await poll(() => text('#status')).toMatch(/does not answer/);
    expect(await download()).toBe('Ouvrez-le');
    await poll(() => page.click('#copy').then(() => page.evaluate(() => navigator.clipboard.readText()))).toBe(
      'Ouvrez-le',
    );
    await page.unroute('**/*');
    await poll(() => state(0)).toBe('Confirmed');
    expect([learnedPairs(model), await text('#status')]).toEqual([
      [{ source: 'Open the file', target: 'Ouvrez-le' }],
      expect.not.stringMatching(/does not answer/),
    ]);
  });

  it('lets no late redraft change a segment that was read, on the screen or in the download', async () => {
    const { page, box, load, confirm, state, download } = await visit();
    await load('app.po', CATALOG);
    await poll(() => box(1).inputValue()).toMatch(/archive$/);
    const draft = await box(1).inputValue();
    await page.route('**/suggest', (route) => setTimeout(() => route.continue(), 700));
    await confirm(0, "Impossible d'ouvrir le ballot");
    await poll(() => page.locator('#segment-1.active').count()).toBe(1);
    await page.keyboard.press('End');
    await poll(() => state(0)).toBe('Confirmed');
    expect(await download()).toContain(`msgstr ${JSON.stringify(draft)}`);
    await box(1).focus();
    await page.keyboard.type('s');
    expect(await box(1).inputValue()).toBe(`${draft}s`);
  });

  it('takes a double Enter for one, undoes a confirmation, and downloads once on a double click', async () => {
    const { page, load, state } = await visit();
    await load('app.po', CATALOG);
    await poll(() => state(1)).toBe('Draft');
    await page.keyboard.type('Archive fermée');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Enter');
    await poll(() => state(0)).toBe('Confirmed');
    expect([await state(1), learnedPairs(model).length]).toEqual(['Draft', 1]);
    await page.keyboard.press('Alt+z');
    await poll(() => learnedPairs(model)).toEqual([]);
    expect(await state(0)).toBe('Edited');
    const downloads = [];
    page.on('download', (each) => downloads.push(each));
    await page.dblclick('#download');
    await page.waitForTimeout(1000);
    expect(downloads).toHaveLength(1);
  });

  it('shows every entry with its state, notes and warnings, and finds them', async () => {
    const { page, load, state, text, box } = await visit();
    const shown = () => page.locator('.segment').evaluateAll((rows) => rows.map(({ id }) => Number(id.slice(8))));
    await load('app.po', REVIEWED);
    await poll(() => Promise.all([0, 1, 2, 3, 4].map(state))).toEqual([
      'Finished',
      'Needs review',
      'Finished',
      'Draft',
      'Draft',
    ]);
    expect(await text('.active .about')).toBe('On the toolbar\nmain.c:7');
    await page.keyboard.press('Alt+n');
    await poll(() => page.locator('#segment-3.active').count()).toBe(1);
    await box(4).fill('Ouvrir ce zebra');
    await poll(() => text('#segment-4 .warning')).toMatch(/copied: "zebra"/);
    await page.selectOption('#filter', 'Needs review');
    await poll(shown).toEqual([1]);
    await page.selectOption('#filter', 'All');
    await page.fill('#search', 'TOOLBAR');
    await poll(shown).toEqual([1]);
    await page.fill('#search', '');
    await page.check('#weakest');
    await poll(async () => (await shown()).slice(-2)).toEqual([0, 2]);
  });

  it('refuses to confirm a broken translation, and delivers it, or a cleared one, as unfinished', async () => {
    const { box, load, confirm, state, text, download, page } = await visit();
    await load('app.po', REVIEWED);
    await confirm(3, 'des fichiers');
    await poll(() => text('#segment-3 .error')).toMatch(/placeholder lost: "%s"/);
    expect(await state(3)).toBe('Edited');
    await box(4).fill('');
    const saved = await download();
    expect(saved).toMatch(/#, fuzzy, c-format\n.*msgstr\[0\] "%s : un fichier"\nmsgstr\[1\] "des fichiers"/s);
    expect(saved).toContain(
      entry('Open the file', 'Ouvrir le fichier') +
        entry('Close the window', 'Ouvrir la fenêtre', '#. On the toolbar\n#: main.c:7\n#, fuzzy\n'),
    );
    expect(saved.endsWith(entry('Open the zebra'))).toBe(true);

    await load('app.xlf', XLIFF);
    expect(await text('.active')).toMatch(/Keep it short.*<x1\/> is <x id="1" equiv-text="\{\{count\}\}"\/>/s);
    await confirm(0, 'Supprimer les fichiers');
    await poll(() => text('#status')).toMatch(/not confirmed: tag lost/);
    await page.waitForTimeout(800);
    expect(await download()).toContain('state="needs-review-translation"');
  });

  it('cuts pasted text into sentences, keeps its layout, and completes nothing after the end', async () => {
    const { page, paste, confirm, box, text, download } = await visit();
    await paste('Open the file. Close the window when the file is\nsaved in the folder.\n\n    - Print it.');
    expect(await page.locator('.source').allTextContents()).toEqual([
      'Open the file.',
      'Close the window when the file is saved in the folder.',
      'Print it.',
    ]);
    await page.keyboard.type('Ouvrir le fichier.');
    await page.waitForTimeout(300);
    expect(await text('.active .completion')).toBe('');
    await box(1).fill('Deux.');
    await confirm(2, 'Trois.');
    expect(await download()).toBe('Ouvrir le fichier. Deux.\n\n    - Trois.');
  });

  it('takes a term, and searches the memory', async () => {
    const { page, paste, box, text } = await visit();
    await paste('Open the file\nPrint the zebra');
    await page.click('#lookup summary');
    await page.fill('[name=source]', 'zebra');
    await page.fill('[name=target]', 'zèbre');
    await page.click('text=Add the term');
    await poll(() => box(1).inputValue()).toMatch(/zèbre/);
    await box(1).fill('Imprimer le cheval');
    await poll(() => text('#segment-1')).toMatch(/term missing: "zèbre".*Term: zebra → zèbre/s);
    await page.fill('[name=q]', 'FOLDER');
    await page.click('text=Search the memory');
    await poll(() => text('#found')).toMatch(/dossier/);
  });

  it('says what is wrong with a file, or with a segment that is too long to learn', async () => {
    const { page, text, load, confirm, state } = await visit();
    const french = 'Le chien est dans la maison et il ne veut pas sortir de la cuisine pour le moment.\n';
    for (const [name, content, message] of [
      ['a.po', '', /a.po is empty/],
      ['b.po', Buffer.from('89504e470d0a1a0a0000', 'hex'), /is a picture/],
      ['c.po', Buffer.from([1, 0, 0, 2, 0, 0, 0, 255, 10]), /^c.po: (?!.*--)/],
      ['d.md', french, /looks like French, but is translated from English/],
    ]) {
      await page.setInputFiles('#file', scratch.write(name, content));
      await poll(() => text('#status')).toMatch(message);
    }
    await load('e.json', '{"a": "Open"}');
    await confirm(0, 'mot'.repeat(4000));
    await poll(() => text('#segment-0')).toMatch(/Confirmed, but not learned: 12000 characters/);
    expect(await state(0)).toBe('Confirmed');
  });

  it('runs right to left, and leaves Enter to an input method', async () => {
    const { page, box, paste, text } = await visit();
    await paste('Open the file\n\nSave the file');
    await page.keyboard.insertText('افتح الملف');
    await poll(() =>
      page.locator('.active .editor > *').evaluateAll((all) => all.map((each) => getComputedStyle(each).direction)),
    ).toEqual(['rtl', 'rtl']);
    const input = await page.context().newCDPSession(page);
    await input.send('Input.imeSetComposition', { text: 'ひら', selectionStart: 2, selectionEnd: 2 });
    await input.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
    await input.send('Input.insertText', { text: '開' });
    await page.waitForTimeout(600);
    expect([await box(0).inputValue(), await text('#count')]).toEqual(['افتح الملف開', '0 of 2 confirmed']);
  });

  it.each(['light', 'dark'])(
    'has no serious fault of accessibility in %s, and works by touch at 320 px',
    async (colorScheme) => {
      const { page, load, box, confirm, text } = await visit({
        colorScheme,
        hasTouch: true,
        viewport: { width: 320, height: 480 },
      });
      await load('app.po', REVIEWED);
      await confirm(3, 'des fichiers');
      await poll(() => text('#status')).toMatch(/not confirmed/);
      await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
      const { violations } = await page.evaluate(() => window.axe.run());
      expect(
        violations.filter(({ impact }) => /serious|critical/.test(impact)).map(({ id, nodes }) => [id, nodes[0].html]),
      ).toEqual([]);
      await box(4).fill('Ouv');
      await page.locator('.take').tap();
      await poll(() => box(4).inputValue()).toMatch(/^Ouvrir/);
      const { x, y, width } = await box(4).boundingBox();
      const onTop = await page.evaluate(
        ([left, top]) => [document.elementFromPoint(left, top).tagName, document.documentElement.scrollWidth],
        [x + 5, y + 5],
      );
      expect([width > 240, onTop]).toEqual([true, ['TEXTAREA', 320]]);
    },
  );
});
