import { expect, it } from 'vitest';
import { succeed } from '../../cli/models.js';
import { smt } from '../../cli/run.js';
import { loadedBy } from '../../import-graph.js';
import { library, listed, listener, modelCopies, open } from './models.js';

const { copy, path, write } = modelCopies();
const pairs = write('pairs.csv', 'fr,en\nun chat,a puss\nun chien,a hound\nun chat,a kitty\nrien,\n');
const HEADER = 'line,source,reference,output,category,correction\n';

it.each([
  ['sheet.csv', undefined],
  ['sheet.txt', undefined],
  ['sheet.csv', '2,4'],
])('learns what %s corrects or approves, with columns %s', async (name, columns) => {
  const model = copy();
  const rows = '1,un,one,an,wrong,a\n2,deux,two,both,Alternate,\n3,trois,three,tree,,\n4,six,six,sick,wrong,\n';
  await library.learn({ model, columns, files: [write(name, HEADER + rows)] });
  expect(listed(model).flat()).toEqual(['un', 'a', 'deux', 'both']);
});

it.each([
  ['line,reference,output,category,correction\n1,one,an,wrong,a\n', /no column headed source/],
  ['line,source,reference,output,correction\n1,un,one,an,a\n', /no row has the headings/],
  [`${HEADER}1,un,one,an,,\n`, /no row of this review sheet/],
  [`${HEADER}1,un,one,an,altrenate,\n`, /line 2: "altrenate" is not a category/],
])('learns nothing beside the bad sheet %j', async (text, message) => {
  const model = copy();
  await expect(library.learn({ model, files: [pairs, write('bad.csv', text)] })).rejects.toThrow(message);
  expect(listed(model)).toEqual([]);
});

it.each([
  `<xliff version="1.2"><file source-language="fr" target-language="en"><body><trans-unit id="1"><source>un chat</source></trans-unit><trans-unit id="2"><source>la maison</source></trans-unit></body></file></xliff>`,
  `<xliff version="2.0" srcLang="fr" trgLang="en"><file id="f"><unit id="1"><segment><source>un chat</source></segment></unit><unit id="2"><segment><source>la maison</source></segment></unit></file></xliff>`,
])('does not learn its own XLIFF drafts, of the memory or the engine (%#)', async (text) => {
  const model = copy();
  await library.learn({ model, files: [pairs] });
  const draft = write('draft.xlf', await library.pretranslate(write('new.xlf', text), await open(model)));
  await expect(library.learn({ model, files: [draft] })).rejects.toThrow(/unreviewed/);
});

it('forgets the pairs of a file, and tells of those that it never learned', async () => {
  const model = copy();
  await library.learn({ model, files: [pairs] });
  const { heard, reporter } = listener();
  const files = [write('wrong.csv', 'fr,en\nun chat,a kitty\nun chien,a cur\n')];
  expect(await library.forget({ model, files, reporter })).toEqual({ pairs: 2, changed: 1, total: 1 });
  expect(heard.join()).toMatch(/no match among those learned: .*line 3/);
  expect(listed(model)).toEqual([['un chien', 'a hound']]);
});

it('learns, counts, exports and forgets by command', async () => {
  const [model, other] = [copy(), copy()];
  expect(smt(['learn', '-', '--model', model], 'un chat ||| a cat\n').stderr).toContain('Learned 1 new pair');
  await library.learn({ model, files: [pairs] });
  expect(JSON.parse(succeed(['inspect', '--model', model, '--json'])).learnedPairs).toBe(2);
  succeed(['learn', '--list', '--output', path('learned.tmx'), '--model', model]);
  await library.learn({ model: other, files: [path('learned.tmx')] });
  expect(listed(other).flat()).toEqual(['un chien', 'a hound', 'un chat', 'a kitty']);
  succeed(['learn', '--forget-text', 'un chat', '--model', model]);
  expect(succeed(['learn', '--list', '--model', model])).toBe('un chien\ta hound\n');
});

it('loads no decoder', () => {
  expect(
    [...loadedBy('translator/learned/learn.ts')].filter(
      (file) => /decoder\.ts$|stack-search/.test(file) && !file.startsWith('files/'),
    ),
  ).toEqual([]);
});
