/** msgfmt and translate-toolkit read the page's downloads, and must tell drafts from confirmed entries. */
import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { python } from '../python.js';
import { entry, HEADER, hasNoBrowser, poll, workbench } from './browser.js';

const SOURCES = ['Open the file', 'Close the window'];
const FILES = {
  'a.po': HEADER + entry(SOURCES[0], 'Vieux', '#, fuzzy\n') + entry(SOURCES[1]),
  'a.xlf': `<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2" version="1.2"><file source-language="en" target-language="fr"><body><trans-unit id="0"><source>${SOURCES[0]}</source><target state="needs-review-translation" state-qualifier="mt-suggestion">Vieux</target></trans-unit><trans-unit id="1"><source>${SOURCES[1]}</source></trans-unit></body></file></xliff>`,
  'b.xlf': `<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en" trgLang="fr"><file id="f"><unit id="0"><segment state="initial" subState="smt:needs-review"><source>${SOURCES[0]}</source><target>Vieux</target></segment></unit><unit id="1"><segment><source>${SOURCES[1]}</source></segment></unit></file></xliff>`,
};

describe.skipIf(hasNoBrowser)('a download', () => {
  const { scratch, visit } = workbench();

  it.each(Object.entries(FILES))('%s has one finished entry and one draft', async (name, content) => {
    const { load, confirm, state, download } = await visit();
    await load(name, content);
    await confirm(0, 'Ouvrez le fichier');
    await poll(() => state(0)).toBe('Confirmed');
    const saved = await download();
    const file = scratch.write(`saved-${name}`, saved);
    expect(python('server/toolkit_states.py', file)).toEqual([
      ['Ouvrez le fichier', true],
      [expect.stringMatching(/fenêtre/), false],
    ]);
    expect(saved.match(/subState|state-qualifier|fuzzy/g)).toHaveLength(1);
    if (name.endsWith('.po'))
      expect(
        spawnSync('msgfmt', ['-c', '--statistics', '-o', scratch.path('a.mo'), file], { encoding: 'utf8' }),
      ).toMatchObject({
        status: 0,
        stderr: expect.stringContaining('1 translated message, 1 fuzzy translation'),
      });
  });
});
