import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadTranslator, type Message, pretranslate, type Translator, train, UsageError } from '../../src/index.js';
import { loadMemory, MemoryWriter } from '../../src/memory/files.js';
import { entriesWith, entryAt, looseHash } from '../../src/memory/packed.js';
import { ModelReader } from '../../src/platform/store/model-reader.js';
import { saveModel } from '../../src/platform/store/model-writer.js';
import { succeed } from '../cli/models.js';
import { scratchFolder } from '../cli/run.js';

const { path, write } = scratchFolder();

const HEADER = String.raw`msgid ""
msgstr "Language: ru\nContent-Type: text/plain; charset=UTF-8\nPlural-Forms: nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;\n"
`;
const entry = (id: string, text: string, context?: string) =>
  `\n${context ? `msgctxt "${context}"\n` : ''}msgid "${id}"\nmsgstr "${text}"\n`;
const hours = (forms: string[]) =>
  `\nmsgid "%d hour"\nmsgid_plural "%d hours"\n${forms.map((form, at) => `msgstr[${at}] "${form}"\n`).join('')}`;
const FORMS = ['%d час', '%d часа', '%d часов'];

const catalog = write(
  'memory.po',
  HEADER +
    entry('Open', 'Открыть', 'verb') +
    entry('Open', 'Открыто', 'state') +
    entry('Open', 'Открыто', 'door') +
    entry('Save _As', 'Сохранить _как') +
    entry('Select All', 'Выделить ВСЁ') +
    entry('The secret plan works.', 'Всё идёт по плану!') +
    entry('One\\nTwo\\n', 'Раз\\nДва\\n') +
    hours(FORMS),
);
const xliff = (source: string, target: string) =>
  `<xliff version="1.2"><file source-language="en" target-language="ru"><body><trans-unit id="1"><source>${source}</source>${target}</trans-unit></body></file></xliff>`;
const tagged = write(
  'memory.xlf',
  xliff('Press <g id="1">Stop</g> at <x id="2"/>', '<target>В <x id="2"/> нажмите <g id="1">Стоп</g></target>'),
);
const corpus = { files: [catalog, tagged], from: 'en', to: 'ru', threads: 1 };

describe.each(['ibm', 'phrase', 'transducer', 'example'] as const)('the memory of the %s engine', (engine) => {
  let translator: Translator;
  const recalled = (message: string | Message) => {
    const { text, origin } = translator.translate(message);
    return origin === 'memory' ? text : undefined;
  };
  const draft = async (name: string, text: string) =>
    Buffer.from(await pretranslate(write(name, text), translator)).toString();

  beforeAll(async () => {
    await train({ ...corpus, engine, model: path(engine) });
    translator = await loadTranslator(path(engine));
  });

  it('goes by the context, and otherwise by the commonest', () => {
    expect(['verb', 'state', 'other', undefined].map((context) => recalled({ text: 'Open', context }))).toEqual([
      'Открыть',
      'Открыто',
      'Открыто',
      'Открыто',
    ]);
  });

  it.each([
    ['Save _As', 'Сохранить _как'],
    ['Save As', 'Сохранить как'],
    ['&Save As', 'Сохранить &как'],
    ['_Open', '_Открыто'],
    ['  Select all ', '  Выделить ВСЁ '],
    ['<b>Select All</b>', '<b>Выделить ВСЁ</b>'],
    ['The secret plan works. The secret plan works.', 'Всё идёт по плану! Всё идёт по плану!'],
    ['The plan works.', undefined],
  ])('recalls %s', (text, expected) => expect(recalled(text)).toBe(expected));

  it('gives back plural forms, line breaks and inline tags', async () => {
    const filled = await draft('a.po', HEADER + hours(['', '', '']) + entry('One\\nTwo\\n', ''));
    expect([...filled.matchAll(/^msgstr\[\d\] "(.*)"/gm)].map(([, form]) => form)).toEqual(FORMS);
    expect(filled.replaceAll('"\n"', '')).toContain('Раз\\nДва\\n');
    expect(await draft('a.xlf', xliff('Press <g id="7">Stop</g> at <x id="8"/>', ''))).toContain(
      'В <x id="8"/> нажмите <g id="7">Стоп</g>',
    );
  });

  it('is passed by when asked', async () => {
    const forgetful = await loadTranslator(path(engine), { recall: false });
    expect(forgetful.translate('Select All').origin).toBe('engine');
  });
});

it('is passed by with --no-recall and --explain', () => {
  const decode = (...flags: string[]) => succeed(['decode', '--model', path('phrase'), ...flags], 'Select All\n');
  expect([[], ['--no-recall']].map((flags) => JSON.parse(decode('--json', ...flags)).origin)).toEqual([
    'memory',
    'engine',
  ]);
  expect(decode('--explain')).toMatch(/\(\d/);
});

it('keeps the text out of a model trained without it', async () => {
  const holdsText = (model: string) =>
    readdirSync(model).some((name) => readFileSync(join(model, name), 'utf8').includes('secret plan'));
  await train({ ...corpus, engine: 'phrase', recall: false, model: path('private') });
  await train({ ...corpus, engine: 'word', model: path('word') });
  expect(['phrase', 'private', 'word'].map(path).map(holdsText)).toEqual([true, false, false]);
  await expect(train({ ...corpus, engine: 'example', recall: false, model: path('none') })).rejects.toThrow(UsageError);
});

it('gzips a memory of several files, and reads it back', async () => {
  const model = path('zipped');
  await saveModel(model, async (writer) => {
    const entries = new MemoryWriter(writer);
    for (let at = 0; at <= 50_000; at++) entries.add({ source: `in ${at}`, target: `out ${at}` });
    entries.finish();
    return { kind: 'test', languages: { target: 'en' }, settings: {}, statistics: {}, weights: {} };
  });
  const last = { source: 'in 50000', target: 'out 50000', count: 1 };
  expect(JSON.parse(String(gunzipSync(readFileSync(join(model, 'memory-2.json.gz')))))).toEqual([last]);
  const tables = loadMemory(ModelReader.open(model));
  expect(entriesWith(tables.whole, looseHash(last.source)).map((index) => entryAt(tables, index))).toEqual([last]);
});
