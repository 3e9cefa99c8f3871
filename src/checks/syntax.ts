/** What would break the program that shows a translation. It looks at whole messages, and is sure of what it finds. */

import { matchCopies } from '../text/message/copy-links.js';
import { fitsFormat } from '../text/message/formats.js';
import { cutMessage } from '../text/message/layout.js';
import type { Message } from '../text/message/message.js';
import { isNamed, placeholderKind, syntaxOf } from '../text/message/placeholders.js';
import { mask } from '../text/message/syntaxes/mask.js';
import type { Tokenizer } from '../text/tokenizer.js';
import { type Finding, findingOf } from './check.js';

const CONTROL = /[^\P{Cc}\t\n\r]/gu;
const MAY_HAVE_VALUE = /[%{$<#[]/;
/** `:name` and `@name` are too often words, and `{key=value}` is an example. */
const NO_VALUE = /^(?:%%$|[:@]|\{\w+=[^}])/;
/** Its width, its precision and a unit after it are the translator's to change. */
const NUMBER_CODE = /^%(\d+\$)?[-+0]?\d*(?:\.\d+)?(l*)([dif])(?:[a-z]{1,3})?$/;
const TAG = /<(\/?)([a-zA-Z][\w:.-]*)(?:\s[^<>]*)?(?<!\/)>/g;
/** The name of an ICU argument, with or without a choice. */
const ARGUMENT = /(?<!(?:\b(?:zero|one|two|few|many|other)|=\d+)\s*)\{\s*([\w.]+)\s*[,}]/g;
const HAS_CHOICE = /\{\s*[\w.]+\s*,\s*(?:plural|select|selectordinal|choice)\s*,/;

const error = (kind: Finding['kind'], message: string): Finding => ({ kind, severity: 'error', message });

/** The names of the tags that do not open and close in order, among those that `closed` names. */
function unbalancedTags(text: string, closed: Set<string>): string[] {
  const open: string[] = [];
  for (const [, slash, name] of text.matchAll(TAG)) {
    if (!closed.has(name)) continue;
    if (slash === '') open.push(name);
    else if (open.pop() !== name) return [name];
  }
  return open;
}

function checkTags(source: string, target: string): Finding[] {
  if (!source.includes('</')) return [];
  const closed = new Set([...`${source}${target}`.matchAll(TAG)].flatMap(([, slash, name]) => (slash ? name : [])));
  if (unbalancedTags(source, closed).length > 0) return [];
  return findingOf(
    'placeholder',
    'tag not closed in order',
    unbalancedTags(target, closed).map((name) => `<${name}>`),
    'error',
  );
}

function checkChoices(message: Message, target: string, tokenizer: Tokenizer): Finding[] {
  if (cutMessage(message, tokenizer).isMalformed) return [];
  if (cutMessage({ ...message, text: target }, tokenizer).isMalformed)
    return [error('syntax', 'the ICU message is not well formed')];
  // A branch of one word looks like an argument, so only the names of choices and the source's own names are sure.
  const namesOf = (text: string): string[] =>
    Array.from(text.matchAll(ARGUMENT)).flatMap((found) =>
      found[0].endsWith(',') || !/\bselect\b/.test(text) ? found[1] : [],
    );
  const [given, taken] = [namesOf(message.text), namesOf(target)];
  return findingOf(
    'placeholder',
    'argument that the source lacks',
    taken.filter((name) => !given.includes(name)),
    'error',
  );
}

/** A plural form may leave out its number, and take that of the other original. */
function checkValues(
  { text, plural, needsNumber }: Message,
  target: string,
  tokenizers: [Tokenizer, Tokenizer],
): Finding[] {
  const valuesOf = (own: string, side: 0 | 1): string[] =>
    MAY_HAVE_VALUE.test(own)
      ? tokenizers[side]
          .split(own)
          .filter((token) => placeholderKind(token) === 'value' && !NO_VALUE.test(token))
          .map((token) => token.replace(NUMBER_CODE, '%$1$2$3'))
      : [];
  const taken = valuesOf(target, 1);
  const [given] = [text, ...(plural ? [needsNumber ? text : plural.singular, plural.plural] : [])]
    .map((own) => valuesOf(own, 0))
    .sort((a, b) => Math.abs(a.length - taken.length) - Math.abs(b.length - taken.length));
  // A date's format is the translator's to choose.
  if (isDateFormat(given) || (given.length === 0 && taken.every((value) => isDateFormat([value]) || value === '%a')))
    return [];
  const origins = matchCopies(given, taken);
  const isNumeric = (value: string): boolean => syntaxOf(value).numeric?.test(value) ?? false;
  const isRepeat = (value: string, others: string[]): boolean => isNamed(value) && others.includes(value);
  const missing = given.filter((value, at) => !origins.includes(at) && !isRepeat(value, taken));
  const isNumber = (value: string): boolean =>
    isNumeric(value) || (isNamed(value) && (given.length === 1 || /count|num|\bn\b/i.test(value)));
  const lost = missing.filter((value) => !(plural && !needsNumber && isNumber(value)));
  // Words in braces may look like a placeholder once they are translated.
  const hasPlainBraces = text.includes('{') && !given.some((value) => value.includes('{'));
  const added = taken.filter(
    (value, at) => origins[at] < 0 && !isRepeat(value, given) && !(hasPlainBraces && value[0] === '{'),
  );
  const order = origins.filter((origin, at) => origin >= 0 && !isNamed(taken[at]) && syntaxOf(taken[at]) !== mask);
  const moved = order
    .filter((origin, at) => order[at - 1] > origin || order[at + 1] < origin)
    .map((origin) => given[origin]);
  return [
    ...findingOf('placeholder', 'placeholder lost', lost, 'error'),
    ...findingOf('placeholder', 'placeholder that the source lacks', added, 'error'),
    ...findingOf('placeholder', 'placeholders in another order', moved, 'error'),
  ];
}

/** Whether any is a code that `strftime` has and `printf` lacks. */
const isDateFormat = (values: string[]): boolean =>
  values.some((value) => /%[-_0^]?[ABDHIMRTYZbkmy](?![a-zA-Z])/.test(value));

export function checkSyntax(message: Message, target: string, tokenizers: [Tokenizer, Tokenizer]): Finding[] {
  const { text, format, plural } = message;
  const controls = (target.match(CONTROL) ?? []).filter((character) => !text.includes(character));
  const codes = controls.map((character) => `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`);
  const findings = [...findingOf('syntax', 'control character', codes, 'error'), ...checkTags(text, target)];
  if (HAS_CHOICE.test(text) || HAS_CHOICE.test(target))
    return [...findings, ...checkChoices(message, target, tokenizers[1])];
  if (format === undefined) return [...findings, ...checkValues(message, target, tokenizers)];
  const originals = plural ? [plural.plural, ...(message.needsNumber ? [] : [plural.singular])] : [text];
  if (
    format === 'none' ||
    originals.some((original) => fitsFormat(format, original, target, plural !== undefined && !message.needsNumber))
  )
    return findings;
  const named = checkValues(message, target, tokenizers);
  return [
    ...findings,
    ...(named.length > 0 ? named : [error('placeholder', `it does not take the source's ${format}-format arguments`)]),
  ];
}
