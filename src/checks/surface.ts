/** What a proofreader sees without reading the language: edges, marks, access keys, tags, code and size. */

import type { Label } from '../text/message/access-keys.js';
import { isTag, placeholderKind } from '../text/message/placeholders.js';
import { STAND_IN } from '../text/message/syntaxes/stand-in.js';
import { IS_UNSPACED } from '../text/tokenizer.js';
import { type Finding, findingOf } from './check.js';

/** A text as written, without its access key, and as tokens. */
export interface Side extends Label {
  written: string;
  tokens: string[];
}

const warning = (kind: Finding['kind'], message: string): Finding[] => [{ kind, severity: 'warning', message }];
const countOf = (pattern: RegExp, text: string): number => text.match(pattern)?.length ?? 0;

/** `has` says of the source and of the translation whether it has something. */
const onlyOne = (kind: Finding['kind'], has: boolean[], what: string): Finding[] =>
  has[0] === has[1] ? [] : warning(kind, `only the ${has[0] ? 'source' : 'translation'} ${what}`);

const UNUSUAL_SPACE = /^\s|\s$|[\t\n]| {2}/;

function checkSpacing({ written: source }: Side, { written: target }: Side): Finding[] {
  if (!UNUSUAL_SPACE.test(source) && !UNUSUAL_SPACE.test(target)) return [];
  // A script without spaces needs none beside what a program joins to it.
  const isWide = (character: string = ''): boolean =>
    IS_UNSPACED.test(character) || /[\u3000-\u303f\uff00-\uffef]/.test(character);
  const isDoubled = /\S {2}\S/.test(target) && !/\s{2}|[\t\n]/.test(source);
  return [
    ...(isWide(target[0])
      ? []
      : onlyOne(
          'spacing',
          [source, target].map((text) => /^[^\S\u00a0\u202f]/.test(text)),
          'begins with a space',
        )),
    ...(isWide(target.at(-1))
      ? []
      : onlyOne(
          'spacing',
          [source, target].map((text) => /\s/.test(text.at(-1) ?? '')),
          'ends with a space',
        )),
    ...(isDoubled ? warning('spacing', 'two spaces in a row') : []),
    ...onlyOne(
      'spacing',
      [source, target].map((text) => text.includes('\t')),
      'has a tab',
    ),
    ...(source.includes('\n\n') || target.includes('\n') || !/[.:]\n./.test(source)
      ? []
      : warning('spacing', 'the line breaks are lost')),
  ];
}

