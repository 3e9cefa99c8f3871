/** Finds the stored translations of a message. */

import type { Languages } from '../corpus/training-corpus.js';
import { hasCapital, hasLowerCase, isShouted } from '../text/casing/cues.js';
import type { Label } from '../text/message/access-keys.js';
import { liftAccessKeys } from '../text/message/access-keys.js';
import type { Message } from '../text/message/message.js';
import { isPlaceholder } from '../text/message/placeholders.js';
import type { Tokenizer } from '../text/tokenizer.js';
import { normalizeToken, tokenizerFor, wordOf } from '../text/tokenizer.js';
import type { MemoryEntry } from './entries.js';
import { halfHashes } from './neighbours.js';
import type { MemoryTables } from './packed.js';
import { entriesWith, entryAt, looseHash } from './packed.js';
import { respell } from './respelling.js';

/** How a stored source differs from the one asked for. Spacing includes the access key, and case includes both. */
export const [AS_WRITTEN, IN_SPACING, IN_CASE, IN_OPENING_CASE] = [0, 1, 2, 3];

export interface MemoryMatch {
  /** Negative for a learned entry, and lower for a later one. */
  index: number;
  entry: MemoryEntry;
  difference: number;
  /** Set if the entry was stored with other placeholders, and has been given the message's. */
  isRespelled?: boolean;
  /** The form asked for. As stored if the source is `AS_WRITTEN`, and otherwise without its access key. */
  target: Label;
}

/** `%s` is not `%S`, nor is one address another in capitals. */
const folded = (token: string): string => (isPlaceholder(token) ? token : wordOf(token));
const openingCase = (text: string): string => `${hasCapital(/\p{L}/u.exec(text)?.[0] ?? '')} ${hasLowerCase(text)}`;

/** For each half of a text. It bounds the time where many open alike. */
const MAX_NEIGHBOURS = 20;
/** An engine trained on more pairs does as well as a repaired match, unless a number or a name is to be changed. */
const MAX_SMALL_MEMORY = 100_000;
const NUMBER_OR_NAME = /\d|\s\p{Lu}/u;

export class Memory {
  private readonly tokenizers: [Tokenizer, Tokenizer];
  private readonly learned: MemoryEntry[] = [];
  private readonly learnedByHash = { whole: new Map<number, number[]>(), halves: new Map<number, number[]>() };

  constructor(
    private readonly tables: MemoryTables | undefined,
    languages: Languages,
  ) {
    this.tokenizers = [tokenizerFor(languages.source), tokenizerFor(languages.target)];
  }

  entry(index: number): MemoryEntry {
    return index < 0 || this.tables === undefined ? this.learned[~index] : entryAt(this.tables, index);
  }

  learn(entry: MemoryEntry): void {
    const index = ~(this.learned.push(entry) - 1);
    const wholes = [entry.source, entry.plural?.singular ?? entry.source].map(looseHash);
    for (const [kind, hashes] of [
      ['whole', wholes],
      ['halves', halfHashes(entry.source)],
    ] as const) {
      const byHash = this.learnedByHash[kind];
      for (const hash of new Set(hashes)) if (byHash.get(hash)?.push(index) === undefined) byHash.set(hash, [index]);
    }
  }

  /** Entries that may differ from a text in its numbers and one more word: corrections first, and the latest of those. */
  neighbours(text: string): MemoryEntry[] {
    const onlyLearned = (this.tables?.counts.length ?? 0) > MAX_SMALL_MEMORY && !NUMBER_OR_NAME.test(text);
    const found = halfHashes(text).flatMap((hash) =>
      (onlyLearned ? (this.learnedByHash.halves.get(hash) ?? []) : this.entriesWith('halves', hash)).slice(
        -MAX_NEIGHBOURS,
      ),
    );
    return [...new Set(found)].sort((a, b) => a - b).map((index) => this.entry(index));
  }

  private entriesWith(kind: 'whole' | 'halves', hash: number): number[] {
    const stored = this.tables === undefined ? [] : entriesWith(this.tables[kind], hash);
    return this.learned.length === 0 ? stored : stored.concat(this.learnedByHash[kind].get(hash) ?? []);
  }

  private entriesLike(text: string): number[] {
    return this.entriesWith('whole', looseHash(text));
  }

