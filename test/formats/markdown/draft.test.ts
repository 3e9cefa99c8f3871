import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eachText, rendered, shout, skeleton, translated, visibleText } from '../prose.js';

const markdown = (content: string, translate = shout) => translated('a.md', content, translate);
const joined = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 20, size: 'max' }).map((all) => all.join(''));
const SOUP = joined(
  ...[
    'word',
    'two words',
    'é',
    ' ',
    ' ',
    '\n',
    '\r\n',
    '\n\n',
    '  \n',
    '\n# ',
    '\n> ',
    '\n- ',
    '\n1. ',
    '\n===\n',
    '*a*',
    '**b c**',
    '_d_',
    '~~e~~',
  ],
  ...[
    '`f`',
    '[g](h "i")',
    '![j](k)',
    '[ref]',
    '\n\n[ref]: /l\n\n',
    '<b>m</b>',
    '&amp;',
    '\\*',
    '\n```\nn\n```\n',
    '\n\n|o|p|\n|-|-|\n|',
    '|',
  ],
);
const MARKS = [
  'x',
  ' ',
  '*',
  '_',
  '`',
  '[',
  ']',
  '(',
  ')',
  '!',
  '<b>',
  '&amp;',
  '\\',
  '|',
  '#',
  '-',
  '+',
  '1.',
  '>',
  '=',
  '~',
  ':',
  '"',
];

describe('a Markdown file', () => {
  it('gives whole sentences, without the marks of their blocks', async () => {
    const { texts } = await markdown('# Tea #\n\n> - [x] Press **Stop**\n>   to end `run`.  \n>   Then \\*wait\\*.\n');
    expect(texts).toEqual(['Tea', 'Press <g1>Stop</g1> to end <x2/>.', 'Then *wait*.']);
  });

  it.each([
    ['---\ntitle: a\n---\nb\n\n```sh\nc\n```\n\n    d\n', '---\ntitle: A\n---\nB\n\n```sh\nc\n```\n\n    d\n'],
    ['\ufeff| a | b \\| c |\r\n|---|:-:|\r\n| `d` | e |', '\ufeff| A | B \\| C |\r\n|---|:-:|\r\n| `d` | E |'],
    ['a [b](c "d") ![e](f) <http://g.example> www.h.example', 'A [B](c "D") ![E](f) <http://g.example> www.h.example'],
    ['[a], [a][] or [b][a]\n\n[a]: c "d"', '[A][a], [A][a] OR [B][a]\n\n[a]: c "D"'],
    ['a[^n]\n\n[^n]: b', 'A[^n]\n\n[^n]: B'],
    ['> [!note]\n> a', '> [!note]\n> A'],
    [
      'a <kbd>b</kbd> <i title="c">d</i> <b translate="no">e</b>',
      'A <kbd>b</kbd> <i title="C">D</i> <b translate="no">e</b>',
    ],
    ['> <p align=center>a\n> b</p>', '> <p align=center>A B</p>'],
    ['a_b {{ c[0] }}', 'A_B {{ c[0] }}'],
  ])('translates only the prose of %j', async (source, expected) => {
    expect((await markdown(source)).text).toBe(expected);
  });

  it.each([
    ['a _b_ c', '甲<g1>乙</g1>丙', '<p>甲<em>乙</em>丙</p>'],
    ['a **b** c', 'x<g1> y </g1>z', '<p>x <strong>y</strong> z</p>'],
    ['a **b** c', 'x<g1>(y)</g1>z', '<p>x<strong>(y)</strong>z</p>'],
    ['a [b](c)', 'x!<g1>y</g1>', '<p>x!<a href="c">y</a></p>'],
  ])('keeps the markup of %s alive in %s', async (source, draft, expected) => {
    expect(rendered((await markdown(source, () => draft)).text)).toBe(expected);
  });

  it('leaves a block as it is if its marks would run together', async () => {
    const { text, warnings } = await markdown('\n`a` and `b`', () => '<x1/><x2/> et');
    expect(text).toBe('\n`a` and `b`');
    expect(warnings).toEqual([expect.stringContaining('line 2')]);
  });

  it('comes back the same from a translator that changes nothing', async () => {
    const same = async (source: string) => void expect((await markdown(source, String)).text).toBe(source);
    await fc.assert(fc.asyncProperty(SOUP, same), { seed: 1, numRuns: 300 });
  });

  it('shows any translation as it was written', async () => {
    const shows = async (frame: string, words: string) => {
      const { text } = await markdown(frame, () => words);
      expect(visibleText(rendered(text))).toBe(words.replace(/ +/g, ' ').trim());
    };
    const frames = fc.constantFrom('a', '# a', '- a', '> a', 'a\n===', '|a|\n|-|');
    await fc.assert(
      fc.asyncProperty(
        frames,
        joined(...MARKS).filter((words) => words.trim() !== ''),
        shows,
      ),
      { seed: 2, numRuns: 500 },
    );
  }, 60_000);

  it('keeps its tree, whatever the translation holds', async () => {
    const keeps = async (source: string, words: string) => {
      const { text } = await markdown(
        source,
        eachText((own) => (own.trim() ? words : own)),
      );
      expect(skeleton(rendered(text))).toEqual(skeleton(rendered(source)));
    };
    await fc.assert(fc.asyncProperty(SOUP, joined(...MARKS, '\n\n'), keeps), { seed: 3, numRuns: 500 });
  }, 60_000);
});
