import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isPlaceholder, isPunctuation, isVerbatim } from '../../src/text/message/placeholders.js';
import { spaceTokenizer, tokenizerFor, wordOf } from '../../src/text/tokenizer.js';

const split = (language: string, text: string) => tokenizerFor(language).split(text);
const words = (language: string, text: string) => split(language, text).map(wordOf);
const LANGUAGES = ['fr', 'en', 'de', 'es', 'it', 'zh', 'xx'];
const pieces = [..."aIMsélÉç'’-.,?%@/&<>{}$|1 \t\u00a0你😀", ' ', '000', 'qu', 'etc', 'là', 'www.', 'नम', '-t-il'];
const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: 'max' });

describe('the tokenizer', () => {
  it.each([
    ['fr', "l'eau d'ici, aujourd'hui", "l'·eau·d'·ici·,·aujourd'hui"],
    ['fr', "jusqu'à quelqu'un", "jusqu'·à·quelqu'un"],
    ['fr', 'va-t-il? Donne-le-moi peut-être', 'va·-t-il·?·Donne·-le·-moi·peut-être'],
    ['FR-ca', "M. Dupont, É. Zola et l'hon. Roy.", "M.·Dupont·,·É.·Zola·et·l'·hon.·Roy·."],
    ['fr', '3,5 % de 1 000 en 2020 100 fois', '3,5·%·de·1 000·en·2020·100·fois'],
    ['en', "don't touch John's; I'd've", "don't·touch·John·'s·;·I·'d·'ve"],
    ['en', 'Mr. Lee of the U.S. left at 10:30...', 'Mr.·Lee·of·the·U.S.·left·at·10:30·...'],
    ['en', 'So do I. J. Smith too.', 'So·do·I·.·J.·Smith·too·.'],
    ['en', '(see https://example.org/a?b=c).', '(·see·https://example.org/a?b=c·)·.'],
    ['en', '(HTTP://EXAMPLE.ORG/a_(b)).', '(·HTTP://EXAMPLE.ORG/a_(b)·)·.'],
    ['en', 'Write to josé.b@example.org.', 'Write·to·josé.b@example.org·.'],
    ['en', '<a href="x y">%1$d</a>{name}{{count}}&amp;', '<a href="x y">·%1$d·</a>·{name}·{{count}}·&amp;'],
    ['en', '50%off', '50·%·off'],
    ['en', 'a&nbsp;b &quot;R&D&quot; it&#39;s', 'a·&nbsp;·b·&quot;·R&D·&quot;·it·&#39;·s'],
    ['en', '__proto__ <s> | |||', '__proto__·<s>·|·|||'],
    ['en', 'a\u200b \u200eb\u0000', 'a·b'],
    ['it', "dell'acqua", "dell'·acqua"],
    ['de', "Nr. 5 gibt's bzw. nicht.", "Nr.·5·gibt's·bzw.·nicht·."],
    ['hi', 'नमस्ते दुनिया।', 'नमस्ते·दुनिया·।'],
    ['zh', '我有3个iPhone。', '我·有·3·个·iPhone·。'],
    ['en', 'hi👨‍👩‍👧🇫🇷👍🏽', 'hi·👨‍👩‍👧·🇫🇷·👍🏽'],
  ])('cuts %s: %s', (language, text, tokens) => {
    expect(split(language, text)).toEqual(tokens.split('·'));
  });

  it.each([
    'L’été  coûte 1\u202f000\u00a0?',
    'L‘ÉTÉ\tCOÛTE 1\u00a0000?',
    "l'e\u0301te\u0301 cou\u0302\u00adte 1 000\u202f?",
  ])('finds the same words however they are typed: %s', (text) => {
    expect(words('fr', text)).toEqual(["l'", 'été', 'coûte', '1 000', '?']);
  });

  it.each(LANGUAGES)('loses nothing but spaces, and points into the text, in %s', (language) => {
    const property = fc.property(texts, (text) => {
      const tokens = tokenizerFor(language).tokenize(text);
      expect(tokens.map(({ start, end }) => text.slice(start, end))).toEqual(split(language, text));
      expect(
        tokens
          .map((token) => token.text)
          .join('')
          .replace(/\s/g, ''),
      ).toBe(text.replace(/\s/g, ''));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each(['a.é', 'etc.été', 'a.b.é', 'É. Zola', "ç'a", 'celui-là', 'é@é.fr'])(
    'cuts %s alike when decomposed',
    (text) => {
      expect(words('fr', text.normalize('NFD'))).toEqual(words('fr', text));
    },
  );

  it('leaves text that is already tokenized alone', () => {
    expect(spaceTokenizer.split(" l'eau,\t a.b ")).toEqual(["l'eau,", 'a.b']);
  });
});

it('tells placeholders, numbers, marks and words apart', () => {
  const tokens = ['%s', '<b>', '{}', 'a@b.org', '3,5', '1 000', '%', '...', '3e', 'word'];
  expect(tokens.filter(isPlaceholder)).toEqual(tokens.slice(0, 4));
  expect(tokens.filter(isVerbatim)).toEqual(tokens.slice(0, 6));
  expect(tokens.filter(isPunctuation)).toEqual(['%', '...']);
});
