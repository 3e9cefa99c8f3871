import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eachText, shout, skeleton, translated, visibleText } from '../prose.js';

const html = (content: string | Buffer, translate = shout) => translated('a.html', content, translate);
const joined = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: 'max' }).map((all) => all.join(''));
const SOUP = joined(
  ...[
    'word',
    'two words',
    'é',
    ' ',
    '\r\n',
    '\n',
    '&amp;',
    '&nbsp;',
    '&',
    '< ',
    '<p>',
    '</p>',
    '<b>',
    '</b>',
    '<i>',
    '</i>',
    '<br>',
  ],
  ...[
    '<a href=x title=tip>',
    '</a>',
    '<img alt="a cat">',
    '<code>',
    '</code>',
    '<table>',
    '<td>',
    '</table>',
    '</nothing>',
    '<!-- c -->',
  ],
  ...['<script>a<b</script>', '<span translate=no>', '</span>', '<li>'],
);
const HOSTILE = joined('x', ' ', '<', '>', '&', '"', "'", '</p>', '<script>', '-->', '&lt;', '\n', '\0', '=', '<g9>');

describe('an HTML page', () => {
  it('gives whole sentences, across lines and inline tags', async () => {
    const { texts } = await html(
      '<title>Tea &amp; cake</title><p>Press <b>Stop</b> to\n  end <a href=x title="A tip">the <code>run</code></a>.<br>Then wait.<p><b> Alone </b><p>42',
    );
    expect(texts).toEqual([
      'Tea & cake',
      'Press <g1>Stop</g1> to end <g2>the <x3/></g2>.',
      'A tip',
      'Then wait.',
      'Alone',
    ]);
  });

  it.each([
    [
      "<p class=a title=tip>go <img src=a.png alt='a cat'> on",
      '<p class=a title="TIP">GO <img src=a.png alt=\'A CAT\'> ON',
    ],
    [
      '<script>go()</script><style>a{}</style><pre>go</pre>go',
      '<script>go()</script><style>a{}</style><pre>go</pre>GO',
    ],
    ['<p translate=no title=a>a <i translate=yes>b</i></p>', '<p translate=no title=a>a <i translate=yes>B</i></p>'],
    ['a <span class="x notranslate">b</span> c', 'A <span class="x notranslate">b</span> C'],
    ['<td>a</td><td translate="no">b</td>', '<td>A</td><td translate="no">b</td>'],
    ['<input type=submit value="go"><input value="go">', '<input type=submit value="GO"><input value="go">'],
    ['a</nothing>b <?php c ?> d {{ e > f }}', 'A</nothing>B <?php c ?> D {{ e > f }}'],
    ['a &lt;g1&gt; b&nbsp;c', 'A &lt;g1&gt; B&nbsp;C'],
    ['<input type=submit name=do value=go>', '<input type=submit name=do value=go>'],
    ['', ''],
  ])('translates only the text of %s', async (source, expected) => {
    expect((await html(source)).text).toBe(expected);
  });

  it('moves tags with their words, and gives an emptied link its words back', async () => {
    expect((await html('<b>red</b> <a href=x>car</a>', () => '<g2>auto</g2> <g1>rouge</g1>')).text).toBe(
      '<a href=x>auto</a> <b>rouge</b>',
    );
    expect((await html('see <a href=x>it</a>', () => 'voir <g1></g1>')).text).toBe('voir <a href=x>it</a>');
  });

  it.each(['', 'x', '<g1>x', '<g1>x<g2>y</g2></g1>', '<g1>x</g1><g1>x</g1><g2>y</g2>'])(
    'keeps the source if the draft is "%s"',
    async (draft) => {
      const source = '\n<a href=x>one</a> or <a href=y>two</a>';
      const { text, warnings } = await html(source, () => draft);
      expect(text).toBe(source);
      expect(warnings).toEqual([expect.stringContaining('1 segment left untranslated, the first on line 2')]);
    },
  );

  it.each([
    ['latin1', '<meta charset=iso-8859-1><p>thé', '<meta charset=iso-8859-1><p>é&#1078;'],
    ['utf16le', '\ufeff<p>thé', '\ufeff<p>éж'],
    ['utf8', '\ufeff<p>tea', '\ufeff<p>éж'],
    ['utf8', '<html><p>tea', '<html><p>&#233;&#1078;'],
    ['utf8', '<p>tea', '<p>éж'],
  ] as const)('keeps the encoding, %s, of %s', async (encoding, source, expected) => {
    expect((await html(Buffer.from(source, encoding), () => 'éж')).bytes).toEqual(Buffer.from(expected, encoding));
  });

  it('is refused, with the line, if it is damaged or nested without end', async () => {
    await expect(html(Buffer.concat([Buffer.from('ééé\n'), Buffer.of(0xff)]))).rejects.toThrow(
      'a.html: line 2 is not valid utf-8',
    );
    await expect(html(`\n\n${'<div>'.repeat(2000)}`)).rejects.toThrow('a.html: line 3 has elements nested');
  });

  it('comes back the same from a translator that changes nothing', async () => {
    const same = async (source: string) => expect((await html(source, String)).text).toBe(source);
    await fc.assert(
      fc.asyncProperty(SOUP, async (source) => void (await same(source))),
      { seed: 1, numRuns: 500 },
    );
  });

  it('keeps its tree, whatever the translation holds', async () => {
    const keeps = async (source: string, words: string) => {
      const { text } = await html(
        source,
        eachText((own) => (own.trim() ? `x${words}` : own)),
      );
      expect(skeleton(text)).toEqual(skeleton(source));
    };
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(
          SOUP,
          SOUP.map((body) => `<!doctype html>${body}`),
        ),
        HOSTILE,
        keeps,
      ),
      { seed: 2, numRuns: 1000 },
    );
    expect(visibleText((await html('<p>a</p>', () => '</p> &lt; "b"')).text)).toBe('</p> &lt; "b"');
  });
});
