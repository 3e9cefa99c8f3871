/** The checks on translations that no engine made. */
import { expect, it } from 'vitest';
import { runChecks } from '../../src/checks/list.js';
import { pairOf } from '../../src/checks/pair.js';
import { parseSegment } from '../../src/text/message/parse.js';
import { TermIndex } from '../../src/text/terms.js';
import { tokenizerFor } from '../../src/text/tokenizer.js';

const TERMS = new TermIndex([{ source: 'credit card', target: 'carte bancaire' }], tokenizerFor('en'));

it.each([
  ['Do not open %s', "N'ouvrez pas %s", []],
  ['Do not open %s', 'Ouvrez %s', ['warning negation']],
  ['Rename %s to %s', 'Renommer %s', ['error placeholder']],
  ['%s has %d', '%2$d pour %1$s', []],
  ['%s has %d', '%d pour %s', ['error placeholder']],
  ['Use --force', 'Forcer', ['warning placeholder']],
  ['Wait 30 days', 'Attendre 60 jours', ['warning number', 'warning number']],
  ['It weighs 10 pounds', 'Il pèse 10 kilos', ['warning number']],
  ['Your credit card', 'Votre carte de crédit', ['warning term']],
  ['Your credit card', 'Votre Carte bancaire', []],
  ['Open "it"', 'Ouvrir « ça', ['warning placeholder']],
])('"%s" as "%s"', (source, target, expected) => {
  const original = parseSegment(source, { tokenizer: tokenizerFor('en') });
  const translation = parseSegment(target, { tokenizer: tokenizerFor('fr') });
  const pair = pairOf(original, translation, { source: 'en', target: 'fr' }, TERMS.findIn(original));
  expect(runChecks(pair).map(({ severity, kind }) => `${severity} ${kind}`)).toEqual(expected);
});
