/** The drafts of software catalogs and of a manual: what a translator must be able to rely on. */

import { evaluate, loadTranslator, sentenceScores } from '../../src/index.js';
import { readLines } from '../../src/platform/files/lines.js';
import { type DraftedString, draftEntries, readCatalogEntries, readStored } from '../catalog.js';
import { spearman, wrongCase, wrongKeys } from '../catalog-count.js';
import { smt } from '../command.js';
import { comparison, table, whole } from '../markdown.js';
import { countPolarity } from '../polarity-count.js';
import type { Suite, Workspace } from '../workspace.js';

export interface Result {
  language: string;
  strings: DraftedString[];
  stored: Map<string, string[]>;
  trainingSeconds: number;
}

const share = ([some, of]: [unknown[], number]): string => `${some.length} of ${whole(of)}`;
const among = <Item>(items: Item[], test: (item: Item) => boolean): string => share([items.filter(test), items.length]);
const sides = (strings: DraftedString[]): [string[], string[]] => [
  strings.map(({ output }) => output),
  strings.map(({ reference }) => reference),
];

export const chrfOf = (strings: DraftedString[]): number => evaluate(...sides(strings), { metrics: ['chrf'] }).chrf;

function correlation(strings: DraftedString[]): string {
  const scores = sentenceScores(...sides(strings), { metrics: ['chrf'] }).map(({ chrf }) => chrf);
  return spearman(
    strings.map(({ translation }) => translation.confidence),
    scores,
  ).toFixed(2);
}

/** The forms of an entry are in a row. */
function differingForms(strings: DraftedString[]): DraftedString[][] {
  return strings
    .flatMap(({ message }, at) => (message.plural?.form === 2 ? [strings.slice(at - 1, at + 1)] : []))
    .filter(([second, third]) => second.reference !== third.reference);
}

export const ROWS: Record<string, (result: Result) => string> = {
  chrF: ({ strings }) => chrfOf(strings).toFixed(2),
  'Strings exactly right': ({ strings }) => among(strings, ({ output, reference }) => output === reference),
  'Strings in the memory that get no stored translation': ({ strings, stored }) =>
    among(
      strings.filter(({ source }) => stored.has(source)),
      ({ source, output }) => !stored.get(source)?.includes(output),
    ),
  'Negations lost': ({ strings, language }) => {
    const { lost, negative } = countPolarity(strings, 'catalog', language);
    return `${lost} of ${negative}`;
  },
  'Access keys wrong': ({ strings }) => share(wrongKeys(strings)),
  'Right but in the wrong case': ({ strings }) => share(wrongCase(strings)),
  'Second and third plural forms differ, where the real ones do': ({ strings }) =>
    among(differingForms(strings), ([second, third]) => second.output !== third.output),
  Flagged: ({ strings }) => among(strings, ({ translation }) => translation.warnings.length > 0),
  'Spearman of confidence with chrF': ({ strings }) => correlation(strings),
  'The same, without the stored strings': ({ strings }) =>
    correlation(strings.filter(({ translation }) => translation.origin === 'engine')),
  'Training, s': ({ trainingSeconds }) => trainingSeconds.toFixed(0),
};

async function measureCatalog(workspace: Workspace, language: string, flags: string[]): Promise<Result> {
  const set = `software/${language}`;
  const { model, seconds } = await workspace.trainOnCatalogs(language, flags);
  const entries = await readCatalogEntries(workspace, workspace.data(set, 'test.po'), language);
  const strings = draftEntries(await loadTranslator(model), entries);
  return {
    language,
    strings,
    stored: await readStored(workspace.data(set, 'memory'), language),
    trainingSeconds: seconds,
  };
}

export const CODE_SPAN = /(?::[\w:]+:`[^`]+`|``.+?``)/g;

/** Whether the span is there, with no word against it unless the source has one. */
export function keepsSpan(span: string, source: string, output: string): boolean {
  const touched = (text: string): number =>
    text
      .split(span)
      .filter(
        (piece, at, { length }) =>
          (at > 0 && /^[\p{L}\p{N}]/u.test(piece)) || (at < length - 1 && /[\p{L}\p{N}]['’]?$/u.test(piece)),
      ).length;
  return output.split(span).length === source.split(span).length && touched(output) <= touched(source);
}

async function measureManual(workspace: Workspace, flags: string[]): Promise<string> {
  const { model } = await workspace.train('manual', 'phrase', ['--from', 'en', '--to', 'fr', ...flags]);
  const [sources, references] = await Promise.all(
    ['test.en', 'test.fr'].map((name) => readLines(workspace.data('manual', name))),
  );
  const outputs = (await smt('decode', workspace.data('manual', 'test.en'), '--model', model)).output
    .split('\n')
    .slice(0, -1);
  const spans = sources.flatMap((source, line) =>
    (source.match(CODE_SPAN) ?? []).map((span) => keepsSpan(span, source, outputs[line])),
  );
  return table('Drafts of a manual', [
    ['BLEU', 'Code spans and roles changed'],
    [evaluate(outputs, references).bleu.toFixed(2), among(spans, (isKept) => !isKept)],
  ]);
}

export const trustSuite = (flags: string[] = []): Suite => ({
  sets: ['de', 'ru', 'ja', 'manual'],
  folderOf: (set) => (set === 'manual' ? set : `software/${set}`),
  async run(workspace, sets) {
    const results = new Map<string, Result>();
    for (const set of sets) if (set !== 'manual') results.set(set, await measureCatalog(workspace, set, flags));
    const catalogs = results.size > 0 ? [comparison('Drafts of software catalogs', results, ROWS)] : [];
    return [...catalogs, ...(sets.includes('manual') ? [await measureManual(workspace, flags)] : [])].join('\n\n');
  },
});
