import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parsePluralRule } from '../../../src/formats/po/plural-rule.js';
import { gettextRuleOf } from '../../../src/text/plurals/forms.js';
import { succeed } from '../../cli/models.js';
import { smt } from '../../cli/run.js';
import { library, modelCopies, open } from './models.js';

const { copy, path, write } = modelCopies();
const sheep = { singular: '%d mouton', plural: '%d mouton' };
const PAIRS = [
  { source: 'Ouvert', target: 'Ajar', context: 'door' },
  { source: 'Ouvert', target: 'Trading', context: 'shop\n' },
  { source: 'Ouvert', target: 'Open', context: '' },
  { source: '%d mouton', target: 'A sheep', plural: { ...sheep, forms: ['A sheep', '%d sheep'] } },
  { source: '%d mouton', target: '%d sheep' },
  { source: '%d mouton', target: '%d ewes', plural: { ...sheep, forms: ['', '%d ewes'] } },
  { source: ' Un\n\tdeux  trois\r\n', target: ' One\n\ttwo  "three" <&> \\\r\n' },
  { source: 'Bip\u0007', target: 'Beep\u0007' },
  {
    source: 'Le chien ici',
    target: 'The dog here',
    tagged: { source: 'Le <g1>chien</g1> ici<x2/>', target: 'The <g1>dog</g1> here<x2/>' },
  },
];

describe('learned pairs', () => {
  async function taught() {
    const model = copy();
    await library.learn({
      model,
      files: [
        write('given.json', JSON.stringify([...PAIRS, { source: 'Sûr à 100%d', target: 'Sure', format: 'none' }])),
      ],
    });
    return model;
  }

  it.each(['tmx', 'po', 'json'])('come back whole from %s', async (format) => {
    const [model, other] = [await taught(), copy()];
    succeed(['learn', '--list', '--output', path(`out.${format}`), '--model', model]);
    succeed(['learn', path(`out.${format}`), '--model', other]);
    expect(library.learnedPairs(other)).toEqual([...PAIRS, { source: 'Sûr à 100%d', target: 'Sure' }]);
  });

  it.each(['tmx', 'po'])('take an edit that another tool made to the %s file', async (format) => {
    const [model, other] = [await taught(), copy()];
    const text = succeed(['learn', '--list', '--format', format, '--model', model]);
    succeed([
      'learn',
      write(`edited.${format}`, text.replace(/(msgstr "|<seg>)%d ewes/, '$1%d rams')),
      '--model',
      other,
    ]);
    expect(library.learnedPairs(other).map(({ target }) => target)).toContain('%d rams');
  });

  it('draw a warning in a format that holds less', async () => {
    const { stderr } = smt(['learn', '--list', '--output', path('out.csv'), '--model', await taught()]);
    expect(stderr).toMatch(/6 pairs have a context, plural forms or inline codes, which only TMX, PO and JSON keep/);
  });
});

const unit = (attributes: string, source: string, target: string, more = '') =>
  `<tu ${attributes}>${more}<tuv xml:lang="fr"><seg>${source}</seg></tuv><tuv xml:lang="en"><seg>${target}</seg></tuv></tu>`;
const tmx = (name: string, ...units: string[]) =>
  write(name, `<tmx version="1.4"><header/><body>${units.join('\n')}</body></tmx>`);

it('keeps codes, ids, dates and properties from TMX to TMX', () => {
  const code = '<bpt i="1" x="1">&lt;b&gt;</bpt>chien<ept i="1">&lt;/b&gt;</ept>';
  const given = unit(
    'tuid="7" changedate="20240101T000000Z"',
    `Le ${code}`,
    `The ${code}`,
    '<prop type="x-client">A &amp; B</prop><note>Seen</note>',
  );
  succeed([
    'corpus',
    tmx('in.tmx', given.replace('</tu>', '<tuv xml:lang="de"><seg>Hund</seg></tuv></tu>')),
    '--output',
    path('copy.tmx'),
  ]);
  expect(readFileSync(path('copy.tmx'), 'utf8')).toContain(given);
});

it('gives the newest of two dated translations, whether trained or learned', async () => {
  const [old, newer] = [
    unit('changedate="20150101T000000Z"', 'Videz la corbeille.', 'Videz la corbeille.'),
    unit('creationdate="20240101T000000Z"', 'Videz la corbeille.', 'Empty the bin.'),
  ];
  const file = tmx(
    'dated.tmx',
    old,
    old,
    newer,
    old,
    unit('', 'Le &lt;g0&gt;chien&lt;/g0&gt;', 'The &lt;g0&gt;cur&lt;/g0&gt;'),
  );
  const [trained, taught] = [path('dated'), copy()];
  await library.train({ files: [file], engine: 'phrase', threads: 1, model: trained });
  await library.learn({ files: [file], model: taught });
  for (const translator of [await open(trained), await open(taught)])
    expect(['Videz la corbeille.', 'Le <g1>chien</g1>'].map((text) => translator.translate(text).text)).toEqual([
      'Empty the bin.',
      'The <g1>cur</g1>',
    ]);
});

it.each(['en', 'fr', 'ja', 'ru', 'hr', 'pl', 'cs', 'lt', 'lv', 'ro', 'sl', 'is', 'he', 'ga', 'cy', 'ar'])(
  "has a gettext rule for %s that agrees with Unicode's",
  (language) => {
    const { text, count } = gettextRuleOf(language);
    const formula = new Function('n', `return +(${/plural=(.*);/.exec(text)[1]})`);
    const pairs = new Set(
      Array.from({ length: 300 }, (_, n) => `${formula(n)} ${new Intl.PluralRules(language).select(n)}`),
    );
    expect([pairs.size, parsePluralRule(text).count]).toEqual([count, count]);
  },
);
