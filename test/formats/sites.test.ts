/** What site generators, templates and subtitles add to text. In each case, the words in capitals are those to translate. */
import { expect, it } from 'vitest';
import { eachText, translated } from './prose.js';

/** Marks the words that were offered, so that a word which should have been copied shows. */
const mark = eachText((words) =>
  words.replace(/\p{L}{2,}/gu, (word) => (word === word.toUpperCase() ? word.toLowerCase() : `${word}!`)),
);

it.each([
  ['a.md', 'SEE [THE HELP]({{< ref "help/index.md" >}}) AND [THIS]({{ site.baseurl }}/help/).\n'],
  [
    'a.md',
    '{{< highlight sh >}}\nmake install\n\necho "not found"\n{{< /highlight >}}\n\n{% highlight ruby %}\ndef open\nend\n{% endhighlight %}\n',
  ],
  [
    'a.md',
    '{{< unknown a="b" >}}\nkey = value\n{{</ unknown >}}\n\n{{% note %}}\nSAVE IT\n{{% /note %}}\n\n{% if user %}\nHELLO {{ user.name }} AGAIN\n{% endif %}\n',
  ],
  [
    'a.md',
    '## CHANGE IT {#change-it}\n\nPRESS [THIS](a.md){ .md-button } OR ++ctrl+c++ :material-check: ==NOW==\n{: .note }\n',
  ],
  [
    'a.md',
    '!!! warning "CHECK :smile: IT"\n    THE FILE\n\n    ```\n    code here\n    ```\n\n=== "TAB"\n\n    THE BODY\n\n:::note BEFORE YOU START\nSAVE IT\n:::\n\n:::tip[MY TIP]\nGO ON\n:::\n',
  ],
  ['a.md', 'WINDOW\nPANE\n: THE AREA\n: THE GLASS\n\n  INNER\n  : NESTED TEXT\n'],
  [
    'a.md',
    'SEE [THE CLASS][pkg.mod.Class] AND [[wiki page]].\n\n::: pkg.module\n    options: all\n\n--8<-- "other.md"\n\n*[html]: THE LANGUAGE\n',
  ],
  ['a.md', 'THE SIZE $a \\times b$ AND \\(n \\le max\\) COST $5 AND THEN $10.\n\n$$\n\\text{some words} \\\\\nc\n$$\n'],
  ['a.md', '---\ntitle: OPEN IT\nslug: open it\ndescription: "HOW TO"\ntags: [some tag]\n---\n\nTEXT\n'],
  ['a.md', '+++\ntitle = "OPEN IT"\nlayout = "wide page"\n+++\n'],
  [
    'a.mdx',
    "import Tabs from '@theme/Tabs';\nexport const name = 'stable one';\n\n# OPEN {#open}\n\n<Tab label=\"Open it\">\n\nPRESS <Button style={{color: 'red'}}>SAVE</Button> FOR {props.version} NOW\n\n</Tab>\n\n{/* not this */}\n<!-- nor this -->\n",
  ],
  [
    'a.html',
    '<p>SAVE AS <?php echo $a->name; ?> HERE <?php if ($a > 1): ?>MANY<?php endif; ?> <a href="<?= url("a") ?>">GO</a></p>',
  ],
  ['a.html', '<p>ASK @some_one ABOUT #news [gallery ids="1,2"] [contact-form] NOW</p>'],
  [
    'a.srt',
    '1\n00:00:01,000 --> 00:00:03,000\n♪ OPEN IT ♪\n>> WHICH FILE?\n\n2\n00:00:04,000 --> 00:00:05,000\n[LOUD NOISE]\n...AND THEN\\NCLOSE IT\n',
  ],
  ['a.vtt', 'WEBVTT\n\n00:01.000 --> 00:03.000\nREAD <ruby>base<rt>reading</rt></ruby> NOW\n'],
])('translates only the prose of %s, case %#', async (name, content) => {
  const { text, warnings } = await translated(name, content, mark);
  expect([text, warnings]).toEqual([
    content.replace(/(?<![\\\p{L}])(?!WEBVTT)\p{Lu}{2,}|(?<=\\N)\p{Lu}+/gu, (word) => word.toLowerCase()),
    [],
  ]);
});

it('reads a .mdx file that is not MDX as Markdown, and says so', async () => {
  const { texts, warnings } = await translated(
    'a.mdx',
    "{#if fw === 'pt'}\n\nOne <2 two\n\n```py\nimport torch\n```\n",
    mark,
  );
  expect([texts, warnings]).toEqual([['One <2 two'], [expect.stringMatching(/line 3 is not valid MDX/)]]);
});

it("keeps a menu's order, a drop cap's word and an option's value, and names the page's language", async () => {
  const page =
    '<html lang="en"><nav><a href="/a">File</a> | <a href="/b">Edit</a></nav><p><span>T</span>he end</p><select><option>Open it</option></select>';
  const { texts, text } = await translated('a.html', page, (own) => ({ 'The end': 'La fin' })[own] ?? 'Mot');
  expect(texts).toEqual(['File', 'Edit', 'The end', 'Open it']);
  expect(text).toBe(
    '<html lang="fr"><nav><a href="/a">Mot</a> | <a href="/b">Mot</a></nav><p><span>L</span>a fin</p><select><option value="Open it">Mot</option></select>',
  );
});

it("keeps a speaker's name, and WebVTT's timestamps in order and in UTF-8", async () => {
  expect((await translated('a.srt', '1\n00:00:01,000 --> 00:00:03,000\nMARK: Close it.\n', String)).texts).toEqual([
    'Close it.',
  ]);
  const cue = (text) => `WEBVTT\n\n00:01.000 --> 00:04.000\n${text}\n`;
  const { text } = await translated(
    'a.vtt',
    Buffer.from(cue('Café <00:02.000>crème <00:03.000>brûlé'), 'latin1'),
    () => 'Œ <x2/>b <x1/>c',
  );
  expect(text).toBe(cue('Œ <00:02.000>b <00:03.000>c'));
});

it('reads a long table some rows at a time, but not one in a block of code', async () => {
  const table = `| ONE | TWO |\n|---|---|\n${'| CELL *TEXT* | `code` |\n'.repeat(250)}`;
  const fenced = `\n\`\`\`\n${table.toLowerCase()}\`\`\`\n`;
  expect((await translated('a.md', table + fenced, mark)).text).toBe(table.toLowerCase() + fenced);
});

it.each([
  `${'*a '.repeat(6000)}b${' a*'.repeat(6000)}`,
  `${'*'.repeat(6000)}a${'*'.repeat(6000)}`,
  `${'['.repeat(6000)}a`,
  `${'> '.repeat(6000)}a`,
])('refuses deep nesting before it parses, case %#', async (text) => {
  await expect(translated('a.md', `Title\n\n${text}`, mark)).rejects.toThrow(/line 3 has markup nested too deeply/);
});
