import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import { inputOf } from '../../../src/platform/files/bytes.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import { readArpa } from '../../../src/statistical/language-model/arpa/reader.js';
import { mapOnToVocabulary, warnOfMismatch } from '../../../src/statistical/language-model/arpa/vocabulary-mapping.js';
import type { SpelledModel } from '../../../src/statistical/language-model/arpa/words.js';
import { arpaBlocks } from '../../../src/statistical/language-model/arpa/writer.js';
import { estimateKneserNey } from '../../../src/statistical/language-model/kneser-ney.js';
import { LanguageModel } from '../../../src/statistical/language-model/language-model.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { Random } from '../../platform/collections/random.js';

const ARPA = String.raw`made by hand

\data\
ngram 1=5
ngram 2=2
ngram 3=2

\1-grams:
-0.7 b -0.2
-2	<unk>
-inf	<s>	-0.5
-1	</s>
-6e-1	a	-0.3

\2-grams:
-0.4	<s> a	-0.1
-0.25	b </s>

\3-grams:
-0.15	<s> a b
-0.05	a b a

\end\
`;

const warnings = (found: string[]) => ({ ...silentReporter, warn: (message: string) => void found.push(message) });
const read = (text: string | Buffer, found: string[] = []) =>
  readArpa(inputOf('x.arpa', Buffer.from(text)), { reporter: warnings(found) });
const write = (model: SpelledModel) => [...arpaBlocks(model)].join('');

function log10Of({ table, vocabulary }: SpelledModel, sentence: string) {
  const ids = sentence.split(' ').map((word) => vocabulary.id(word));
  return LanguageModel.fromTable(table, vocabulary.size).scoreSentence(ids) / Math.LN10;
}

it.each([
  ['as it is', ARPA],
  ['with CRLF', ARPA.replaceAll('\n', '\r\n')],
  ['gzipped', gzipSync(ARPA)],
])('backs off through a file that lacks the context "a b", %s', async (_, text) => {
  const original = await read(text);
  for (const model of [original, await read(write(original))]) {
    expect(log10Of(model, 'a b')).toBeCloseTo(-0.4 - 0.15 - 0.25, 5);
    expect(log10Of(model, 'b a b a')).toBeCloseTo(-1.2 - 0.8 - (0.3 + 0.7) - 0.05 - 1.3, 5);
    expect(log10Of(model, 'a z')).toBeCloseTo(-0.4 - (0.1 + 0.3 + 2) - 1, 5);
  }
});

it('reads order 1, and gives a missing <unk> the probability of the rarest word', async () => {
  const found: string[] = [];
  const model = await read('\\data\\\nngram 1=3\n\\1-grams:\n-99 <s> -1\n-0.5 </s>\n-0.75 a -1\n\\end\\', found);
  expect(log10Of(model, 'a z')).toBeCloseTo(-2, 5);
  expect(found).toEqual([expect.stringMatching(/^x\.arpa: <unk> has no probability/)]);
});

it.each([
  ['\\data\\', 'data', /^x\.arpa: not an ARPA file/],
  ['ngram 2=2', 'ngram 3=2', /line 5: expected "ngram 2=COUNT"/],
  ['ngram 2=2', 'ngram 2=3', /line 19: the 2-grams number 2, but the header says 3/],
  ['\\2-grams:', '\\3-grams:', /line 15: expected \\2-grams:/],
  ['-0.25', '0.25', /line 17: "0.25" is not the logarithm of a probability/],
  ['-0.3', 'nan', /line 13: "nan" is not the logarithm of a back-off weight/],
  ['b </s>', 'b', /line 17: expected a log probability, a 2-gram/],
  ['b </s>', 'c </s>', /line 17: "c" is not among the 1-grams/],
  ['b </s>', '<s> a', /line 17: "<s> a" is listed twice/],
  ['-0.7 b', '-0.7 a', /line 13: "a" is listed twice/],
  ['\\end\\', '', /line 23: the file stops before/],
  ['\\end\\', '\\end\\\n\\data\\', /line 24: text follows/],
])('refuses %j changed to %j', async (before, after, message) => {
  await expect(read(ARPA.replace(before, after))).rejects.toThrow(message);
});

it.each([
  [1, 'en', '1 000'],
  [3, 'fr', '<a href="x">'],
  [5, undefined, '1\u00a0000'],
])('reads back what it wrote at order %i, awkward words included', async (order, language, spaced) => {
  const words = ['<s>', '</s>', '<unk>', '<UNK>', '\\<s>', '\\end\\', '__proto__', '-1', 'é😀', '#', spaced];
  const vocabulary = new Vocabulary(words);
  const text = packSentences(new Random(order).text(900, 9, vocabulary.size));
  const table = estimateKneserNey(text, vocabulary.size, order);
  const written = write({ table, vocabulary, language });
  const model = await read(written);
  expect([model.order, model.language, model.vocabulary.words]).toEqual([order, language, words]);
  expect([model.table.context.join(), model.table.word.join()]).toEqual([table.context.join(), table.word.join()]);
  for (const column of ['log10Probability', 'log10Backoff'] as const) {
    expect(table[column].every((value, row) => Math.abs(value - model.table[column][row]) < 6e-5)).toBe(true);
  }
  expect(write(model)).toBe(written);
});

it('maps a cased model on to other words, and warns of both differences', async () => {
  const cased = ARPA.replace(/\bb\b/g, 'B').replace('1=5', '1=6').replace('-1\t</s>', '-1\t</s>\n-3\tb');
  const [model, vocabulary] = [await read(cased), new Vocabulary(['z', 'a', 'b'])];
  const mapped = { table: mapOnToVocabulary(model, vocabulary), vocabulary };
  expect(log10Of(mapped, 'a b')).toBeCloseTo(-0.8, 5);
  expect(log10Of(mapped, 'a z')).toBeCloseTo(-3.8, 5);
  const found: string[] = [];
  warnOfMismatch(model, vocabulary, packSentences([[3, 4, 5, 5]]), warnings(found));
  expect(found).toEqual([expect.stringMatching(/capitals, such as "B"/), expect.stringMatching(/lacks 25% .* "z"/)]);
});

it('drops the n-grams of words outside the vocabulary', async () => {
  const vocabulary = new Vocabulary(['b']);
  const table = mapOnToVocabulary(await read(ARPA), vocabulary);
  expect(table.word.length).toBe(vocabulary.size + 1);
  expect(log10Of({ table, vocabulary }, 'b')).toBeCloseTo(-1.2 - 0.25, 5);
});
