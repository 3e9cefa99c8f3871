/** Checks a person's translation of a whole message. */

import type { Languages } from '../corpus/training-corpus.js';
import type { Pair } from '../formats/pair.js';
import { liftAccessKeys } from '../text/message/access-keys.js';
import type { Message } from '../text/message/message.js';
import { parseSegment } from '../text/message/parse.js';
import type { TermIndex } from '../text/terms.js';
import { type Tokenizer, tokenizerFor } from '../text/tokenizer.js';
import type { Finding } from './check.js';
import { checkNegation } from './negation.js';
import { checkNumbers } from './numbers.js';
import { pairOf } from './pair.js';
import { checkSyntax } from './syntax.js';
import { checkTerms } from './words.js';

export const tokenizersOf = ({ source, target }: Languages): [Tokenizer, Tokenizer] => [
  tokenizerFor(source),
  tokenizerFor(target),
];

/** People reword more freely than engines, so these are the checks that seldom accuse them wrongly. */
const CHECKS = [checkNegation, checkNumbers, checkTerms];

/** Errors come first. `terms` are in the source language. */
export function checkMessage(message: Message, target: string, languages: Languages, terms?: TermIndex): Finding[] {
  const tokenizers = tokenizersOf(languages);
  const [source, translation] = liftAccessKeys(message.text, target, tokenizers).map(({ text }, side) =>
    parseSegment(text, { tokenizer: tokenizers[side] }),
  );
  const pair = pairOf(source, translation, languages, terms?.findIn(source));
  // A plural form may spell its number out.
  const findings = CHECKS.flatMap((check) => (message.plural && check === checkNumbers ? [] : check(pair)));
  return [
    ...checkSyntax(message, target, tokenizers),
    ...findings.filter(({ message }) => !message.startsWith('numbers in another order')),
  ];
}

/** The same for a pair of a corpus, with each of its plural forms. */
export function checkPair(
  { source, target, plural, format, isPluralForm }: Pair,
  languages: Languages,
  terms?: TermIndex,
): Finding[] {
  const originals = plural ?? (isPluralForm ? { singular: source, plural: source, forms: [target] } : undefined);
  const findings = (originals?.forms ?? [target]).flatMap((text, form, { length }) => {
    const message = { text: source, format, plural: originals && { ...originals, form, forms: length } };
    return text === '' ? [] : checkMessage(message, text, languages, terms);
  });
  return findings.sort((a, b) => +(b.severity === 'error') - +(a.severity === 'error'));
}
