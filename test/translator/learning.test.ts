import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { forget, learn, learnedPairs, loadTranslator, train, trainLanguageModel } from '../../dist/index.js';
import { expectFailure, fingerprint, fixtureLines, succeed } from '../cli/models.js';
import { fixture, scratchFolder } from '../cli/run.js';

const scratch = scratchFolder();
const corpus = { source: fixture('train.fr'), target: fixture('train.en'), engine: 'phrase', tune: false, threads: 1 };
let copies = 0;
function copyOf(folder = scratch.path('trained')) {
  const copy = scratch.path(`copy-${++copies}`);
  cpSync(folder, copy, { recursive: true });
  return copy;
}
const journalOf = (model) => join(model, 'learned.json-seq');
beforeAll(() => train({ ...corpus, model: scratch.path('trained') }));

describe('a correction', () => {
  it.each(readdirSync(fixture('models')).filter((name) => !name.endsWith('word')))(
    'comes back from %s, the latest first',
    async (name) => {
      const model = copyOf(fixture(`models/${name}`));
      const translator = await loadTranslator(model);
      for (const target of ['Black is the dog.', 'The hound is black!']) {
        expect(translator.learn('Le chien est noir.', target)).toBe(true);
        expect(translator.translate('Le chien est noir.')).toMatchObject({ text: target, origin: 'memory' });
      }
      expect((await loadTranslator(model)).translate('Le chien est noir.').text).toBe('The hound is black!');
      expect(translator.forget('Le chien est noir.', 'The hound is black!')).toBe(1);
      expect(translator.translate('Le chien est noir.').text).toBe('Black is the dog.');
    },
  );

  it('is refused by the word engine, which stays as it was', async () => {
    const model = copyOf(fixture('models/v2-word'));
    const translator = await loadTranslator(model);
    expect(() => translator.learn('chien', 'hound')).toThrow(/has no memory/);
    expect(fingerprint(model)).toEqual(fingerprint(fixture('models/v2-word')));
  });

  it.each([
    ['Le chien dort.', 'The hound sleeps.', 'Mon frère a un chien noir.', 'My brother has a black hound.'],
    ['Le chien dort.', 'The cat sleeps.', 'Mon frère a un chien noir.', 'My brother has a black cat.'],
    ['Le blaireau dort.', 'The badger sleeps.', 'Mon frère a un blaireau.', 'My brother has a badger.'],
    ['Le logiciel est petit.', 'The LibreSuite is small.', 'Mon frère a un logiciel.', 'My brother has a LibreSuite.'],
  ])('is used in other sentences: %s %s', async (source, target, other, expected) => {
    const translator = await loadTranslator(copyOf(), { recall: false });
    expect(translator.translate(other).text).not.toBe(expected);
    translator.learn(source, target);
    expect(translator.translate(other).text).toBe(expected);
  });

  it('keeps to its context and its plural form', async () => {
    const translator = await loadTranslator(copyOf());
    const form = (form) => ({
      text: '%d chiens',
      plural: { singular: '%d chien', plural: '%d chiens', form, forms: 3 },
    });
    const messages = [{ text: 'Ouvrir', context: 'verb' }, { text: 'Ouvrir', context: 'state' }, form(1), form(2)];
    const targets = ['Open it', 'Opened', '%d few', '%d many'];
    for (const [at, message] of messages.entries()) translator.learn(message, targets[at]);
    expect(messages.map((message) => translator.translate(message).text)).toEqual(targets);
  });

  it('gives the same output after reopening, and on any number of threads', async () => {
    const [model, sources, targets] = [copyOf(), fixtureLines('dev.fr'), fixtureLines('dev.en')];
    const lines = Array(4).fill(fixtureLines('test.fr')).flat();
    const all = async (translator) => {
      const found = [];
      for await (const [best] of translator.translateAll(lines)) found.push(best);
      return found;
    };
    const [parallel, single] = [
      await loadTranslator(model, { threads: 2 }),
      await loadTranslator(copyOf(), { threads: 1 }),
    ];
    const before = await all(parallel);
    for (let at = 0; at < 40; at++) {
      for (const each of [parallel, single]) each.learn(sources[at], targets[at].replace(/\b[a-z]{5}\b/g, '$&ish'));
      single.translate(lines[at]);
    }
    const after = await all(parallel);
    await parallel.close();
    expect(after).not.toEqual(before);
    expect(await all(single)).toEqual(after);
    expect(await all(await loadTranslator(model, { threads: 1 }))).toEqual(after);
  });
});

