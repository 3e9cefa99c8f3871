/** The text side of a translation memory: stored translations, and examples as a user is shown them. */

import type { SourceWord } from '../engines/words/source-words.js';
import type { TextModel } from '../engines/words/text-model.js';
import type { Link, MatchedExample } from '../statistical/decoder/sentence-decoder.js';
import { opensSentence } from '../text/casing/cues.js';
import type { Label } from '../text/message/access-keys.js';
import { liftAccessKeys, placeAccessKey } from '../text/message/access-keys.js';
import { liftMarkup } from '../text/message/markup.js';
import type { Message } from '../text/message/message.js';
import { LINE_BREAKS } from '../text/message/message.js';
import { PairCutter } from '../text/message/pair-cutter.js';
import type { TargetWord } from '../text/target-words.js';
import type { Term } from '../text/terms.js';
import type { Tokenizer } from '../text/tokenizer.js';
import { normalizeToken, type Token, tokenizerFor, wordOf } from '../text/tokenizer.js';
import type { MemoryEntry } from './entries.js';
import type { Memory, MemoryMatch } from './memory.js';
import { AS_WRITTEN, IN_OPENING_CASE } from './memory.js';

/** A step from the example's source to the input. */
export interface ExampleEdit {
  operation: 'substitute' | 'delete' | 'insert';
  /** The example's word and the input's, as written; null for the one that is missing. */
  from: string | null;
  to: string | null;
  /** Of `to` in `sourceTokens`, or of the token that a deleted word stood before. */
  position: number;
  cost: number;
}

/** The training pair nearest to a sentence of the input. */
export interface ExampleMatch {
  /** As written. */
  source: string;
  target: string;
  /** The cost of the edits for each word of the input. */
  distance: number;
  edits: ExampleEdit[];
  /** False if the sentence went word for word. */
  used: boolean;
  /** The sentence is `sourceTokens` from the first of these up to the second. */
  span: [start: number, end: number];
}

export interface Recalled {
  example: ExampleMatch;
  text: string;
  /** Without paired tags, and spaced as stored. */
  words: TargetWord[];
}

export interface RecallSettings {
  /** If not, the memory serves only to show the engine's examples. */
  recalls: boolean;
  /** From an engine whose examples are the memory's entries. */
  linksOf?: (example: number) => Link[];
}

/** A line in must be a line out. */
function onOneLine(text: string): string {
  const lines = text.split(LINE_BREAKS);
  return lines.length === 1 ? text : lines.flatMap((line) => line.trim() || []).join(' ');
}

export class LineMemory {
  readonly hasExamples: boolean;
  private readonly languages: TextModel['languages'];
  private readonly cutter: PairCutter;

  constructor(
    private readonly memory: Memory,
    private readonly text: Pick<TextModel, 'languages' | 'conventions'>,
    private readonly settings: RecallSettings,
  ) {
    this.hasExamples = settings.linksOf !== undefined;
    this.languages = text.languages;
    this.cutter = new PairCutter(text.languages);
  }

  learn(entry: MemoryEntry): void {
    this.memory.learn(entry);
  }

  /** A quick test, which most messages fail. */
  mayHold(message: Message, label: Label): boolean {
    return this.settings.recalls && this.memory.recall(message, label.text).length > 0;
  }

  /** The stored translations of a message, which is the tokens in `span`, best first. Each must have all the `terms`. */
  recall(message: Message, label: Label, span: ExampleMatch['span'], terms: Term[], count: number): Recalled[] {
    const found: Recalled[] = [];
    for (const match of this.settings.recalls ? this.memory.recall(message, label.text) : []) {
      if (found.length === count) break;
      // The other engines follow the input's case. With examples, the stored text is what the user asks to see.
      if (match.difference === IN_OPENING_CASE && !this.hasExamples) continue;
      const text = this.adapt(match, message, label);
      if (text === undefined || found.some((other) => other.text === text)) continue;
      const { source, target } = match.entry;
      const tokens = this.plainTokens(liftAccessKeys(source, match.target.text, this.tokenizers)[1].text);
      if (!terms.every((term) => this.hasTerm(tokens, term))) continue;
      const links = this.linksOf(match.index).filter(([position]) => position < span[1] - span[0]);
      found.push({
        example: { source, target, distance: 0, edits: [], used: true, span },
        text,
        words: spacedWords(tokens, links, span[0]),
      });
    }
    return found;
  }

