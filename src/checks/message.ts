/** Checks a person's translation of a whole message. */

import type { Languages } from '../corpus/training-corpus.js';
import type { Pair } from '../formats/pair.js';
import { liftAccessKeys } from '../text/message/access-keys.js';
import type { Message } from '../text/message/message.js';
import { parseSegment } from '../text/message/parse.js';
import type { TermIndex } from '../text/terms.js';
import { type Tokenizer, tokenizerFor } from '../text/tokenizer.js';
import type { CheckedPair, Finding } from './check.js';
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

export function readPair(source: string, target: string, languages: Languages, terms?: TermIndex): CheckedPair {
  const tokenizers = tokenizersOf(languages);
  const [original, translation] = liftAccessKeys(source, target, tokenizers).map(({ text }, side) =>
    parseSegment(text, { tokenizer: tokenizers[side] }),
  );
  return pairOf(original, translation, languages, terms?.findIn(original));
}

export function checkWords({ plural }: Message, pair: CheckedPair): Finding[] {
  // A plural form may spell its number out.
  const findings = CHECKS.flatMap((check) => (plural && check === checkNumbers ? [] : check(pair)));
  return findings.filter(({ message }) => !message.startsWith('numbers in another order'));
}

/** What a translation must pass to be learned or recalled. Errors come first. `terms` are in the source language. */
export const checkMessage = (message: Message, target: string, languages: Languages, terms?: TermIndex): Finding[] => [
  ...checkSyntax(message, target, tokenizersOf(languages)),
  ...checkWords(message, readPair(message.text, target, languages, terms)),
];

/** Each form of a corpus's pair, as a message with its translation. */
export function formsOfPair({ source, target, context, plural, format, isPluralForm }: Pair): [Message, string][] {
  const originals = plural ?? (isPluralForm ? { singular: source, plural: source, forms: [target] } : undefined);
  return (originals?.forms ?? [target]).map((text, form, { length }) => [
    { text: source, context, format, plural: originals && { ...originals, form, forms: length } },
    text,
  ]);
}

export function checkPair(pair: Pair, languages: Languages, terms?: TermIndex): Finding[] {
  const findings = formsOfPair(pair).flatMap(([message, text]) =>
    text === '' ? [] : checkMessage(message, text, languages, terms),
  );
  return findings.sort((a, b) => +(b.severity === 'error') - +(a.severity === 'error'));
}