  /**
   * `label` is the message's text without its access key. The order is: those with the message's own placeholders,
   * corrections, the smallest difference, the same context, the latest learned, the newest by date, an access key like the message, the commonest.
   */
  recall(message: Message, label: string): MemoryMatch[] {
    const matches = message.plural ? this.pluralMatches(message.plural) : [];
    if (matches.length === 0)
      matches.push(...this.entriesLike(label).flatMap((index) => this.matchAnySpelling(index, message, label) ?? []));
    const votes = new Map<string, number>();
    const voteOf = ({ difference, entry, target }: MemoryMatch): string =>
      `${difference}${+(entry.context === message.context)}${target.text}`;
    for (const match of matches) votes.set(voteOf(match), (votes.get(voteOf(match)) ?? 0) + match.entry.count);
    const lacksKey = ({ entry }: MemoryMatch): boolean => label !== message.text && !/[_&~]/.test(entry.target);
    const corrects = ({ index, difference, entry }: MemoryMatch): boolean =>
      index < 0 && difference <= IN_SPACING && (entry.context ?? message.context) === message.context;
    const dated = matches.map(({ entry }) => entry).filter(({ date }) => date !== undefined);
    const isOutdated = ({ entry: { source, context, date = Infinity } }: MemoryMatch): boolean =>
      dated.some((other) => other.source === source && other.context === context && (other.date as number) > date);
    return matches.sort(
      (a, b) =>
        +!!a.isRespelled - +!!b.isRespelled ||
        +corrects(b) - +corrects(a) ||
        a.difference - b.difference ||
        +(b.entry.context === message.context) - +(a.entry.context === message.context) ||
        Math.min(a.index, 0) - Math.min(b.index, 0) ||
        +isOutdated(a) - +isOutdated(b) ||
        +lacksKey(a) - +lacksKey(b) ||
        (votes.get(voteOf(b)) as number) - (votes.get(voteOf(a)) as number),
    );
  }

  /** The forms are kept with the singular's pair, or with the plural's in a language that has one form. */
  private pluralMatches({ singular, plural, form, forms }: NonNullable<Message['plural']>): MemoryMatch[] {
    return this.entriesLike(forms === 1 ? plural : singular).flatMap((index) => {
      const entry = this.entry(index);
      const stored = entry.plural;
      if (
        stored?.singular !== singular ||
        stored.plural !== plural ||
        stored.forms.length !== forms ||
        stored.forms[form] === ''
      )
        return [];
      return [{ index, entry, difference: AS_WRITTEN, target: { text: stored.forms[form] } }];
    });
  }

  private matchAnySpelling(index: number, { text, format }: Message, label: string): MemoryMatch | undefined {
    const entry = this.entry(index);
    const found = this.match(index, entry, text, label);
    const respelled = found || format === 'none' ? undefined : respell(entry, text);
    const other = respelled && this.match(index, respelled, text, label);
    return other ? { ...other, isRespelled: true } : found;
  }

  private match(index: number, entry: MemoryEntry, text: string, label: string): MemoryMatch | undefined {
    if (entry.source === text) return { index, entry, difference: AS_WRITTEN, target: { text: entry.target } };
    const [source, target] = liftAccessKeys(entry.source, entry.target, this.tokenizers);
    const [stored, tokens] = [this.tokenizers[0].split(source.text), this.tokenizers[0].split(label)];
    const agrees = (form: (token: string) => string): boolean =>
      stored.length === tokens.length && stored.every((token, at) => form(token) === form(tokens[at]));
    if (agrees(normalizeToken)) return { index, entry, difference: IN_SPACING, target };
    // Case matters in what the translation repeats, as with mW and MW, and a source in capitals has one in capitals.
    const repeated = new Set(this.tokenizers[1].split(target.text));
    const caseIsFree =
      hasLowerCase(source.text) && stored.every((token, at) => token === tokens[at] || !repeated.has(token));
    if (!caseIsFree || !agrees(folded)) return undefined;
    // "US" is not "us".
    const opensAlike =
      openingCase(source.text) === openingCase(label) &&
      stored.every((token, at) => isShouted(token) === isShouted(tokens[at]));
    return { index, entry, difference: opensAlike ? IN_CASE : IN_OPENING_CASE, target };
  }
}
