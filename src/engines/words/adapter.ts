/** Raw text to raw text: tokenizes a line, has the engine translate it sentence by sentence, and writes the result. */

import type { CheckedCandidate } from '../../checks/checker.js';
import { Checker } from '../../checks/checker.js';
import { checkTagPairs } from '../../checks/placeholders.js';
import type { ExampleMatch, LineMemory, Recalled } from '../../memory/recall.js';
import type { Vocabulary } from '../../platform/collections/vocabulary.js';
import type { Correction } from '../../platform/store/journal.js';
import type { Link, SentenceDecoder } from '../../statistical/decoder/sentence-decoder.js';
import { Recaser } from '../../text/casing/recaser.js';
import { createDetokenizer, type Detokenizer } from '../../text/detokenizer.js';
import { languageRules, type SoundRule } from '../../text/languages/rules.js';
import type { Label } from '../../text/message/access-keys.js';
import { copyJoins } from '../../text/message/copy-joins.js';
import { hasTagWithin, type LiftedMarkup, liftMarkup, placeMarkup } from '../../text/message/markup.js';
import type { Message, Warning } from '../../text/message/message.js';
import { pieceEnds } from '../../text/sentences.js';
import {
  applySoundRules,
  indexSoundRules,
  restoreSymbols,
  spellOutTerms,
  type TargetWord,
} from '../../text/target-words.js';
import { type Term, TermIndex } from '../../text/terms.js';
import { type Token, type Tokenizer, tokenizerFor, wordOf } from '../../text/tokenizer.js';
import { typeset } from '../../text/typography/typesetter.js';
import { joinCompounds } from '../../text/word-parts/joining.js';
import type { DecoderSetup } from '../../translator/setup.js';
import type { Translation } from '../../translator/translation.js';
import { bestCombinations, firstDistinct } from '../../translator/translation.js';
import { DEFAULT_COEFFICIENTS } from './confidence/defaults.js';
import { createEstimator } from './confidence/regression.js';
import { LearnedText } from './learned-text.js';
import { SourceReader, type SourceWord } from './source-words.js';
import type { TextModel } from './text-model.js';

/** Longer sentences are translated in pieces. */
export const MAX_PIECE_LENGTH = 100;

/** One translation of a piece: the engine's, or a stored one. */
interface Rendition {
  piece: SourceWord[];
  candidate: CheckedCandidate | Recalled;
  score: number;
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

export class LineTranslator {
  private readonly tokenizer: Tokenizer;
  private readonly terms: TermIndex;
  private readonly reader: SourceReader;
  private readonly target: Vocabulary;
  private readonly targetLanguage: string;
  private readonly checker: Checker;
  private readonly confidenceOf: (candidate: CheckedCandidate) => number;
  private readonly recaser: Recaser;
  private readonly soundRules: Map<string, SoundRule[]>;
  private readonly detokenize: Detokenizer;
  private readonly copiesEmphasis: boolean;
  private readonly typography: TextModel['typography'];

  constructor(
    text: TextModel,
    decode: SentenceDecoder,
    private readonly partNames: string[],
    terms: Term[] = [],
    private readonly memory?: LineMemory,
    trained: Partial<Pick<DecoderSetup, 'meaning' | 'checks' | 'confidence'>> = {},
    readonly learned: LearnedText = new LearnedText(text),
  ) {
    this.copiesEmphasis = text.conventions?.copiesEmphasis ?? false;
    this.typography = text.typography;
    this.tokenizer = tokenizerFor(text.languages.source);
    this.terms = new TermIndex(terms, this.tokenizer);
    this.target = learned.target;
    this.targetLanguage = text.languages.target;
    this.reader = new SourceReader(learned.source, this.target, text.conventions);
    this.recaser = new Recaser(text.casing, this.target, learned.spellings);
    this.checker = new Checker(decode, text, this.target, trained);
    this.confidenceOf = createEstimator(trained.confidence ?? DEFAULT_COEFFICIENTS.word, partNames);
    this.soundRules = indexSoundRules(languageRules(this.targetLanguage).soundRules);
    this.detokenize = createDetokenizer(this.targetLanguage, text.spacing);
  }

  learn({ source, target, context, plural, tagged, alignment }: Correction): void {
    this.memory?.learn({ source, target, context, plural, count: 1 });
    if (tagged) this.memory?.learn({ ...tagged, context, count: 1 });
    if (alignment === undefined || alignment.links.length === 0) return;
    this.learned.add(alignment);
    this.reader.clear();
  }

  /** Up to `count` distinct translations, best first. A blank line has one, which is empty. `keyed` is a word of the
   * line as written with its access key, to be read so if the model knows it so. */
  translate(line: string, count: number, keyed?: string): Translation[] {
    const markup = this.lift(line);
    const pieces = cutIntoPieces(markup, (run, first) =>
      this.reader.read(run, first, this.terms.find(run), this.headOf),
    );
    if (keyed !== undefined) this.reader.readWithKey(pieces.flat(), keyed);
    const lists = pieces.map((piece) => {
      const candidates: Rendition['candidate'][] =
        pieces.length > 1 || markup.elements.length > 0 ? this.recallPiece(line, piece, markup, count) : [];
      if (candidates.length < count) candidates.push(...this.checker.translate(piece, count));
      return candidates.map((candidate) => ({ piece, candidate, score: 'score' in candidate ? candidate.score : 0 }));
    });
    return firstDistinct(
      bestCombinations(lists, count).map((chosen) => this.write(chosen, markup)),
      count,
    );
  }

