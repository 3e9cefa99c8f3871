/** Makes an `Engine` of a decoder of word ids. It owns tokens, ids, casing and spacing, and goes sentence by sentence. */

import { toWarning } from '../../checks/check.js';
import { checkTagPairs } from '../../checks/placeholders.js';
import { type ExampleMatch, type Recall, type Recalled, storedExample } from '../../memory/recall.js';
import { bestCombinations, firstDistinct } from '../../platform/collections/combinations.js';
import type { Correction } from '../../platform/store/journal.js';
import type { SentenceDecoder } from '../../statistical/decoder/sentence-decoder.js';
import { createDetokenizer, type Detokenizer } from '../../text/detokenizer.js';
import { languageRules } from '../../text/languages/rules.js';
import type { Link } from '../../text/link.js';
import { hasTagWithin, type LiftedMarkup, placeMarkup } from '../../text/message/markup.js';
import type { Warning } from '../../text/message/message.js';
import type { Segment } from '../../text/message/parse.js';
import { pieceEnds } from '../../text/sentences.js';
import type { TargetWord } from '../../text/target-words.js';
import type { Term } from '../../text/terms.js';
import { type Token, tokenizerFor, wordOf } from '../../text/tokenizer.js';
import type { Engine, Request, Translation } from '../engine.js';
import { type CheckedCandidate, CheckedDecoder } from './checking/checked-decoder.js';
import type { CheckingTables } from './checking/model-help.js';
import { type Coefficients, createEstimator, DEFAULT_COEFFICIENTS } from './confidence/regression.js';
import { Examples } from './examples.js';
import { LearnedText } from './learned-text.js';
import { readWithKey, withoutLearnedKeys } from './older-formats.js';
import { SourceReader, type SourceWord } from './source-words.js';
import { Speller } from './speller.js';
import type { TextModel } from './text-model.js';

/** Longer sentences are translated in pieces. */
export const MAX_PIECE_LENGTH = 100;

/** One translation of a piece: the decoder's, or a stored one. */
interface Choice {
  piece: SourceWord[];
  candidate: CheckedCandidate | Recalled;
  score: number;
}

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

/** The words of a stored sentence, spaced as stored. */
function storedWords({ tokens, links }: Recalled, [first, end]: [number, number]): TargetWord[] {
  const words = tokens.map(({ text, start }, at): TargetWord => {
    const joins = at === 0 ? {} : { left: tokens[at - 1].end === start };
    return { text, sources: [], joins, origin: 'copy' };
  });
  for (const [source, target] of links) if (first + source < end) words[target]?.sources.push(first + source);
  return words;
}

export class WordAdapter implements Engine {
  readonly learned: LearnedText;
  private readonly recall: Recall | undefined;
  private readonly examples: Examples | undefined;
  private readonly reader: SourceReader;
  private readonly decoder: CheckedDecoder;
  private readonly speller: Speller;
  private readonly confidenceOf: (candidate: CheckedCandidate) => number;
  private readonly detokenize: Detokenizer;

  constructor(
    private readonly text: TextModel,
    decode: SentenceDecoder,
    readonly partNames: string[],
    options: AdapterOptions = {},
  ) {
    const { recall, confidence = DEFAULT_COEFFICIENTS, learned = new LearnedText(text) } = options;
    this.learned = learned;
    this.recall = recall;
    this.examples = recall && new Examples(recall, text.languages);
    this.reader = new SourceReader(learned.source, learned.target, text.conventions);
    this.decoder = new CheckedDecoder(decode, text, learned.target, options);
    this.speller = new Speller(text, learned, this.examples);
    this.confidenceOf = createEstimator(confidence, partNames);
    this.detokenize = createDetokenizer(text.languages.target, text.spacing);
  }

  learn({ alignment }: Correction): void {
    if (alignment === undefined || alignment.links.length === 0) return;
    this.learned.add(alignment);
    this.reader.clear();
  }

  async translate(requests: Request[]): Promise<Translation[][]> {
    return requests.map((request) => this.translateNow(request));
  }

