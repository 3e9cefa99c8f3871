import { expect, it } from 'vitest';
import { matchDocuments } from '../../src/evaluation/documents.js';
import { readPoStrings } from '../../src/formats/po/strings.js';
import { readXliffStrings } from '../../src/formats/xliff/strings.js';
import { recorder, streamOf } from '../corpus/reading.js';

const po = (id: string, text: string, above = '') => `${above}\nmsgid "${id}"\nmsgstr "${text}"\n`;
const xliff = (...units: [id: string, source: string, target: string][]) =>
  `<xliff><file><body>${units.map(([id, source, target]) => `<trans-unit id="${id}"><source>${source}</source><target>${target}</target></trans-unit>`).join('')}</body></file></xliff>`;

async function match(draft: string, ...finished: string[]) {
  const read = async (text: string, name: string) => ({
    name,
    strings: await (text.startsWith('<') ? readXliffStrings : readPoStrings)(streamOf(text), {}),
  });
  const { reporter, warnings, infos } = recorder();
  const files = await Promise.all(finished.map((text) => read(text, 'reference')));
  const { drafts, references } = matchDocuments([await read(draft, 'draft')], files, reporter);
  const rows = drafts[0].map(({ translation }, at) => [translation, ...references.map((texts) => texts[at])].join('='));
  return { rows, warnings, infos };
}

it('matches entries by context and text, in any order', async () => {
  const draft = po('Open', 'a', 'msgctxt "verb"') + po('Open', 'b') + po('Shut', 'c');
  const reference = po('Shut', 'C') + po('Open', 'B') + po('Open', 'A', 'msgctxt "verb"');
  expect((await match(draft, reference, po('Open', 'B2'))).rows).toEqual(['c=C=C', 'b=B=B2', 'a=A=A']);
});

it('scores a gap in the draft, and says what it leaves out', async () => {
  const draft = po('one', '') + po('two', 'b') + po('three', 'c');
  const reference = po('one', 'A') + po('two', 'B', '#, fuzzy') + po('three', '') + po('four', 'D');
  expect(await match(draft, reference)).toEqual({
    rows: ['=A'],
    warnings: [
      'reference: line 11 is not in draft, and is not scored',
      'draft: line 2 has no translation, and is scored as blank',
    ],
    infos: ['draft: scoring 1 of its 3 strings; the rest have no finished translation to compare with'],
  });
});

it('tells units of one text apart by id, and does without ids that differ', async () => {
  const reference = xliff(['1', 'Go', 'A'], ['2', 'Go', 'B'], ['3', 'Stop', 'C']);
  const draft = xliff(['2', 'Go', 'b'], ['1', 'Go', 'a'], ['9', 'Stop', 'c']);
  expect((await match(draft, reference)).rows).toEqual(['a=A', 'b=B', 'c=C']);
  expect((await match(po('Stop', 'c'), reference)).rows).toEqual(['c=C']);
});

it('refuses files with nothing to compare', async () => {
  await expect(match(po('a', 'b'), po('c', 'd'))).rejects.toThrow('draft: has none of the entries of reference');
  await expect(match(po('a', 'b'), po('a', ''))).rejects.toThrow('reference: has no finished translation');
});