describe('the journal', () => {
  /** Prints the number of each pair once it is learned. */
  function learner(model, name, count) {
    const script = `
      const translator = await (await import(process.argv[1])).loadTranslator(process.argv[2]);
      const { writeSync } = await import('node:fs');
      for (let n = 0; n < ${count}; n++) { translator.learn('${name} ' + n, 'the ${name} ' + n); writeSync(1, n + '\\n'); }`;
    return spawn(process.execPath, [
      '--input-type=module',
      '-e',
      script,
      new URL('../../dist/index.js', import.meta.url).href,
      model,
    ]);
  }

  it('has every acknowledged pair after a kill', async () => {
    const model = copyOf();
    const child = learner(model, 'chat', 1e9);
    let output = '';
    child.stdout.on('data', (data) => {
      output += data;
      if (output.length > 200) child.kill('SIGKILL');
    });
    expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
    const translator = await loadTranslator(model);
    for (const n of output.split('\n').slice(0, -1))
      expect(translator.translate(`chat ${n}`)).toMatchObject({ text: `the chat ${n}`, origin: 'memory' });
  });

  it('loses nothing of two programs that learn at once', async () => {
    const model = copyOf();
    await Promise.all(['chat', 'chien'].map((name) => once(learner(model, name, 400), 'close')));
    expect(new Set(learnedPairs(model).map(({ source }) => source)).size).toBe(800);
  });

  it('passes over a record that was cut short anywhere, and goes on after it', async () => {
    const model = copyOf();
    const translator = await loadTranslator(model);
    translator.learn('été', 'summer');
    const record = readFileSync(journalOf(model));
    for (let length = 1; length < record.length; length++) {
      appendFileSync(journalOf(model), record.subarray(0, length));
      translator.learn(`mot ${length}`, `word ${length}`);
    }
    expect(learnedPairs(model)).toHaveLength(record.length);
  });

  it('names the line of a damaged record', async () => {
    const model = copyOf();
    appendFileSync(journalOf(model), '\u001e{"source":"a","target":"b"}\n\u001e{"source":"a"}\n');
    await expect(loadTranslator(model)).rejects.toThrow(/learned\.json-seq: line 2: not a valid record/);
  });
});

describe('learning from files', () => {
  const pairs = () =>
    scratch.write('pairs.csv', 'fr,en\nLe chien dort.,The cur sleeps.\nLe chien dort.,The hound sleeps.\nOui.,Aye.\n');

  it('changes nothing the second time', async () => {
    const model = copyOf();
    expect(await learn({ model, files: [pairs()] })).toEqual({ pairs: 3, changed: 2, total: 2 });
    const saved = fingerprint(model);
    expect(await learn({ model, files: [pairs()] })).toMatchObject({ changed: 0 });
    expect(fingerprint(model)).toEqual(saved);
    expect(await forget({ model, files: [pairs()] })).toMatchObject({ changed: 2, total: 0 });
  });

  it('learns nothing if a later file is bad', async () => {
    const model = copyOf();
    await expect(learn({ model, files: [pairs(), scratch.write('bad.po', 'msgid "a\n')] })).rejects.toThrow(
      /bad\.po: line 1/,
    );
    expect(learnedPairs(model)).toEqual([]);
  });

  it('takes what a review sheet corrects or accepts', async () => {
    const model = copyOf();
    const rows = [
      'line,source,reference,output,category,correction',
      '1,Un,One,A,wrong,One!',
      '2,Deux,Two,Both,alternate,',
      '3,Trois,Three,Tree,wrong,',
    ];
    await learn({ model, files: [scratch.write('sheet.csv', `${rows.join('\n')}\n`)] });
    expect(learnedPairs(model)).toEqual([
      { source: 'Un', target: 'One!' },
      { source: 'Deux', target: 'Both' },
    ]);
  });

  it('survives a new training, which must be able to use it', async () => {
    const model = copyOf();
    await learn({ model, files: [pairs()] });
    await expect(train({ ...corpus, model, to: 'de' })).rejects.toThrow(/has 2 learned pairs from fr to en/);
    await expect(trainLanguageModel({ files: [corpus.target], model })).rejects.toThrow(/learned pairs/);
    await train({ ...corpus, model, maxLength: 8 });
    expect(readFileSync(journalOf(model), 'utf8')).toContain('"realigns":');
    expect((await loadTranslator(model)).translate('Le chien est noir, Paul.').text).toMatch(/^The hound is black/);
  });

  it('lists, exports and forgets from the command line', () => {
    const model = ['--model', copyOf()];
    succeed(['learn', '-', ...model], 'Oui. ||| Aye.\nNon. ||| Nay.\n');
    succeed(['learn', '--forget-text', 'Non.', ...model]);
    expectFailure(['learn', '--forget-text', 'Non.', ...model], 1, /no such pair/);
    expect(succeed(['learn', '--list', '--format', 'csv', ...model])).toBe('fr,en\nOui.,Aye.\n');
  });
});
