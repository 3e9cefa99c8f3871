import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { expectFailure } from '../models.js';
import { scratchFolder, smt } from '../run.js';

const { write, path } = scratchFolder();
const days = (one: string, many: string) =>
  `msgid "a day"\nmsgid_plural "days"\nmsgstr[0] "${one}"\nmsgstr[1] "${many}"\n`;
const DRAFT = `# smt origin: engine\n# smt warning: negation: "not" is lost\n#, fuzzy\nmsgid "Do not go"\nmsgstr "Partez"
# smt origin: memory\n#, fuzzy\n${days('un jour', 'jour')}`;
const reference = write('fr.po', `${days('un jour', 'jours')}\nmsgid "Do not go"\nmsgstr "Ne partez pas"\n`);

function reportRows(args: string[], input?: string) {
  const { status, stdout, stderr } = smt(['eval', ...args, '--json', '--html', path('report.html')], input);
  expect(status, stderr).toBe(0);
  const data = /type="application\/json">(.*)<\/script>/.exec(readFileSync(path('report.html'), 'utf8'))?.[1];
  return { scores: JSON.parse(stdout), rows: JSON.parse(data ?? '') };
}

it('scores a piped draft as it would the same strings in lines, and reports its marks', () => {
  const { scores, rows } = reportRows(['-', '--reference', reference], DRAFT);
  const lines = [
    write('out', 'un jour\njour\nPartez\n'),
    '--reference',
    write('ref', 'un jour\njours\nNe partez pas\n'),
  ];
  expect(scores).toEqual(reportRows(lines).scores);
  expect(rows).toMatchObject([
    { labels: ['Stored', 'No warning'], texts: { Source: 'a day', Entry: 'line 8, plural form 0' } },
    { labels: ['Stored', 'No warning'], texts: { Source: 'days' } },
    { labels: ['Drafted', 'Any warning', 'Warning: negation'], warnings: [{ message: '"not" is lost' }] },
  ]);
});

it("takes translations, sources and warnings from decode's JSON", () => {
  const warnings = [{ kind: 'number', message: '2 is lost' }];
  const line = `${JSON.stringify({ source: '2 chats', text: 'cats', score: -1, origin: 'engine', warnings })}\n`;
  const { rows } = reportRows([write('out.jsonl', line), '--reference', write('one', '2 cats\n')]);
  expect(rows).toMatchObject([{ warnings, texts: { Source: '2 chats', Output: 'cats' } }]);
  expectFailure(
    ['eval', write('cut.jsonl', `${line}{"sou`), '--reference', write('two', 'a\nb')],
    1,
    /line 2 is not JSON/,
  );
});

it('refuses to match lines with entries', () => {
  expectFailure(['eval', write('out.txt', 'jour\n'), '--reference', reference], 2, /out.txt: is not named .po or .xlf/);
});
