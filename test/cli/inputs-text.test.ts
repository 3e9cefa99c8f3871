/** Awkward text all the way through train, save, load and decode. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { loadTranslator, type TrainOptions, train } from '../../src/index.js';
import { recorder, streamOf } from '../corpus/reading.js';
import { fingerprint, fixtureLines, linesOf } from './models.js';
import { scratchFolder } from './run.js';

const scratch = scratchFolder();
let models = 0;

async function learnFrom(source: string | Buffer, target: string | Buffer, options: Partial<TrainOptions> = {}) {
  const model = scratch.path(`model-${++models}`);
  const { reporter, warnings, infos } = recorder();
  const files = { source: streamOf(source, 1 << 16, 'source'), target: streamOf(target, 1 << 16, 'target') };
  const { statistics } = await train({ ...files, model, reporter, threads: 1, ...options });
  const translator = await loadTranslator(model);
  return { model, statistics, warnings, infos, translate: (text: string) => translator.translate(text).text };
}

const side = (pairs: string[][], index: number) => pairs.map((pair) => `${pair[index]}\n`).join('');
const learn = (pairs: string[][], options?: Partial<TrainOptions>) =>
  learnFrom(side(pairs, 0), side(pairs, 1), options);

const THREE = [
  ['le chien', 'the dog'],
  ['le chat', 'the cat'],
  ['un chien', 'a dog'],
];

describe('the same model', () => {
  const french = "l'été est là ?\nle café est noir\nle thé est là\n";
  const english = 'is summer here?\nthe coffee is black\nthe tea is here\n';

  it.each<[string, string | Buffer]>([
    ['a byte-order mark and CRLF', `\ufeff${french.replaceAll('\n', '\r\n')}`],
    ['gzipped UTF-16', gzipSync(Buffer.from(`\ufeff${french}`, 'utf16le'))],
    ['Windows-1252 with CR and no final newline', Buffer.from(french.trim().replaceAll('\n', '\r'), 'latin1')],
  ])('comes from %s', async (_, content) => {
    const [clean, other] = [await learnFrom(french, english), await learnFrom(content, english)];
    expect(fingerprint(other.model)).toEqual(fingerprint(clean.model));
  });

  it.each([
    ['split accents and other spaces', french.normalize('NFD').replace(' ?', '\u202f?').replace(' est', '\t  est')],
    [
      'stray breaks inside lines',
      french.replace('café est noir', 'café\rest\u2028noir').replace('thé est ', 'thé\u0085est\f'),
    ],
  ])('comes from %s, but for a memory that keeps them as written and still finds them', async (_, content) => {
    const options = { recall: false };
    const [clean, other] = [await learnFrom(french, english, options), await learnFrom(content, english, options)];
    expect(fingerprint(other.model)).toEqual(fingerprint(clean.model));
    const translator = await loadTranslator((await learnFrom(content, english)).model);
    expect(linesOf(french).map((line) => translator.translate(line))).toMatchObject(
      linesOf(english).map((text) => ({ text, origin: 'memory' })),
    );
  });
});

it('names one bad byte on line 90,000', async () => {
  const source = Buffer.concat([
    Buffer.from('été\n'.repeat(89_999)),
    Buffer.from('x\xff\n', 'latin1'),
    Buffer.from('thé\n'),
  ]);
  const { warnings, translate } = await learnFrom(source, `summer\n${'\n'.repeat(89_998)}x\ntea\n`, { tune: false });
  expect(warnings).toContainEqual(expect.stringMatching(/^source: line 90,?000 /));
  expect(['été', 'thé'].map(translate)).toEqual(['summer', 'tea']);
});

it('learns to translate awkward words, to and from', async () => {
  const awkward = ['constructor', '__proto__', 'NULL', '<s>', '</s>', '<unk>', '|', '|||', '&amp;'];
  const words = ['constructor', '__proto__', 'null'].flatMap((word, at) => [
    [word, `word${'abc'[at]}`],
    [`mot${'abc'[at]}`, word],
  ]);
  const sentences = awkward.map((word) => [`le ${word} chien`, `the ${word} dog`]);
  const [alone, inside] = [await learn(words), await learn([...THREE, ...sentences])];
  expect(words.map(([source]) => [source, alone.translate(source)])).toEqual(words);
  expect(sentences.map(([source]) => [source, inside.translate(source)])).toEqual(sentences);
});

it('takes BONJOUR, bonjour and Bonjour for one word', async () => {
  const pairs = [
    ['BONJOUR', 'HELLO'],
    ['bonjour', 'hello'],
    ['Bonjour', 'Hello'],
  ];
  const { statistics, translate } = await learn(pairs);
  expect(statistics).toMatchObject({ sourceVocabulary: 1, targetVocabulary: 1 });
  expect(pairs.map(([source]) => [source, translate(source)])).toEqual(pairs);
});

it('translates from and into Chinese', async () => {
  const pairs = [
    '我爱猫|i love cats',
    '我爱狗|i love dogs',
    '你爱猫|you love cats',
    '我看狗|i see dogs',
    '你看鱼|you see fish',
  ].map((pair) => pair.split('|'));
  const from = await learn(pairs, { from: 'zh' });
  expect(from.translate('你爱狗')).toMatch(/^you love dogs$/i);
  const into = await learn(
    pairs.map((pair) => pair.toReversed()),
    { from: 'en', to: 'zh' },
  );
  expect(into.translate('you love dogs')).toBe('你爱狗');
});

it('cuts Japanese into words', async () => {
  const { statistics } = await learn([['ファイルを保存', 'save the file']], { from: 'ja' });
  expect(statistics.sourceTokens).toBe(3);
});

it('translates a line of 2,000 words with no punctuation to cut at', async () => {
  const { translate } = await learn(THREE);
  const words = translate('le chien '.repeat(1000).trim()).split(' ');
  expect(words.sort()).toEqual([...Array(1000).fill('dog'), ...Array(1000).fill('the')]);
});

it('counts and reports a pair too long, and one word against 30', async () => {
  const pairs = [...THREE, ['oui', 'yes '.repeat(30)], ['non '.repeat(101), 'no '.repeat(101)]];
  const { statistics, warnings } = await learn(pairs);
  expect(statistics).toMatchObject({ pairs: 3, skippedPairs: 2 });
  expect(warnings.join('\n')).toMatch(/times as long.*line 4\n.*--max-length.*line 5/);
  expect((await learn(pairs, { maxLength: 101 })).statistics.pairs).toBe(4);
});

it.each([
  ['one pair', THREE.slice(0, 1)],
  ['three pairs', THREE],
  ['one pair 500 times', Array<string[]>(500).fill(THREE[0])],
])('trains on %s', async (_, pairs) => {
  const { model, statistics, infos, translate } = await learn(pairs);
  expect(statistics.pairs).toBe(pairs.length);
  expect(translate('le chien')).toBe('the dog');
  const files = readdirSync(model).map((name) => readFileSync(join(model, name), 'utf8'));
  expect([...infos, ...files].join('\n')).not.toMatch(/NaN|Infinity|: null/);
});

it('warns when French and English are swapped', async () => {
  const [french, english] = ['train.fr', 'train.en'].map((name) => `${fixtureLines(name).slice(0, 100).join('\n')}\n`);
  expect((await learnFrom(french, english, { tune: false })).warnings).toEqual([]);
  expect((await learnFrom(english, french, { tune: false })).warnings).toEqual([expect.stringMatching(/swap/)]);
});
