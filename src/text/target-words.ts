/** The last changes to a translated sentence, which add and remove tokens while each keeps its links. */
import { hasCapital, hasLowerCase, isShouted } from './casing/cues.js';
import type { Joins } from './detokenizer.js';
import type { SoundRule } from './languages/rules.js';
import { type Tokenizer, wordOf } from './tokenizer.js';

export interface TargetWord {
  text: string;
  /** The positions of the source tokens linked to it. */
  sources: number[];
  joins: Joins;
  /** A copy and a term are the user's text, which no rule changes. A term is one word until it is spelled out. */
  origin: 'model' | 'copy' | 'term';
}

/** How many of `beside`, from the term outwards, are the model's own repetition of the term's words on that side. */
function repeatedCount(beside: TargetWord[], edge: string[]): number {
  const repeats = (count: number): boolean =>
    beside.slice(0, count).every(({ text, origin }, at) => origin === 'model' && wordOf(text) === edge[count - 1 - at]);
  const longest = Math.min(beside.length, edge.length);
  for (let count = longest; count > 0; count--) {
    // The whole term again is a repetition only if nothing in the source accounts for it.
    const isAskedFor = count === edge.length && beside.slice(0, count).some(({ sources }) => sources.length > 0);
    if (!isAskedFor && repeats(count)) return count;
  }
  return 0;
}

/** Cuts each term into tokens, spaced as written. It absorbs neighbours that repeat it, as in "the the Hague". */
export function spellOutTerms(words: TargetWord[], tokenizer: Tokenizer): TargetWord[] {
  const result: TargetWord[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word.origin !== 'term') {
      result.push(word);
      continue;
    }
    const tokens = tokenizer.tokenize(word.text);
    const edge = tokens.map(({ text }) => wordOf(text));
    const spelled = tokens.map(({ text, start }, index): TargetWord => {
      const left = index === 0 ? word.joins.left : tokens[index - 1].end === start;
      const right = index === tokens.length - 1 ? word.joins.right : undefined;
      return { text, sources: [...word.sources], joins: { left, right }, origin: 'term' };
    });
    const before = result.splice(result.length - repeatedCount(result.slice(-edge.length).reverse(), edge));
    for (const [index, { text, sources }] of before.entries()) {
      spelled[index].sources.push(...sources);
      if (result.length === 0 && index === 0 && !hasCapital(spelled[0].text)) spelled[0].text = text;
    }
    const after = repeatedCount(words.slice(at + 1, at + 1 + edge.length), edge.toReversed());
    for (const late of spelled.slice(spelled.length - after)) late.sources.push(...words[++at].sources);
    result.push(...spelled);
  }
  return result;
}

/** A symbol may become a plain word, as `&` becomes "and". A name in its place comes from a rare pair's bad link. */
export function restoreSymbols(words: TargetWord[], source: { text: string; position: number }[]): void {
  for (const { text, position } of source) {
    if (!/^[&@\p{Sm}]$/u.test(text)) continue;
    const [word, ...others] = words.filter(({ sources }) => sources.includes(position));
    if (word?.origin === 'model' && others.length === 0 && word.sources.length === 1 && hasCapital(word.text))
      word.text = text;
  }
}

export function indexSoundRules(rules: SoundRule[]): Map<string, SoundRule[]> {
  const index = new Map<string, SoundRule[]>();
  for (const rule of rules) index.set(rule.word, [...(index.get(rule.word) ?? []), rule]);
  return index;
}

/** Gives each word the form that the next one's first sound asks for, in place. */
export function applySoundRules(words: TargetWord[], rules: Map<string, SoundRule[]>): void {
  for (let at = words.length - 2; at >= 0; at--) {
    const candidates = words[at].origin === 'model' ? rules.get(words[at].text.toLowerCase()) : undefined;
    if (candidates === undefined) continue;
    const next = words[at + 1].text.normalize('NFC');
    const previous = words[at - 1]?.origin === 'model' ? words[at - 1].text.toLowerCase() : '';
    const rule = candidates.find(({ before, after = previous }) => after === previous && before.test(next));
    if (rule === undefined) continue;
    const first = rule.after === undefined ? at : at - 1;
    const replaced = words.slice(first, at + 1);
    const { text } = replaced[0];
    const isCapitalized = hasCapital(text);
    const shouts = isShouted(text) || (!hasLowerCase(text) && isShouted(next));
    // Inside a sentence, a capital marks a letter or part of a name: "plan A", "La Ascensión".
    if (isCapitalized && !shouts && words.slice(0, first).some((word) => /[\p{L}\p{N}]/u.test(word.text))) continue;
    const capitals = shouts ? rule.becomes.length : +isCapitalized;
    const forms = (rule.becomes.slice(0, capitals).toUpperCase() + rule.becomes.slice(capitals)).split(' ');
    const sources = replaced.flatMap((word) => word.sources);
    words.splice(
      first,
      replaced.length,
      ...forms.map((form): TargetWord => ({ text: form, sources, joins: {}, origin: 'model' })),
    );
    at = first;
  }
}