  translateNow({ segment, terms, prefix = '', count }: Request): Translation[] {
    const pieces = cutIntoPieces(segment, (run, first) => this.reader.read(run, first, terms, this.headOf));
    if (this.text.hasKeyedWords) readWithKey(pieces.flat(), segment, this.learned.source);
    const lists = pieces.map((piece) => {
      const candidates: Choice['candidate'][] =
        pieces.length > 1 || segment.elements.length > 0 ? this.recallPiece(piece, segment, count) : [];
      if (candidates.length < count) candidates.push(...this.decode(piece, count));
      return candidates.map((candidate) => ({ piece, candidate, score: 'score' in candidate ? candidate.score : 0 }));
    });
    const translations = bestCombinations(lists, count).map((chosen) => this.write(chosen, segment));
    return firstDistinct(translations, count).filter(({ text }) => text.startsWith(prefix));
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

  /** A stored sentence is written from its tokens, so those must be the whole of it. */
  private recallPiece(piece: SourceWord[], segment: Segment, count: number): Recalled[] {
    if (this.recall === undefined || hasTagWithin(segment.elements, ...spanOf(piece))) return [];
    const text = segment.text.slice(piece[0].start, piece[piece.length - 1].end);
    const terms = piece.flatMap(({ term }) => term ?? []);
    const { split } = tokenizerFor(this.text.languages.target);
    return this.recall
      .find({ text }, { text }, terms, count)
      .filter((each) => each.tokens.length === split(each.text).length);
  }

  /** The one word of a term that the language model sees: its noun, which says most about what may stand around it. */
  private readonly headOf = ({ target }: Term): number => {
    const language = this.text.languages.target;
    const tokens = tokenizerFor(language)
      .split(target)
      .filter((token) => HAS_LETTER.test(token));
    return this.learned.target.id(wordOf(tokens.at(languageRules(language).endsInHead ? -1 : 0) ?? target));
  };

  private write(chosen: Choice[], segment: Segment): Translation {
    const parts: Record<string, number> = {};
    for (const name of this.partNames) parts[name] = 0;
    const words: TargetWord[] = [];
    const links: Link[] = [];
    /** A stored sentence may have no links, and its tags must still go around it. */
    const anchors: Link[] = [];
    const examples: ExampleMatch[] = [];
    const warnings: Warning[] = [];
    let [length, confidence] = [0, 0];
    for (const { piece, candidate } of chosen) {
      const isStored = 'text' in candidate;
      if (isStored) examples.push(storedExample(candidate, spanOf(piece)));
      else {
        warnings.push(...candidate.warnings);
        for (let at = 0; at < this.partNames.length; at++) parts[this.partNames[at]] += candidate.features[at];
        if (this.examples && candidate.example) examples.push(this.examples.describe(candidate.example, piece));
      }
      length += piece.length;
      confidence += piece.length * (isStored ? 1 : this.confidenceOf(candidate));
      for (const word of isStored ? storedWords(candidate, spanOf(piece)) : this.speller.spell(candidate, segment)) {
        for (const source of word.sources) links.push([source, words.length]);
        if (isStored) anchors.push([piece[0].position, words.length]);
        words.push(word);
      }
    }
    links.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const targetTokens = words.map(({ text }) => text);
    const joins = words.map((word) => word.joins);
    const origin = chosen.length > 0 && chosen.every(({ candidate }) => 'text' in candidate) ? 'memory' : 'engine';
    const tagLinks = [...links, ...anchors];
    if (origin === 'engine') warnings.push(...checkTagPairs(segment.elements, tagLinks).map(toWarning));
    const text = this.detokenize(targetTokens, joins, placeMarkup(segment, tagLinks, words.length));
    return {
      text: this.text.hasKeyedWords ? withoutLearnedKeys(text, segment, this.learned.target) : text,
      origin,
      warnings,
      score: chosen.reduce((sum, { score }) => sum + score, 0),
      confidence: length === 0 ? 1 : confidence / length,
      parts,
      sourceTokens: segment.tokens.map(({ text }) => text),
      targetTokens,
      // The parts of a compound are one token, and may have one translation.
      links: links.filter((link, at) => at === 0 || link[0] !== links[at - 1][0] || link[1] !== links[at - 1][1]),
      ...(this.recall?.hasExamples && { examples }),
    };
  }
}
