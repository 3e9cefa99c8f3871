/** Makes an `Engine` of a decoder of word ids. It owns tokens, ids, casing and spacing, and goes sentence by sentence. */

import type { Recall } from '../../memory/recall.js';
import { firstDistinct } from '../../platform/collections/combinations.js';
import type { Correction } from '../../platform/store/journal.js';
import type { SentenceDecoder } from '../../statistical/decoder/sentence-decoder.js';
import { languageRules } from '../../text/languages/rules.js';
import type { LiftedMarkup } from '../../text/message/markup.js';
import type { Segment } from '../../text/message/parse.js';
import { pieceEnds } from '../../text/sentences.js';
import { findInflected, firmTerms, type Term } from '../../text/terms.js';
import { type Token, tokenizerFor, wordOf } from '../../text/tokenizer.js';
import type { Guide, Request, Suggestion, Translation } from '../engine.js';
import { type SentenceDraft, SentenceJoiner } from '../sentences.js';
import { type CheckedCandidate, CheckedDecoder } from './checking/checked-decoder.js';
import type { CheckingTables } from './checking/model-help.js';
import { type Coefficients, createEstimator, DEFAULT_COEFFICIENTS } from './confidence/regression.js';
import { Examples } from './examples.js';
import { LearnedText } from './learned-text.js';
import { readWithKey, withoutLearnedKeys } from './older-formats.js';
import { SourceReader, type SourceWord, toSourceSentence } from './source-words.js';
import { Speller } from './speller.js';
import type { TextModel } from './text-model.js';

/** Longer sentences are translated in pieces. */
export const MAX_PIECE_LENGTH = 100;

export interface AdapterOptions extends CheckingTables {
  /** For the sentences of a longer text, and for an engine's examples. */
  recall?: Recall;
  confidence?: Coefficients;
  /** Shared with the decoder. */
  learned?: LearnedText;
}

const HAS_LETTER = /\p{L}/u;

/** The runs of words that are translated one at a time. `read` gets a run of tokens and the position of its first. */
export function cutIntoPieces(
  { tokens, breaks }: LiftedMarkup,
  read: (run: Token[], first: number) => SourceWord[],
): SourceWord[][] {
  const pieces: SourceWord[][] = [];
  for (const [at, last] of breaks.entries()) {
    const first = at === 0 ? 0 : breaks[at - 1];
    const words = read(tokens.slice(first, last), first);
    let start = 0;
    for (const end of pieceEnds(words, MAX_PIECE_LENGTH)) {
      pieces.push(words.slice(start, end));
      start = end;
    }
  }
  return pieces;
}

/** The positions of a piece's tokens in its segment. */
function spanOf(piece: SourceWord[]): [start: number, end: number] {
  const last = piece[piece.length - 1];
  return [piece[0].position, last.position + last.length];
}

export class WordAdapter implements Guide {
  readonly learned: LearnedText;
  private readonly examples: Examples | undefined;
  private readonly reader: SourceReader;
  private readonly decoder: CheckedDecoder;
  private readonly speller: Speller;
  private readonly confidenceOf: (candidate: CheckedCandidate) => number;
  private readonly joiner: SentenceJoiner;

  constructor(
    private readonly text: TextModel,
    private readonly decodeWords: SentenceDecoder,
    readonly partNames: string[],
    options: AdapterOptions = {},
  ) {
    const { recall, confidence = DEFAULT_COEFFICIENTS, learned = new LearnedText(text) } = options;
    this.learned = learned;
    this.examples = recall && new Examples(recall, text.languages);
    this.reader = new SourceReader(learned.source, learned.target, text.conventions);
    this.decoder = new CheckedDecoder(decodeWords, text, learned.target, options);
    this.speller = new Speller(text, learned, this.examples);
    this.confidenceOf = createEstimator(confidence, partNames);
    this.joiner = new SentenceJoiner(text, partNames, recall);
  }

  learn({ alignment }: Correction): void {
    if (alignment === undefined || alignment.links.length === 0) return;
    this.learned.add(alignment);
    this.reader.clear();
  }

  async translate(requests: Request[]): Promise<Translation[][]> {
    return requests.map((request) => this.translateNow(request));
  }

  /** A dictated term can't be inflected, so a flexible one is dictated only if the draft would lack it. */
  translateNow(request: Request): Translation[] {
    const { terms } = request;
    if (terms.size === 0) return this.translateWith(request);
    const drafts = this.translateWith({ ...request, terms: firmTerms(terms) });
    const lacked = [...terms].filter(
      ([, { term, isFlexible }]) =>
        !isFlexible || findInflected(term, drafts[0]?.targetTokens ?? [], tokenizerFor(this.text.languages.target)) < 0,
    );
    return lacked.some(([, { isFlexible }]) => isFlexible)
      ? this.translateWith({ ...request, terms: new Map(lacked) })
      : drafts;
  }

  private translateWith({ segment, terms, prefix = '', count }: Request): Translation[] {
    const pieces = cutIntoPieces(segment, (run, first) => this.reader.read(run, first, terms, this.headOf));
    if (this.text.hasKeyedWords) readWithKey(pieces.flat(), segment, this.learned.source);
    const lists = pieces.map((piece) => {
      const used = piece.flatMap(({ term }) => term ?? []);
      const drafts = this.joiner.stored(segment, { span: spanOf(piece), length: piece.length }, used, count);
      if (drafts.length < count)
        for (const each of this.decode(piece, count)) drafts.push(this.draft(each, piece, segment));
      return drafts;
    });
    const translations = this.joiner.join(segment, lists, count);
    if (this.text.hasKeyedWords)
      for (const each of translations) each.text = withoutLearnedKeys(each.text, segment, this.learned.target);
    return firstDistinct(translations, count).filter(({ text }) => text.startsWith(prefix));
  }

  /** The decoder's own candidates for one sentence, with no checks, for another engine to draw on. */
  suggest({ segment, terms, count }: Request): Suggestion[] {
    const piece = this.read({ segment, terms });
    const candidates = this.decodeWords(toSourceSentence(piece), count);
    return candidates.map((candidate) => {
      const words = this.speller.spell({ ...candidate, source: piece }, segment);
      return { words: this.joiner.spaced(words), score: candidate.score };
    });
  }

  /** The words of a whole segment, as the decoder would get them. */
  read({ segment, terms }: Pick<Request, 'segment' | 'terms'>): SourceWord[] {
    return this.reader.read(segment.tokens, 0, terms, this.headOf);
  }

  private decode(piece: SourceWord[], count: number): CheckedCandidate[] {
    const candidates = this.decoder.translate(piece, count);
    const other = this.reader.withOtherForms(piece, candidates[0].copiedFrom);
    return other === undefined ? candidates : this.decoder.translate(other, count);
  }

  /** The one word of a term that the language model sees: its noun, which says most about what may stand around it. */
  private readonly headOf = ({ target }: Term): number => {
    const language = this.text.languages.target;
    const tokens = tokenizerFor(language)
      .split(target)
      .filter((token) => HAS_LETTER.test(token));
    return this.learned.target.id(wordOf(tokens.at(languageRules(language).endsInHead ? -1 : 0) ?? target));
  };

  private draft(candidate: CheckedCandidate, piece: SourceWord[], segment: Segment): SentenceDraft {
    const { score, features, warnings, example } = candidate;
    return {
      span: spanOf(piece),
      length: piece.length,
      words: this.speller.spell(candidate, segment),
      score,
      parts: features,
      confidence: this.confidenceOf(candidate),
      warnings,
      example: example && this.examples?.describe(example, piece),
    };
  }
}
