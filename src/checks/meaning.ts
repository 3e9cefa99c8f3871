/** The faults of a fluent translation: words that are reversed, added, repeated or left in the source's language. */

import { isPlaceholder } from '../text/message/placeholders.js';
import { type CheckedPair, type Finding, findingOf, quoted } from './check.js';

const IS_LOWER_CASE_WORD = /^\p{Ll}{2,}$/u;
/** Fewer words could be names, or the same in both languages. */
const [MIN_COPIED_WORDS, MIN_COPIED_SHARE] = [3, 0.7];
const MIN_REPEATED_LETTERS = 4;
const MAX_REPEATED_RUN = 6;
const STUTTER = /(\p{L}{1,6})\1{4}/u;
/** The same for any characters, which is far quicker to rule out. */
const MAY_STUTTER = /(.{1,6})\1{4}/;

/** Finds common words that stand for one another though the lexicon never pairs them, as "true" and "falsch". */
export function checkSubstitutions({ source, target, links = [], model }: CheckedPair): Finding[] {
  if (!model?.support) return [];
  const { support } = model;
  const swaps = links.filter(
    ([from, to]) => support.source[from] === 'unsupported' && support.target[to] === 'unsupported',
  );
  const added = target.filter((_, at) => support.target[at] === 'unsupported' && !links.some((link) => link[1] === at));
  const describe = ([from, to]: [number, number]): Finding => ({
    kind: 'meaning',
    severity: 'warning',
    message: `${quoted([target[to]])} is no known translation of ${quoted([source[from].text])}`,
  });
  return [...swaps.map(describe), ...findingOf('meaning', 'nothing in the source for', added)];
}

/** Finds a translation that is wholly or partly still in the source's language. */
export function checkCopies({ source, target, model }: CheckedPair): Finding[] {
  // An engine that translates from the lexicon copies only unknown words, which another check names.
  if (model && !model.support) return [];
  const words = source.filter(({ text, term }) => term === undefined && IS_LOWER_CASE_WORD.test(text));
  const same = words.filter(({ text }) => target.includes(text));
  const isCopy = same.length >= Math.max(MIN_COPIED_WORDS, MIN_COPIED_SHARE * words.length);
  const copied = isCopy ? same : source.filter((_, at) => model?.support?.source[at] === 'copied');
  return findingOf(
    'untranslated',
    'left untranslated',
    copied.map(({ text }) => text),
  );
}

/** The runs of words that come twice in a row, and the words with letters that come five times so. */
function repeatedRuns(texts: string[]): string[] {
  const runs = texts.filter((text) => text.length > MAX_REPEATED_RUN && MAY_STUTTER.test(text) && STUTTER.test(text));
  for (let at = 1; at < texts.length; at++) {
    for (let length = 1; length <= Math.min(at, MAX_REPEATED_RUN); length++) {
      if (texts[at] !== texts[at - length]) continue;
      const run = texts.slice(at, at + length);
      const letters = run
        .filter((text) => !isPlaceholder(text))
        .join('')
        .replace(/\P{L}/gu, '').length;
      if (
        letters >= MIN_REPEATED_LETTERS &&
        run.length === length &&
        run.every((text, step) => text === texts[at - length + step])
      )
        runs.push(run.join(' '));
    }
  }
  return runs;
}

export function checkRepeatedTokens(source: string[], target: string[]): Finding[] {
  const runs = repeatedRuns(target);
  const isAskedFor = runs.length === 0 || repeatedRuns(source.map((text) => text.toLowerCase())).length > 0;
  return isAskedFor ? [] : findingOf('repeat', 'repeated', runs.slice(0, 1));
}

export const checkRepeats = ({ source, target }: CheckedPair): Finding[] =>
  checkRepeatedTokens(
    source.map(({ text }) => text),
    target,
  );
