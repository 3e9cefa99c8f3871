/** `smt check` on approved catalogs and on faults planted in them, beside pofilter and msgfmt. */

import { spawnSync } from 'node:child_process';
import { readPairBatches } from '../../src/corpus/pairs.js';
import type { Pair } from '../../src/formats/pair.js';
import { poEntry, poHeader } from '../../src/formats/po/writer.js';
import type { FileFinding } from '../../src/project/check.js';
import { LAUNCHER, python } from '../command.js';
import { percent, table, whole } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';

const PLANTED = 200;
const wordCount = (text: string): number => text.trim().split(/\s+/).length;

/** Each spoils a translation, or leaves it as it is if the fault does not apply. */
const FAULTS: Record<string, (target: string, source: string) => string> = {
  'Format code lost': (text) => text.replace(/%[sd]/, ''),
  'Format code changed': (text) => text.replace('%s', '%d'),
  'Tag not closed': (text) => text.replace(/<\/[a-z]+>/, ''),
  'Last line break lost': (text) => text.replace(/\n$/, ''),
  'Number changed': (text) => text.replace(/(?<![%\w.$])\d+(?![\w$])/, (number) => `${Number(number) + 7}`),
  'Access key lost': (text, source) =>
    /^[\w ]*_[\w ]*$/.test(source) && /^[A-Z_]/.test(source) && !source.includes('__') && /[a-z]/.test(source)
      ? text.replace(/\(_.\)|_/, '')
      : text,
  'Address changed': (text) => text.replace(/(https?:\/\/)/, '$1x'),
  'Space added at the end': (text) => text.replace(/[\p{Ll}.]$/u, '$& '),
  'Space doubled': (text) => text.replace(/(?<=\p{L}) (?=\p{L})/u, '  '),
  'End mark lost': (text, source) => (/\w[.:?]$/.test(source) ? text.replace(/[.:?。：？]$/, '') : text),
  'Bracket lost': (text) => text.replace(/(?<!_.)\)/, ''),
  'Word doubled': (text) => text.replace(/ \p{Ll}{4,} /u, (word) => word + word.trimStart()),
  'Source copied': (text, source) => (wordCount(source) >= 4 ? source : text),
  'Cut short': (text) => (text.length > 80 ? text.slice(0, 2) : text),
};

async function pairsIn(path: string, to: string): Promise<Pair[]> {
  const batches: Pair[][] = [];
  for await (const pairs of readPairBatches({ files: [path], from: 'en', to })) batches.push(pairs);
  return batches.flat().filter(({ isPluralForm }) => !isPluralForm);
}

/** A catalog of the pairs, and the way from a line to its pair. */
function writeCatalog(workspace: Workspace, pairs: Pair[], language: string): { file: string; entryAt: number[] } {
  const entries = pairs.map((pair, at) => poEntry({ ...pair, context: `${at}` }, new Set()));
  const parts = [poHeader({ source: 'en', target: language }), ...entries];
  const entryAt = [
    -1,
    ...parts.flatMap((part, at) =>
      part
        .split('\n')
        .slice(1)
        .map(() => at - 1),
    ),
  ];
  return { file: workspace.write('catalog.po', parts.join('')), entryAt };
}

function check(...args: string[]): { findings: FileFinding[]; seconds: number; checked: number } {
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, [LAUNCHER, 'check', '--json', ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const checked = /Checked ([\d,]+)/.exec(stderr)?.[1];
  if (checked === undefined) throw new Error(stderr);
  const findings = stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line) as FileFinding);
  return { findings, seconds: (performance.now() - start) / 1000, checked: Number(checked.replaceAll(',', '')) };
}

const spread = <Item>(items: Item[]): Item[] => items.filter((_, at) => at % Math.ceil(items.length / PLANTED) === 0);

async function measure(workspace: Workspace, language: string): Promise<string> {
  const memory = workspace.data(`software/${language}`, 'memory');
  const approved = check(memory);
  const share = (severity: string): string => {
    const places = new Set(
      approved.findings.filter((each) => each.severity === severity).map(({ file, line }) => file + line),
    );
    return `${((100 * places.size) / approved.checked).toFixed(2)}%`;
  };
  const rows = [
    ['', 'smt check', 'pofilter', 'msgfmt -c'],
    ['Approved entries with an error', share('error'), '', ''],
    ['With a warning', share('warning'), '', ''],
  ];

  const sound = await pairsIn(memory, language);
  const others = new Map(
    (
      await pairsIn(
        workspace.data(`software/${language === 'de' ? 'ru' : 'de'}`, 'memory'),
        language === 'de' ? 'ru' : 'de',
      )
    ).map(({ source, target }) => [source, target]),
  );
  const long = sound.filter(({ source, target }) => wordCount(source) >= 4 && source !== target);
  const groups = new Map<string, Pair[]>([
    ['Approved entries accused', sound],
    ...Object.entries(FAULTS).map(([name, spoil]): [string, Pair[]] => [
      name,
      spread(
        sound.flatMap((pair) =>
          spoil(pair.target, pair.source) === pair.target ? [] : { ...pair, target: spoil(pair.target, pair.source) },
        ),
      ),
    ]),
    [
      'Wrong language',
      spread(
        long.flatMap((pair) => (others.has(pair.source) ? { ...pair, target: others.get(pair.source) as string } : [])),
      ),
    ],
    ['Sides swapped', spread(long).map((pair) => ({ ...pair, source: pair.target, target: pair.source }))],
  ]);
  const { file, entryAt } = writeCatalog(workspace, [...groups.values()].flat(), language);
  const ours = check(file);
  const peer = python<{ seconds: number; accused: number[][] }>('pofilter_findings.py', { language, files: [file] });
  const gettext = spawnSync('msgfmt', ['--check', '-o', workspace.path('catalog.mo'), file], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  }).stderr;
  const accused = [
    ours.findings.map(({ line }) => entryAt[line]),
    peer.accused[0],
    Array.from(gettext.matchAll(/\.po:(\d+):/g), ([, line]) => entryAt[+line]),
  ].map((list) => new Set(list));
  let first = 0;
  for (const [name, pairs] of groups) {
    if (pairs.length > 0)
      rows.push([
        name,
        ...accused.map((set) => percent(pairs.filter((_, at) => set.has(first + at)).length, pairs.length)),
      ]);
    first += pairs.length;
  }
  rows.push(['Entries a second', whole(first / ours.seconds), whole(first / peer.seconds), '']);

  // The model has not seen this program. Each wrong translation is that of the next entry.
  const { model } = await workspace.trainOnCatalogs(language);
  const test = await pairsIn(workspace.data(`software/${language}`, 'test.po'), language);
  const shifted = test
    .map((pair, at) => ({ ...pair, target: test[(at + 1) % test.length].target }))
    .filter(({ target }, at) => target !== test[at].target);
  for (const [name, pairs] of [
    ['With a model: sound rows called misaligned', test],
    ['Misaligned rows called so', shifted],
  ] as const) {
    const { findings } = check(writeCatalog(workspace, pairs, language).file, '--model', model);
    rows.push([name, percent(findings.filter(({ kind }) => kind === 'misaligned').length, pairs.length), '', '']);
  }
  return table(`Checks on ${language}`, rows);
}

export const checkSuite: Suite = {
  sets: ['de', 'ru', 'ja'],
  folderOf: (language) => `software/${language}`,
  async run(workspace, languages) {
    const tables: string[] = [];
    for (const language of languages) tables.push(await measure(workspace, language));
    return tables.join('\n\n');
  },
};