  /** Up to `count` stored translations of the whole message, best first. */
  recall(message: Message, label: Label, count: number): Translation[] {
    if (!this.memory?.mayHold(message, label)) return [];
    const markup = this.lift(label.text);
    const terms = Array.from(this.terms.find(markup.tokens).values(), ({ term }) => term);
    return this.memory.recall(message, label, [0, markup.tokens.length], terms, count).map((candidate) => ({
      ...this.write([{ piece: [], candidate, score: 0 }], markup),
      text: candidate.text,
    }));
  }

  /** The words of a whole line, as the engine would get them. */
  read(line: string): SourceWord[] {
    const { tokens } = this.lift(line);
    return this.reader.read(tokens, 0, this.terms.find(tokens), this.headOf);
  }

  private lift(line: string): LiftedMarkup {
    return liftMarkup(this.tokenizer.tokenize(line), () => this.copiesEmphasis);
  }

  private recallPiece(line: string, piece: SourceWord[], markup: LiftedMarkup, count: number): Recalled[] {
    const [first, last] = [piece[0], piece[piece.length - 1]];
    const span: [number, number] = [first.position, last.position + last.length];
    if (this.memory === undefined || hasTagWithin(markup.elements, ...span)) return [];
    const text = line.slice(first.start, last.end);
    return this.memory.recallSentence(
      text,
      span,
      piece.flatMap(({ term }) => term ?? []),
      count,
    );
  }

  /** The language model sees one word of a term, and its noun says most about what may stand around it. */
  private readonly headOf = ({ target }: Term): number => {
    const tokens = tokenizerFor(this.targetLanguage)
      .split(target)
      .filter((token) => HAS_LETTER.test(token));
    return this.target.id(wordOf(tokens.at(languageRules(this.targetLanguage).endsInHead ? -1 : 0) ?? target));
  };

  private write(chosen: Rendition[], markup: LiftedMarkup): Translation {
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
      if (isStored) examples.push(candidate.example);
      else {
        warnings.push(...candidate.warnings);
        for (let at = 0; at < this.partNames.length; at++) parts[this.partNames[at]] += candidate.features[at];
        if (this.memory && candidate.example) examples.push(this.memory.describe(candidate.example, piece));
      }
      length += piece.length;
      confidence += piece.length * (isStored ? 1 : this.confidenceOf(candidate));
      for (const word of isStored ? candidate.words : this.spell(candidate)) {
        for (const source of word.sources) links.push([source, words.length]);
        if (isStored) anchors.push([candidate.example.span[0], words.length]);
        words.push(word);
      }
    }
    links.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const targetTokens = words.map(({ text }) => text);
    const joins = words.map((word) => word.joins);
    const origin = chosen.length > 0 && chosen.every(({ candidate }) => 'text' in candidate) ? 'memory' : 'engine';
    const tagLinks = [...links, ...anchors];
    if (origin === 'engine') warnings.push(...checkTagPairs(markup.elements, tagLinks));
    return {
      text: this.detokenize(targetTokens, joins, placeMarkup(markup, tagLinks, words.length)),
      origin,
      warnings,
      score: chosen.reduce((sum, { score }) => sum + score, 0),
      confidence: length === 0 ? 1 : confidence / length,
      parts,
      sourceTokens: markup.tokens.map(({ text }) => text),
      targetTokens,
      // The parts of a compound are one token, and may have one translation.
      links: links.filter((link, at) => at === 0 || link[0] !== links[at - 1][0] || link[1] !== links[at - 1][1]),
      ...(this.memory?.hasExamples && { examples }),
    };
  }

  private spell({ source: piece, words, copiedFrom, links, example }: CheckedCandidate): TargetWord[] {
    const linked = Array.from(words, () => -1);
    const sources = Array.from(words, (): number[] => []);
    for (const [source, target] of links) {
      linked[target] = source;
      for (let at = 0; at < piece[source].length; at++) sources[target].push(piece[source].position + at);
    }
    const terms = piece.some(({ term }) => term !== undefined) ? Array.from(piece, ({ term }) => term) : undefined;
    const sourceTokens = Array.from(piece, ({ text }) => text);
    const sourceWords = Array.from(piece, ({ word }) => word);
    const tokens = this.recaser.recase({ sourceTokens, sourceWords, words, copiedFrom, links: linked, terms });
    this.checker.numberValues.rewrite(tokens, piece, copiedFrom);
    const repeated = Array.from(words, (word, at) =>
      linked[at] >= 0 && word === piece[linked[at]].copy ? linked[at] : copiedFrom[at],
    );
    const joins = copyJoins(piece, tokens, repeated);
    const drafted = Array.from(tokens, (text, at): TargetWord => {
      const origin = copiedFrom[at] < 0 ? 'model' : piece[copiedFrom[at]].term === undefined ? 'copy' : 'term';
      return { text, sources: sources[at], joins: joins[at], origin };
    });
    joinCompounds(drafted, this.target, (part) => this.recaser.isUsuallyCapitalized(part));
    if (example?.isUsed) this.memory?.restoreCase(drafted, example, piece);
    const spelled = terms === undefined ? drafted : spellOutTerms(drafted, tokenizerFor(this.targetLanguage));
    restoreSymbols(spelled, piece);
    applySoundRules(spelled, this.soundRules);
    if (this.typography) typeset(spelled, piece, this.typography);
    return spelled;
  }
}
