import { copyFileSync, linkSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { listBilingualFiles } from '../../../src/corpus/folder.js';
import { readPairBatches } from '../../../src/corpus/pairs.js';
import { inputOf } from '../../../src/platform/files/bytes.js';

const [PO, MO] = ['fixtures/binary/de.po', 'fixtures/binary/de.mo'];

async function pairsOf(input, from = 'en', to = 'de') {
  const pairs = [];
  for await (const batch of readPairBatches({ files: [input], from, to })) pairs.push(...batch);
  return pairs.map(({ file, line, ...pair }) => pair).sort((a, b) => a.source.localeCompare(b.source));
}

describe('a compiled catalog', () => {
  it('gives the pairs, contexts and plurals of its source, either way round', async () => {
    expect(await pairsOf(MO)).toHaveLength(6);
    expect(await pairsOf(MO)).toEqual(await pairsOf(PO));
    expect(await pairsOf(MO, 'de', 'en')).toEqual(await pairsOf(PO, 'de', 'en'));
  });

  it('is refused in other languages, cut short anywhere, or if it is none', async () => {
    await expect(pairsOf(MO, 'en', 'fr')).rejects.toThrow('en (msgid) and de (msgstr)');
    const bytes = readFileSync(MO);
    for (let length = 4; length < bytes.length - 1; length++) {
      await expect(pairsOf(inputOf('a.mo', bytes.subarray(0, length)))).rejects.toThrow(
        'a.mo: the catalog is cut short',
      );
    }
    await expect(pairsOf(inputOf('a.mo', readFileSync(PO)))).rejects.toThrow('is not a compiled gettext catalog');
  });

  it.each(['locale/fur/LC_MESSAGES/a.mo', 'de.mo'])('takes its language from the path %s', async (name) => {
    const unnamed = Buffer.from(readFileSync(MO, 'latin1').replace('Language: de', 'Language:   '), 'latin1');
    await expect(pairsOf(inputOf(name, unnamed), 'en', 'fr')).rejects.toThrow(/and (fur|de) \(msgstr\)/);
  });

  it('is refused if its strings overlap to exceed the limit', async () => {
    const bytes = Buffer.alloc(1 << 20);
    for (const [at, value] of [0x950412de, 0, 100, 28, 28].entries()) bytes.writeUInt32LE(value, 4 * at);
    for (let entry = 0; entry < 100; entry++) bytes.writeUInt32LE(bytes.length, 28 + 8 * entry);
    await expect(pairsOf(inputOf('a.mo', bytes))).rejects.toThrow('more than 64 MB');
  });

  it('is listed once in a folder, beside its source or under two names', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'smt-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    copyFileSync(PO, join(folder, 'a.po'));
    for (const name of ['a.mo', 'a.gmo', 'b.mo']) copyFileSync(MO, join(folder, name));
    linkSync(join(folder, 'b.mo'), join(folder, 'c.mo'));
    writeFileSync(join(folder, '~$open.xlsx'), 'lock');
    expect(await listBilingualFiles(folder, {})).toEqual([join(folder, 'a.po'), join(folder, 'b.mo')]);
  });
});
