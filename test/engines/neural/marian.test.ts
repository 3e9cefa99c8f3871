import * as fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readPytorch } from '../../../src/engines/neural/weights/pytorch.js';
import { inMemory } from '../../../src/engines/neural/weights/tensors.js';
import { expectFailure, succeed } from '../../cli/models.js';
import { fixture, scratchFolder } from '../../cli/run.js';
import { expectAsTransformers } from './reference.js';
import { baseAt } from './tiny-base.js';

const { path } = scratchFolder();
const BASE = fixture('bases/tiny-marian');
const [legacy, zip] = [`${BASE}/pytorch_model.bin`, fixture('bases/tiny-marian-fp16.zip')].map((file) =>
  fs.readFileSync(file),
);
const read = (bytes: Uint8Array) => readPytorch(inMemory(bytes), 'model.bin');

it('tokenizes and scores as the transformers library did', async () => {
  const { pairs, expected } = JSON.parse(fs.readFileSync(fixture('bases/tiny-marian.json'), 'utf8'));
  await expectAsTransformers(await baseAt(BASE), pairs, expected);
});

describe('pytorch_model.bin', () => {
  it('has the same tensors in both layouts', () => {
    const [whole, halves] = [read(legacy), read(zip)];
    expect(halves.names.length).toBeGreaterThan(40);
    for (const name of halves.names) {
      const { data, dims } = whole.read(name);
      expect(halves.read(name).dims).toEqual(dims);
      expect(Math.max(...halves.read(name).data.map((value, at) => Math.abs(value - data[at])))).toBeLessThan(0.002);
    }
  });

  it.each([
    ['\x80\x02cos\nsystem\nX\x02\x00\x00\x00ls\x85R.', /names "os.system"; none of it was run/],
    ['\x80\x04\x8c\x08builtins\x8c\x04eval\x93.', /names "builtins.eval"/],
    ['\x80\x02ccollections\nconstructor\n.', /names/],
    ['\x80\x02(ios\nsystem\n.', /instruction 0x69/],
    ['\x80\x02K\x01.'.repeat(5), /holds something else/],
    ['', /cut short/],
  ])('is refused if it is %j', (text, message) => expect(() => read(Buffer.from(text, 'latin1'))).toThrow(message));

  it('is refused wherever it is cut', () => {
    for (const bytes of [legacy, zip])
      for (let length = 1; length < bytes.length - 100; length += 997)
        expect(() => read(bytes.subarray(0, length))).toThrow(/^model\.bin: /);
  });
});

it('asks a base with several languages for the right one, and refuses the others', async () => {
  const promptFor = async (language: string) => {
    const base = await baseAt(BASE, 'fr', language);
    return base.source.pieces[base.prompt[0]];
  };
  expect(await Promise.all(['en-GB', 'de', 'zh-TW', 'zh'].map(promptFor))).toEqual([
    '>>eng<<',
    '>>deu<<',
    '>>cmn_Hant<<',
    '>>cmn_Hans<<',
  ]);
  await expect(promptFor('ja')).rejects.toThrow(/translates into .*eng, not ja/);
  await expect(baseAt(BASE, 'es', 'en')).rejects.toThrow(/translates fr to mul, not es to en/);
});

it('trains on a memory and drafts', () => {
  const corpus = [fixture('catalog/memory.po'), '--from', 'fr', '--to', 'en'];
  succeed(['train', ...corpus, '--base', BASE, '--threads', '1', '--model', path('model')]);
  expect(succeed(['decode', '--model', path('model')], 'Ouvrir le dossier {name} 😀\n')).toMatch(
    /\{name\}.*😀|😀.*\{name\}/,
  );
  expectFailure(['decode', '--model', path('model'), '--device', 'dml'], 1, /can't use the device dml/);
});

it('names the bases to try', () => {
  const advice = (from, to, names) =>
    expectFailure(['train', '--engine', 'neural', '--from', from, '--to', to, '--model', path('no')], 2, names);
  advice('en', 'ru_RU', /try Helsinki-NLP\/opus-mt-en-ru, or else Helsinki-NLP\/opus-mt-en-mul/);
  advice('fr', 'en', /opus-mt-fr-en, or else google\/flan-t5-small/);
});
