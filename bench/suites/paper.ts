/** The experiments of Brown et al. 1990: Figures 4 to 6, bag translation, and the 1,000-word task of section 6. */

import type { Evaluation } from '../../src/evaluation/evaluate.js';
import { readLines } from '../../src/platform/files/lines.js';
import type { RecoveryReport } from '../../src/statistical/language-model/text-queries.js';
import { tokenizerFor, wordOf } from '../../src/text/tokenizer.js';
import type { WordEntry } from '../../src/translator/inspect.js';
import { smt, smtJson } from '../command.js';
import { percent, table, whole } from '../markdown.js';
import { keystrokesSaved, type Suite, type Workspace } from '../workspace.js';

const WORDS = ['the', 'not', 'hear'];
const TRANSLATIONS_SHOWN = 5;
const FERTILITIES_SHOWN = 3;
const ENGLISH_WORDS = 1000;
const FRENCH_WORDS = 1700;

/** As the paper prints it: `.610`. */
const probability = (value: number): string => value.toFixed(3).replace(/^0/, '');

async function wordTables(model: string): Promise<string> {
  const rows = [['Word', 'Translations', 'Fertilities']];
  for (const word of WORDS) {
    const { entries } = await smtJson<{ entries: WordEntry[] }>('inspect', word, '--model', model);
    const { translations = [], fertilities = [] } = entries.find(({ side }) => side === 'target') ?? {};
    const likeliest = [...fertilities.entries()].sort((a, b) => b[1] - a[1]).slice(0, FERTILITIES_SHOWN);
    rows.push([
      word,
      translations
        .slice(0, TRANSLATIONS_SHOWN)
        .map((translation) => `${translation.word} ${probability(translation.probability)}`)
        .join(', '),
      likeliest.map(([fertility, value]) => `${fertility}: ${probability(value)}`).join(', '),
    ]);
  }
  return table('Translations and fertilities', rows);
}

async function bagTranslation(model: string, text: string): Promise<string> {
  const report = await smtJson<RecoveryReport>('lm', 'unscramble', text, '--model', model, '--evaluate');
  return table('Bag translation', [
    ['', 'smt'],
    ['Sentences', whole(report.sentences)],
    ['Recovered exactly', `${whole(report.recovered)} (${percent(report.recovered, report.sentences)})`],
  ]);
}

type Language = 'fr' | 'en';
type Pair = Record<Language, string>;

async function readPairs(workspace: Workspace, set: string, part: string): Promise<Pair[]> {
  const french = await readLines(workspace.data(set, `${part}.fr`));
  const english = await readLines(workspace.data(set, `${part}.en`));
  if (french.length !== english.length) throw new Error(`${set}: ${part}.fr and ${part}.en differ in length`);
  return french.map((fr, line) => ({ fr, en: english[line] }));
}

/** A test for whether one side of a pair uses only that side's `size` commonest words in `sample`. */
function coverage(sample: Pair[], language: Language, size: number): (pair: Pair) => boolean {
  const wordsOf = (pair: Pair): string[] => tokenizerFor(language).split(pair[language]).map(wordOf);
  const counts = new Map<string, number>();
  for (const pair of sample) for (const word of wordsOf(pair)) counts.set(word, (counts.get(word) ?? 0) + 1);
  const ranked = [...counts].sort((a, b) => b[1] - a[1]);
  const vocabulary = new Set(ranked.slice(0, size).map(([word]) => word));
  return (pair) => wordsOf(pair).every((word) => vocabulary.has(word));
}

async function smallVocabularyTask(workspace: Workspace, set: string): Promise<string> {
  const all = await readPairs(workspace, set, 'train');
  const coversEnglish = coverage(all, 'en', ENGLISH_WORDS);
  const coversFrench = coverage(all.filter(coversEnglish), 'fr', FRENCH_WORDS);
  const isCovered = (pair: Pair): boolean => coversEnglish(pair) && coversFrench(pair);
  const covered = all.filter(isCovered);
  const rest = all.filter((pair) => !isCovered(pair));
  const test = (await readPairs(workspace, set, 'test')).filter(isCovered);
  if (test.length === 0) throw new Error(`${set}: the two vocabularies cover no test pair`);
  const side = (pairs: Pair[], language: Language): string =>
    workspace.write(`text.${language}`, pairs.map((pair) => `${pair[language]}\n`).join(''));

  console.error(`Training: ${set}, the ${whole(ENGLISH_WORDS)}-word task`);
  const model = workspace.path('model');
  await smt(
    ...['train', '--source', side(covered, 'fr'), '--target', side(covered, 'en'), '--model', model],
    // The language model reads the covered pairs anyway, so the rest makes up all the English text, once.
    ...(rest.length > 0 ? ['--lm-text', side(rest, 'en')] : []),
    ...['--engine', 'ibm', '--target-vocabulary', String(ENGLISH_WORDS)],
    ...['--order', '2', '--distortion', 'absolute', '--no-tune'],
  );
  const { output } = await smt('decode', side(test, 'fr'), '--model', model);
  const scores = await smtJson<Evaluation>('eval', workspace.write('out.en', output), '--reference', side(test, 'en'));
  return table(`The ${whole(ENGLISH_WORDS)}-word task`, [
    ['', 'smt'],
    ['Pairs for the translation model', whole(covered.length)],
    ['Sentences for the language model', whole(all.length)],
    ['Test sentences', whole(test.length)],
    ['Exact', `${whole(scores.exact)} (${percent(scores.exact, scores.sentences)})`],
    ['Keystrokes saved', percent(keystrokesSaved(scores), scores.keystrokes.fromScratch)],
  ]);
}

export const paperSuite: Suite = {
  sets: ['hansard'],
  async run(workspace, [set]) {
    const { model } = await workspace.train(set, 'ibm');
    return [
      await wordTables(model),
      await bagTranslation(model, workspace.data(set, 'test.en')),
      await smallVocabularyTask(workspace, set),
    ].join('\n\n');
  },
};