  /** For one sentence of a line, which is written from its `words`, so those must be the whole of it. */
  recallSentence(text: string, span: ExampleMatch['span'], terms: Term[], count: number): Recalled[] {
    return this.recall({ text }, { text }, span, terms, count).filter(
      (recalled) => recalled.words.length === this.tokenizers[1].split(recalled.text).length,
    );
  }

  private get tokenizers(): [Tokenizer, Tokenizer] {
    return [tokenizerFor(this.languages.source), tokenizerFor(this.languages.target)];
  }

  private linksOf(example: number): Link[] {
    return example < 0 ? [] : (this.settings.linksOf?.(example) ?? []);
  }

  /** The stored translation with the message's own access key and margins; nothing if its layout is another. */
  private adapt(
    { difference, entry, target }: MemoryMatch,
    { text, keepsLayout }: Message,
    { key }: Label,
  ): string | undefined {
    if (difference === AS_WRITTEN)
      return keepsLayout || text.search(LINE_BREAKS) >= 0 ? target.text : onOneLine(target.text);
    const linesIn = (some: string): number => some.trim().split('\n').length;
    if (keepsLayout && linesIn(entry.source) !== linesIn(text)) return undefined;
    let core = target.text.trim();
    if (key !== undefined) {
      const appends = target.key?.isAppended ?? this.text.conventions?.appendsAccessKeys ?? false;
      // The translator's own letter was chosen not to clash with the other labels.
      const letter = appends ? key.letter : (target.key ?? key).letter;
      core = placeAccessKey(core, { ...key, letter }, this.tokenizers[1], appends);
    }
    const adapted = text.slice(0, text.length - text.trimStart().length) + core + text.slice(text.trimEnd().length);
    return keepsLayout ? adapted : onOneLine(adapted);
  }

  describe({ index, distance, edits, isUsed }: MatchedExample, piece: SourceWord[]): ExampleMatch {
    const { source, target } = this.memory.entry(index);
    const [tokens] = this.cutter.cut({ source, target });
    const shown: ExampleEdit[] = [];
    let end = piece[0].position;
    for (const { example, input, cost } of edits) {
      const [from, to]: [string?, SourceWord?] = [tokens[example], piece[input]];
      const operation = from === undefined ? 'insert' : to === undefined ? 'delete' : 'substitute';
      if (cost > 0)
        shown.push({ operation, from: from ?? null, to: to?.text ?? null, position: to?.position ?? end, cost });
      if (to !== undefined) end = to.position + to.length;
    }
    return { source, target, distance, edits: shown, used: isUsed, span: [piece[0].position, end] };
  }

  /** Gives back the example's capitals to the translations of words that the input writes as the example does. */
  restoreCase(words: TargetWord[], { index, edits }: MatchedExample, piece: SourceWord[]): void {
    const [sources, targets] = this.cutter.cut(this.memory.entry(index));
    // The capital that opens a sentence belongs to the place, not to the word.
    const isInside = (before: string | undefined): boolean => before !== undefined && !opensSentence(before);
    for (const [from, to] of this.linksOf(index)) {
      const kept: SourceWord | undefined = piece[edits.find(({ example }) => example === from)?.input ?? -1];
      if (kept === undefined || kept.text !== sources[from] || to >= targets.length) continue;
      const text = targets[to];
      const at = words.findIndex(
        (word) => word.origin === 'model' && word.sources.includes(kept.position) && wordOf(word.text) === wordOf(text),
      );
      if (at >= 0 && isInside(words[at - 1]?.text) === isInside(targets[to - 1])) words[at].text = normalizeToken(text);
    }
  }

  private plainTokens(target: string): Token[] {
    return liftMarkup(this.tokenizers[1].tokenize(target), () => this.text.conventions?.copiesEmphasis ?? false).tokens;
  }

  /** A term may gain capitals, as at the start of a sentence, but not lose them. */
  private hasTerm(tokens: Token[], term: Term): boolean {
    const wanted = tokenizerFor(this.languages.target).split(term.target).map(normalizeToken);
    const fits = (word: string, token: Token | undefined): boolean =>
      token !== undefined && (word === normalizeToken(token.text) || word === wordOf(token.text));
    return tokens.some((_, start) => wanted.every((word, at) => fits(word, tokens[start + at])));
  }
}

function spacedWords(tokens: Token[], links: Link[], firstSource: number): TargetWord[] {
  const words = tokens.map(({ text, start }, at): TargetWord => {
    const joins = at === 0 ? {} : { left: tokens[at - 1].end === start };
    return { text, sources: [], joins, origin: 'copy' };
  });
  for (const [source, target] of links) words[target]?.sources.push(firstSource + source);
  return words;
}
