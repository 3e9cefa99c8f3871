/** The text side of a translation memory: stored translations, and examples as a user is shown them. */
import type { Link, MatchedExample } from '../decoder/sentence-decoder.js';
import type { Memory } from '../engines/example/memory.js';
import { opensSentence } from '../text/casing/cues.js';
import { liftMarkup } from '../text/markup.js';
import type { TargetWord } from '../text/target-words.js';
import type { Term } from '../text/terms.js';
import { normalizeToken, type Token, tokenizerFor, wordOf } from '../text/tokenizer.js';
import type { SourceWord } from './source-words.js';
import type { TextModel } from './text-model.js';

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

const LINE_BREAK = /[\n\r\v\f\u0085\u2028\u2029]/;

export class LineMemory {
  constructor(
    private readonly memory: Memory,
    private readonly languages: TextModel['languages'],
  ) {}

  /** The stored translations of `text`, which is the tokens in `span`, best first. Each must have all the `terms`. */
  recall(text: string, span: ExampleMatch['span'], terms: Term[], count: number): Recalled[] {
    const found: Recalled[] = [];
    for (const index of this.memory.recall(text)) {
      if (found.length === count) break;
      const { source, target } = this.memory.pair(index);
      if (found.some(({ example }) => example.target === target)) continue;
      const tokens = this.plainTokens(target, 'target');
      if (!terms.every((term) => this.hasTerm(tokens, term))) continue;
      // A line in must be a line out.
      const lines = LINE_BREAK.test(text) ? [target] : target.split(LINE_BREAK);
      found.push({
        example: { source, target, distance: 0, edits: [], used: true, span },
        text: lines.length === 1 ? target : lines.flatMap((line) => line.trim() || []).join(' '),
        words: spacedWords(tokens, this.memory.links(index), span[0]),
      });
    }
    return found;
  }

  describe({ index, distance, edits, isUsed }: MatchedExample, piece: SourceWord[]): ExampleMatch {
    const { source, target } = this.memory.pair(index);
    const tokens = this.plainTokens(source, 'source');
    const shown: ExampleEdit[] = [];
    let end = piece[0].position;
    for (const { example, input, cost } of edits) {
      const [from, to]: [Token?, SourceWord?] = [tokens[example], piece[input]];
      const operation = from === undefined ? 'insert' : to === undefined ? 'delete' : 'substitute';
      if (cost > 0)
        shown.push({ operation, from: from?.text ?? null, to: to?.text ?? null, position: to?.position ?? end, cost });
      if (to !== undefined) end = to.position + to.length;
    }
    return { source, target, distance, edits: shown, used: isUsed, span: [piece[0].position, end] };
  }

  /** Gives back the example's capitals to the translations of words that the input writes as the example does. */
  restoreCase(words: TargetWord[], { index, edits }: MatchedExample, piece: SourceWord[]): void {
    const { source, target } = this.memory.pair(index);
    const [sources, targets] = [this.plainTokens(source, 'source'), this.plainTokens(target, 'target')];
    // The capital that opens a sentence belongs to the place, not to the word.
    const isInside = (tokens: { text: string }[], at: number): boolean => at > 0 && !opensSentence(tokens[at - 1].text);
    for (const [from, to] of this.memory.links(index)) {
      const kept: SourceWord | undefined = piece[edits.find(({ example }) => example === from)?.input ?? -1];
      if (kept === undefined || kept.text !== sources[from]?.text || to >= targets.length) continue;
      const { text } = targets[to];
      const at = words.findIndex(
        (word) => word.origin === 'model' && word.sources.includes(kept.position) && wordOf(word.text) === wordOf(text),
      );
      if (at >= 0 && isInside(words, at) === isInside(targets, to)) words[at].text = normalizeToken(text);
    }
  }

  private plainTokens(text: string, side: 'source' | 'target'): Token[] {
    return liftMarkup(tokenizerFor(this.languages[side]).tokenize(text)).tokens;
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
