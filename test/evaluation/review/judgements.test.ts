import { expect, it } from 'vitest';
import { toComparison } from '../../../src/evaluation/comparison.js';
import { applyJudgements, openSentences, summarizeJudgements } from '../../../src/evaluation/review/judgements.js';

const against = (outputs: string[]) => outputs.map((output) => toComparison(output, 'I run.', ['I jog.']));
const typed = (output: string, category: string, more = {}) => ({
  file: 'sheet.csv',
  line: 2,
  reference: 'I run.',
  output,
  category,
  correction: '',
  ...more,
});

it('counts the categories and the keystrokes, and leaves the rest unjudged', () => {
  const outputs = ['I run.', 'I jog.', 'I am running.', 'I race.', 'I ran.', 'I runs.', 'I run', 'I run'];
  const { sentences, unused } = applyJudgements(against(outputs), undefined, [
    typed('I runs.', 'ungrammatical'),
    typed(' I  am running.', ' Alternate'),
    typed('I race.', 'different', { correction: 'I race on.' }),
    typed('I ran.', 'WRONG'),
    typed('I jog.', 'wrong'),
    typed('I run', ''),
    typed('I swim.', 'wrong'),
  ]);
  expect(sentences.map(({ keystrokes }) => keystrokes)).toEqual([0, 0, 0, 3, 2, 1, 1, 1]);
  expect(summarizeJudgements(sentences)).toEqual({
    exact: 1,
    alternate: 2,
    different: 1,
    wrong: 1,
    ungrammatical: 1,
    unjudged: 2,
    reasonable: 50,
    corrections: { sentences: 1, keystrokes: 3 },
    keystrokes: { repair: 8, fromScratch: 48 },
  });
  expect(openSentences(sentences).map(({ line }) => line)).toEqual([7]);
  expect(unused.map(({ output }) => output)).toEqual(['I swim.']);
});

it.each(['wrnog', 'w', '4', 'unjudged', 'exact'])('refuses the category %s', (category) => {
  expect(() => applyJudgements([], undefined, [typed('I ran.', category)])).toThrow(/^sheet.csv: line 2: /);
});

it('refuses judgements that disagree, unless their sources tell them apart', () => {
  const comparisons = against(['I ran.', 'I ran.']);
  const rows = [typed('I ran.', 'wrong', { source: 'a' }), typed('I ran.', 'different', { source: 'b', line: 5 })];
  expect(() => applyJudgements(comparisons, undefined, rows)).toThrow(/line 5: .* line 2 of sheet.csv .*--source/);
  const { sentences } = applyJudgements(comparisons, ['b', 'a'], rows);
  expect(sentences.map(({ category }) => category)).toEqual(['different', 'wrong']);
});
