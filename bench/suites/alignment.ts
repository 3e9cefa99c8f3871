/** Word alignment: accuracy and cost, growth with the corpus, and the cleaning of a corpus with swapped targets. */

import { GoldScorer } from '../../src/evaluation/alignment-error.js';
import { hashPair } from '../../src/platform/collections/pair-index.js';
import { readLines } from '../../src/platform/files/lines.js';
import { type Run, smt } from '../command.js';
import { largeCorpus } from '../large-corpus.js';
import { megabytes, percent, table, whole } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';

const SWAPPED_SHARE = 0.05;
const SCORE_HEADINGS = ['Precision', 'Recall', 'AER'];
const COST_HEADINGS = ['Seconds', 'Peak memory (MB)'];

const cost = ({ seconds, peakBytes }: Run): string[] => [seconds.toFixed(1), megabytes(peakBytes)];

function scores(run: Run, gold: string[]): string[] {
  const scorer = new GoldScorer('gold links', gold);
  for (const line of run.output.split('\n', gold.length)) {
    const links = Array.from(line.matchAll(/(\d+)-(\d+)/g), ([, i, j]) => ({ source: Number(i), target: Number(j) }));
    scorer.add(links, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY);
  }
  const { precision, recall, aer } = scorer.finish();
  return [precision, recall, aer].map((rate) => rate.toFixed(2));
}

async function accuracy(workspace: Workspace): Promise<string> {
  const corpus = workspace.data('word-alignment', 'corpus.fr-en');
  const gold = await readLines(workspace.data('word-alignment', 'gold.txt'));
  const rows = [['Method', ...SCORE_HEADINGS, ...COST_HEADINGS]];
  for (const method of ['posterior', 'intersect', 'grow-diag-final-and', 'hierarchical']) {
    console.error(`Aligning: ${method}`);
    const flags = method === 'hierarchical' ? ['--hierarchical'] : ['--symmetrize', method];
    const run = await smt('align', corpus, '--pretokenized', ...flags);
    rows.push([method, ...scores(run, gold), ...cost(run)]);
  }
  return table('Word alignment', rows);
}

async function smallCorpora(workspace: Workspace): Promise<string> {
  const rows = [['Language', ...SCORE_HEADINGS, ...COST_HEADINGS]];
  for (const language of ['cs', 'es', 'hu', 'ru']) {
    console.error(`Aligning: en with ${language}`);
    const gold = await readLines(workspace.data('small-alignment', `${language}.gold`));
    const run = await smt('align', workspace.data('small-alignment', `${language}.txt`), '--pretokenized');
    rows.push([language, ...scores(run, gold), ...cost(run)]);
  }
  return table('Word alignment of small corpora', rows);
}

async function europarl(workspace: Workspace, parts: string[]): Promise<string[][]> {
  const side = async (language: string): Promise<string[]> =>
    (await Promise.all(parts.map((part) => readLines(workspace.data('europarl', `${part}.${language}`))))).flat();
  return [await side('fr'), await side('en')];
}

function corpusFlags(workspace: Workspace, sides: string[][]): string[] {
  const [source, target] = sides.map((lines) => workspace.write('side.txt', `${lines.join('\n')}\n`));
  return ['--source', source, '--target', target];
}

async function scale(workspace: Workspace): Promise<string> {
  const sides = await europarl(workspace, ['train', 'more']);
  const pairs = sides[0].length;
  const tenth = sides.map((lines) => lines.slice(0, Math.ceil(pairs / 10)));
  const all = await largeCorpus(workspace);
  console.error('Aligning: a tenth of europarl, all of it, and all of it within 2G');
  const small = await smt('align', ...corpusFlags(workspace, tenth));
  const large = await smt('align', ...all);
  const limited = await smt('align', ...all, '--memory', '2G');
  const isSame = limited.output === large.output;
  if (!isSame) process.exitCode = 1;
  const growth = (run: Run): string => (run.seconds / small.seconds).toFixed(1);
  return table('Word alignment at scale', [
    ['Pairs', '--memory', ...COST_HEADINGS, 'Times the first row', 'Same links'],
    [whole(tenth[0].length), '', ...cost(small), growth(small), ''],
    [whole(pairs), '', ...cost(large), growth(large), ''],
    [whole(pairs), '2G', ...cost(limited), growth(limited), isSame ? 'yes' : 'NO'],
  ]);
}

async function misaligned(workspace: Workspace): Promise<string> {
  console.error('Cleaning: europarl with swapped targets');
  const [sources, originals] = await europarl(workspace, ['train']);
  const randomRank = (line: number): number => hashPair(hashPair(2006, line), line);
  const chosen = [...sources.keys()]
    .sort((a, b) => randomRank(a) - randomRank(b))
    .slice(0, Math.round(SWAPPED_SHARE * sources.length));
  const targets = [...originals];
  for (const [at, line] of chosen.entries()) targets[line] = originals[chosen[(at + 1) % chosen.length]];
  const run = await smt('corpus', ...corpusFlags(workspace, [sources, targets]), '--drop-misaligned');

  const withoutSpaces = (text: string): string => text.replace(/\s/g, '');
  const kept = new Set(run.output.split('\n').map(withoutSpaces));
  const swapped = new Set(chosen);
  const row = (label: string, lines: number[]): string[] => {
    const removed = lines.filter((line) => !kept.has(withoutSpaces(sources[line] + targets[line]))).length;
    return [label, whole(lines.length), whole(removed), percent(removed, lines.length)];
  };
  const untouched = [...sources.keys()].filter((line) => !swapped.has(line));
  return table(`Dropping misaligned pairs (${run.seconds.toFixed(1)} s)`, [
    ['', 'Pairs', 'Removed', 'Share'],
    row('Swapped', chosen),
    row('The rest', untouched),
  ]);
}

const PARTS: Record<string, { folder: string; run(workspace: Workspace): Promise<string> }> = {
  accuracy: { folder: 'word-alignment', run: accuracy },
  small: { folder: 'small-alignment', run: smallCorpora },
  scale: { folder: 'europarl', run: scale },
  misaligned: { folder: 'europarl', run: misaligned },
};

export const alignmentSuite: Suite = {
  sets: Object.keys(PARTS),
  folderOf: (part: string): string => PARTS[part].folder,
  async run(workspace, parts) {
    const tables: string[] = [];
    for (const part of parts) tables.push(await PARTS[part].run(workspace));
    return tables.join('\n\n');
  },
};
