import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { copySampleModel, succeed } from '../../cli/models.js';
import { library, listed, listener, modelCopies, open } from './models.js';

const { copy, path, write } = modelCopies();
const trained = path('phrase');
beforeAll(() => copySampleModel(trained, 'phrase'));

it('leaves no trace of a pair that was replaced or forgotten', async () => {
  const sources = ['Le chien dort ici.', 'Le chien est noir.', 'Mon frère a un chien.'];
  const targets = [
    ['The hound sleeps here.', 'The fridge naps here.'],
    ['The hound is black.', 'Black is the cur.'],
    ['My brother has a mutt.', 'My sibling owns a hound.'],
  ];
  const probes = [...sources, 'Le chien dort dans la maison.', 'Mon frère a un chien noir.', 'Le chat dort ici.'];
  const drafts = (translator) => probes.map((probe) => translator.translate(probe));
  const completions = async (model) => {
    const predictor = await library.loadPredictor(model);
    return probes.slice(3).map((probe) => predictor.complete(probe, 'The '));
  };
  const step = fc.record({ forgets: fc.boolean(), source: fc.nat(2), target: fc.nat(1) });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 9 }), async (steps) => {
      const [used, fresh] = [copy(trained), copy(trained)];
      const translator = await open(used);
      for (const { forgets, source, target } of steps) {
        translator[forgets ? 'forget' : 'learn'](sources[source], targets[source][target]);
        translator.translate(probes[4]);
      }
      const other = await open(fresh);
      for (const [source, target] of listed(used)) other.learn(source, target);
      expect(drafts(translator)).toEqual(drafts(other));
      expect(drafts(await open(used))).toEqual(drafts(other));
      expect(await completions(used)).toEqual(await completions(fresh));
    }),
    { seed: 1, numRuns: 8 },
  );
});

it('forgets by context', async () => {
  const model = copy();
  const translator = await open(model);
  for (const context of ['door', 'shop', undefined]) translator.learn({ text: 'Ouvert', context }, `Open ${context}`);
  expect(translator.forget({ text: 'Ouvert', context: 'door' })).toBe(1);
  succeed(['learn', '--forget-text', 'Ouvert', '--forget-context', '', '--model', model]);
  expect(listed(model)).toEqual([['Ouvert', 'Open shop']]);
});

describe('the journal', () => {
  it('loses only that pair when a line is deleted by hand, even while it is open', async () => {
    const model = copy();
    const translator = await open(model);
    for (const word of ['un', 'deux', 'trois']) translator.learn(word, word.toUpperCase());
    translator.forget('deux');
    const journal = `${model}/learned.json-seq`;
    writeFileSync(journal, readFileSync(journal, 'utf8').replace(/.*\n/, ''));
    translator.learn('quatre', 'four');
    expect(listed(model).flat()).toEqual(['trois', 'TROIS', 'quatre', 'four']);
    expect(translator.translate('un').text).not.toBe('UN');
  });

  it('still takes the numbers of an older release', () => {
    const model = copy();
    const records = [{ source: 'un', target: 'one' }, { source: 'deux', target: 'two' }, { forget: [0] }];
    appendFileSync(`${model}/learned.json-seq`, records.map((record) => `\u001e${JSON.stringify(record)}\n`).join(''));
    expect(listed(model)).toEqual([['deux', 'two']]);
  });
});

describe('a broken pair', () => {
  const broken = [
    ['Renommer %s en %s', 'Rename %s', /placeholder lost: "%s"/],
    ['Bonjour {name}', 'Hello {Name}', /placeholder lost: "\{name\}"/],
    ['Le chien', 'The\0dog', /control character: "U\+0000"/],
    ['Le <b>chien</b>', 'The <b>dog', /tag not closed/],
    ['{n, plural, one {# chien} other {# chiens}}', '{n, plural, one {# dog} other {# dogs}', /not well formed/],
  ] as const;

  it.each(broken)('is not learned: %j as %j', async (source, target, cause) => {
    const model = copy();
    const translator = await open(model);
    expect(() => translator.learn(source, target)).toThrow(cause);
    const { heard, reporter } = listener();
    const files = [
      write(
        'pairs.json',
        JSON.stringify(
          [
            { source, target },
            { source: 'Pas ici', target: 'Here' },
          ],
          null,
          1,
        ),
      ),
    ];
    await library.learn({ model, files, reporter });
    expect(heard.join('\n')).toMatch(
      /line 2: left out, as it would break a program[\s\S]*line 6: learned, but check it: negation lost/,
    );
    expect(listed(model)).toEqual([['Pas ici', 'Here']]);
  });

  it('is not given back, if an older release learned it', async () => {
    const model = copy();
    appendFileSync(
      `${model}/learned.json-seq`,
      `\u001e${JSON.stringify({ source: broken[0][0], target: broken[0][1] })}\n`,
    );
    const { text, origin, warnings } = (await open(model)).translate(broken[0][0]);
    expect([text.match(/%s/g), origin]).toEqual([['%s', '%s'], 'engine']);
    expect(warnings.at(-1).message).toMatch(/stored translation was left out: placeholder lost/);
  });
});

it('takes up a corrected term in every later segment, and warns of a stored one without it', async () => {
  const translator = await open(copy(trained));
  const stored = readFileSync(`${trained}/memory-1.json`, 'utf8').match(/"source":"([^"]* voiture[^"]*)"/)[1];
  translator.learn('La voiture est dans la rue.', 'The motorcar is in the street.');
  for (const text of ['Il a une voiture.', 'Nous avons acheté une nouvelle voiture hier.', 'Les voitures sont ici.'])
    expect(translator.translate(text).text).toContain('motorcar');
  expect(translator.translate(stored)).toMatchObject({
    origin: 'memory',
    warnings: [{ kind: 'term', message: 'term missing: "motorcar"' }],
  });
  translator.learn('La voiture est là.', 'The car is there.');
  expect(translator.translate(stored).warnings).toEqual([]);
});

it('fails a translateAll that is closed, and goes on afterwards', async () => {
  const translator = await open(copy(trained), 2);
  const drafts = translator.translateAll(Array(3000).fill('Le chien est noir et le chat est blanc.'));
  await drafts.next();
  await translator.close();
  await expect(async () => {
    for await (const _ of drafts);
  }).rejects.toThrow(/closed/);
  expect(translator.translate('Le chien est noir.').text).toBe('The dog is black.');
});