const END_MARKS: [name: string, pattern: RegExp][] = [
  ['an ellipsis', /(?:\.\.\.|[…⋯])$/],
  ['a question mark', /[?？؟;\u037e]$/],
  ['a colon', /[:：]$/],
  ['a full stop or an exclamation mark', /[.。．।۔։።!！]$/],
];
/** Closing tags, quotes and brackets, which may stand on either side of an end mark. */
const CLOSERS = /(?:<\/[\w-]+>|["'’”“»«)）\]」』\s])+$/;

const IS_WORD = /^[\p{L}\p{N}]*$/u;

function checkEndMarks(...sides: Side[]): Finding[] {
  const [last, other] = sides.map(({ text }) => text.slice(-1));
  if (last === other ? /[?!:…]/.test(last) : IS_WORD.test(last + other)) return [];
  const ends = sides.map(({ text }) => text.slice(-12).replace(CLOSERS, ''));
  const marks = ends.map((end) => END_MARKS.findIndex(([, pattern]) => pattern.test(end)));
  if (marks[0] === marks[1]) return [];
  const isStop = (side: number): boolean => marks[side] === END_MARKS.length - 1;
  // A short form ends in a full stop, a remark in brackets may follow one, and Thai has none.
  if (marks[0] < 0 && isStop(1) && (sides[0].tokens.length < 5 || /(?:^|\P{L})\p{L}{1,4}\.$/u.test(ends[1]))) return [];
  if (
    isStop(0) &&
    marks[1] < 0 &&
    (sides[0].tokens.length < 3 || /\betc\.$/.test(ends[0]) || /\p{sc=Thai}|\p{sc=Lao}/u.test(ends[1]))
  )
    return [];
  if (sides.some(({ text }) => /[)）]\s*$/.test(text)) && marks.includes(-1)) return [];
  // A long text is a sentence, whether or not its source closes it.
  if (marks[0] < 0 && (isStop(1) || marks[1] === 1) && sides[0].tokens.length >= 7) return [];
  const side = marks[0] >= 0 ? 0 : 1;
  return warning(
    'punctuation',
    `only the ${side === 0 ? 'source' : 'translation'} ends in ${END_MARKS[marks[side]][0]}`,
  );
}

const BRACKETS = [
  [/[(（]/g, /[)）]/g],
  [/[[［]/g, /[\]］]/g],
];

function checkPairs(source: Side, target: Side): Finding[] {
  if (!/[()（）[\]［］"“”„«»]/.test(target.text)) return [];
  const isUneven = (text: string): boolean =>
    BRACKETS.some(([open, close]) => countOf(open, text) !== countOf(close, text)) ||
    countOf(/["“”„«»]/g, text) % 2 === 1;
  return isUneven(target.text) && !isUneven(source.text)
    ? warning('punctuation', 'a bracket or a quote is not paired')
    : [];
}

function checkAccessKeys(source: Side, target: Side): Finding[] {
  const { marker } = source.key ?? {};
  if (marker === undefined)
    return target.key && !source.written.includes(target.key.marker)
      ? warning('key', 'only the translation has an access key')
      : [];
  const [given, taken] = [source, target].map(({ written }) => written.split(marker).length);
  return taken === given || target.key
    ? []
    : warning('key', taken < given ? 'the access key is lost' : 'more than one access key');
}

/** A tag is known to be one if it is closed or is a file's own code. Others may be words, as in `<none>`. */
function checkTagsKept(source: Side, target: Side): Finding[] {
  if (!source.text.includes('<')) return [];
  const tagsOf = ({ tokens }: Side): string[] =>
    tokens
      .filter((token) => isTag(token) && (token[1] === '/' || token.endsWith('/>')))
      .map((tag) => (STAND_IN.test(tag) ? tag : tag.toLowerCase().replace(/\s.*(?=\/>)/s, '')));
  const [given, taken] = [tagsOf(source), tagsOf(target)];
  const lost = given.filter((tag) => !taken.includes(tag));
  const isBreak = (tag: string): boolean => /^<(?:br|hr|wbr)\b/.test(tag);
  // Another pair may have taken the place of one that is lost.
  const isSwapped = taken.length >= given.length && !lost.some((tag) => STAND_IN.test(tag));
  return findingOf(
    'placeholder',
    'tag lost',
    lost.map((tag) => tag.replace('</', '<')),
    isSwapped || lost.every(isBreak) ? 'warning' : 'error',
  );
}

/** Addresses, paths, options and calls. Other names from a program are too often translated. */
const SURE_CODE = /^(?:\w+:\/\/|www\.|--|[/~]\w*\/|[^@]+@[^@]+\.)|\(\)$/;

function checkCodeKept(source: Side, target: Side): Finding[] {
  if (!/[/@]|--|\(\)|www/.test(source.text)) return [];
  const lost = source.tokens.filter(
    (token) =>
      SURE_CODE.test(token) &&
      placeholderKind(token) === 'code' &&
      !target.written.includes(token.replace(/^(--[\w-]+).*|\/$/, '$1')),
  );
  const inTags = Array.from(source.text.matchAll(/\bhref=["'](\w+:[^"']+)/g), ([, address]) => address);
  return findingOf('placeholder', 'address or code lost', [
    ...lost,
    ...inTags.filter((address) => !target.written.includes(address)),
  ]);
}

/** About how many letters of an alphabet a text is worth. */
const sizeOf = (text: string): number => text.length + 1.5 * countOf(/[\u2e80-\ud7ff]/g, text);
const [MAX_RATIO, SLACK] = [3, 20];

function checkSize(source: Side, target: Side): Finding[] {
  if (target.text.trim() === '')
    return source.text.trim() === '' ? [] : warning('dropped', 'the translation is only spaces');
  if (Math.max(source.text.length, target.text.length) < SLACK) return [];
  const [given, taken] = [sizeOf(source.text), sizeOf(target.text)];
  if (given > MAX_RATIO * taken + SLACK) return warning('length', 'far shorter than the source');
  // gettext's entry for the translators' names has no source to speak of.
  return taken > MAX_RATIO * given + 2 * SLACK && !/^translator.credits$/.test(source.text)
    ? warning('length', 'far longer than the source')
    : [];
}

function checkOpening(source: Side, target: Side): Finding[] {
  const isSentence = /^\p{Lu}\p{Ll}+ .*[.?!]$/su.test(source.text);
  const [first = ''] = target.tokens;
  return isSentence && /^\p{Ll}+$/u.test(first) && !source.text.toLowerCase().includes(first)
    ? warning('punctuation', 'only the source begins with a capital')
    : [];
}

function checkMergeMarks(_: Side, { written }: Side): Finding[] {
  return written.includes('#-#-#-#-#') ? warning('conflict', 'it holds several translations, joined by msgcat') : [];
}

const CHECKS = [
  checkTagsKept,
  checkCodeKept,
  checkAccessKeys,
  checkSpacing,
  checkEndMarks,
  checkPairs,
  checkOpening,
  checkSize,
  checkMergeMarks,
];

export function checkSurface(source: Side, target: Side): Finding[] {
  const findings: Finding[] = [];
  for (const check of CHECKS) for (const finding of check(source, target)) findings.push(finding);
  return findings;
}
