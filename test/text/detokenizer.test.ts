import { describe, expect, it } from 'vitest';
import { copyJoins } from '../../src/engines/words/copy-joins.js';
import { createDetokenizer, learnSpacing } from '../../src/text/detokenizer.js';
import { tokenizerFor } from '../../src/text/tokenizer.js';

describe('the detokenizer', () => {
  it.each([
    ['en', "John's dog (the black one) doesn't bite; I'd say 5% of them do..."],
    ['en', `He said, "go 'now'." Then: “why?”`],
    ['en', "The boys' toys cost $5, or 20 $ at most."],
    ['fr', "Va-t-il dire : « l'eau d'ici » à 3,5 % ? Oui !"],
    ['de', 'Er sagte: „Hallo“ und ging.'],
    ['es', '¿Dónde está? ¡Aquí!'],
    ['zh', '你好，世界。'],
  ])('restores %s: %s', (language, text) => {
    expect(createDetokenizer(language)(tokenizerFor(language).split(text))).toBe(text);
  });

  it('spaces by the target language', () => {
    const tokens = ['5', '%', '?'];
    expect([createDetokenizer('en')(tokens), createDetokenizer('fr')(tokens)]).toEqual(['5%?', '5 % ?']);
  });

  it('writes nothing for no tokens', () => {
    expect(createDetokenizer('en')([])).toBe('');
  });
});

describe('learned spacing', () => {
  const write = (corpus: string[], tokens: string[]) => createDetokenizer('fr', learnSpacing(corpus, 'fr'))(tokens);
  const times = (count: number, line: string) => Array<string>(count).fill(line);

  it('follows the majority of the corpus over the rules', () => {
    expect(write([...times(6, 'Qui?'), ...times(2, 'Qui ?')], ['Où', '?'])).toBe('Où?');
    expect(write([...times(2, 'Qui?'), ...times(6, 'Qui ?')], ['Où', '?'])).toBe('Où ?');
    expect(write(times(6, 'oui—non'), ['a', '—', 'b'])).toBe('a—b');
  });

  it('takes no habit from a few cases', () => {
    expect(write(times(2, 'Qui?'), ['Où', '?'])).toBe('Où ?');
  });
});

describe('spacing copied from the source', () => {
  /** Translates the words of `glossary`, and repeats every other token in its place. */
  function rewrite(text: string, glossary: Record<string, string> = {}) {
    const source = tokenizerFor('fr').tokenize(text);
    const repeated = source.map((token, at) => (token.text in glossary ? -1 : at));
    const target = source.map((token) => glossary[token.text] ?? token.text);
    return createDetokenizer('en')(target, copyJoins(source, target, repeated));
  }

  it.each(['%s:%d', 'a=b', 'C++ or C# code', '#tag', 'a / b', 'ASP.NET', 'f(x)', '-5 --force'])('keeps %s', (text) => {
    expect(rewrite(text)).toBe(text);
  });

  it('keeps tags on the word inside them', () => {
    expect(rewrite('un <b>chien</b> ici', { un: 'a', chien: 'dog', ici: 'here' })).toBe('a <b>dog</b> here');
  });

  it('leaves ordinary punctuation to the target language', () => {
    expect(rewrite('oui,non : %s ?', { oui: 'yes', non: 'no' })).toBe('yes, no: %s?');
  });
});
