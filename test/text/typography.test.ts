// The pairs here are model-written.
import { describe, expect, it } from 'vitest';
import { copyJoins } from '../../src/engines/words/copy-joins.js';
import { createDetokenizer, learnSpacing } from '../../src/text/detokenizer.js';
import { restoreSymbols, type TargetWord } from '../../src/text/target-words.js';
import { tokenizerFor } from '../../src/text/tokenizer.js';
import { learnTypography } from '../../src/text/typography/learning.js';
import { typeset } from '../../src/text/typography/typesetter.js';

/** Sets `draft`, whose tokens are parted by spaces, after a corpus that has `pair` several times. */
function set(language: string, pair: string[], source: string, draft: string, times = 5): string {
  const pairs = new Array(times).fill({ source: pair[0], target: pair[1] });
  const tokens = tokenizerFor('en').tokenize(source);
  const texts = draft.split(' ');
  const joins = copyJoins(
    tokens,
    texts,
    texts.map((text) => tokens.findIndex((token) => token.text === text)),
  );
  const words = texts.map((text, at): TargetWord => ({ text, sources: [], joins: joins[at], origin: 'model' }));
  typeset(words, tokens, learnTypography(pairs, { source: 'en', target: language }));
  const detokenize = createDetokenizer(
    language,
    learnSpacing(
      pairs.map(({ target }) => target),
      language,
    ),
  );
  return detokenize(
    words.map(({ text }) => text),
    words.map((word) => word.joins),
  );
}

describe('typography', () => {
  it.each([
    ['de', ['a "b" c', 'a „b“ c'], 'Is "%s" here, "x"?', 'Ist " %s " hier , " x " ?', 'Ist „%s“ hier, „x“?'],
    ['de', ["a 'b' c", 'a »b« c'], "Is 'x' here", "Ist ' x ' hier", 'Ist »x« hier'],
    ['pl', ['a "b" c', 'a „b” c'], 'Is "x" here', 'Czy „ x " tu', 'Czy „x” tu'],
    [
      'fr',
      ['a "b": c', 'a «\u00a0b\u00a0» c\u202f: d'],
      'See "%s" here:',
      'Voir " %s " ici :',
      'Voir «\u00a0%s\u00a0» ici\u202f:',
    ],
    ['fr', ['the tree', 'l’arbre'], 'the water', "l' eau", 'l’eau'],
    ['de', ['Open...', 'Öffnen …'], 'Save...', 'Speichern ...', 'Speichern …'],
    [
      'de',
      ['about 2.5 m', 'etwa 2,5 m'],
      'Python 3.9 takes 0.25 s',
      'Python 3.9 braucht 0.25 s',
      'Python 3.9 braucht 0,25 s',
    ],
    ['zh', ['Open PDF: a', '打开PDF文件：甲'], 'Save XML: 2', '保 存 XML 文 件 : 2', '保存XML文件：2'],
    ['zh', ['Open PDF', '打开 PDF 文件'], 'Save XML', '保 存 XML 文 件', '保存 XML 文件'],
    ['zh', ['a (b)', '甲（乙）'], 'file (new)', '文 件 ( 新 )', '文件（新）'],
  ])('of %s follows %j', (language, pair, source, draft, expected) => {
    expect(set(language, pair, source, draft)).toBe(expected);
  });

  it('is not learned from one pair', () => {
    expect(set('de', ['a "b"', 'a „b“'], 'Is "x" here', 'Ist " x " hier', 1)).toBe('Ist "x" hier');
  });

  it.each([
    ['R&B', '&'],
    ['et', 'et'],
  ])('writes a symbol that was translated by %s as %s', (text, expected) => {
    const words: TargetWord[] = [{ text, sources: [3], joins: {}, origin: 'model' }];
    restoreSymbols(words, [{ text: '&', position: 3 }]);
    expect(words[0].text).toBe(expected);
  });

  it('leaves an empty string alone', () => {
    expect(set('de', ['a "b"', 'a „b“'], 'Use ""', 'Nimm " "')).toBe('Nimm ""');
  });

  it('leaves a possessive alone', () => {
    expect(set('de', ["a 'b'", 'a »b«'], "Hans' and Max' cat", "Hans ' und Max ' Katze")).not.toMatch(/[«»]/);
  });

  it.each([
    ['like this::', 'comme ceci ::', 'comme ceci ::'],
    ['in C++ std::vector', 'en C + + std::vector', 'en C++ std::vector'],
    ['call len(list) now', 'appelez len ( liste ) ici', 'appelez len(liste) ici'],
    ['call len (list)', 'appelez len ( liste )', 'appelez len (liste)'],
  ])('keeps the code in %s', (source, draft, expected) => {
    expect(set('fr', ['so::', 'ainsi ::'], source, draft)).toBe(expected);
  });
});
