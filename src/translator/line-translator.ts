/** Raw text to raw text: tokenizes a line, has the engine translate it sentence by sentence, and writes the result. */
import type { Candidate, Link, SentenceDecoder } from '../decoder/sentence-decoder.js';
import type { Memory } from '../engines/example/memory.js';
import { Recaser } from '../text/casing/recaser.js';
import { copyJoins } from '../text/copy-joins.js';
import { createDetokenizer, type Detokenizer } from '../text/detokenizer.js';
import { languageRules, type SoundRule } from '../text/languages/rules.js';
import { type LiftedMarkup, liftMarkup, placeMarkup } from '../text/markup.js';
import { pieceEnds } from '../text/sentences.js';
import { applySoundRules, indexSoundRules, spellOutTerms, type TargetWord } from '../text/target-words.js';
import { type Term, TermIndex } from '../text/terms.js';
import { ORDINARY } from '../text/token-kinds.js';
import { type Token, type Tokenizer, tokenizerFor, wordOf } from '../text/tokenizer.js';
import { UNKNOWN, Vocabulary } from '../text/vocabulary.js';
import { type ExampleMatch, LineMemory, type Recalled } from './line-memory.js';
import { SourceReader, type SourceWord, toSourceSentence } from './source-words.js';
import type { TextModel } from './text-model.js';

export interface Translation {
  text: string;
  /** The weighted sum of `parts`. */
  score: number;
  /** From 0 to 1: the engine's own for each sentence, weighted by length, less the share of unknown words copied. */
  confidence: number;
  /** Each part of the score, before weighting. Probabilities are natural logarithms. */
  parts: Record<string, number>;
  /** Neither list has the paired tags, which are put back in `text` alone. */
  sourceTokens: string[];
  targetTokens: string[];
  /** Positions in `sourceTokens` and `targetTokens`. */
  links: Link[];
  /** Of a lattice: the words on the path that was translated. */
  source?: string;
  /** From the example engine: the nearest example of each sentence that has one, or the one of a stored line. */
  examples?: ExampleMatch[];
}

/** Longer sentences are translated in pieces. */
export const MAX_PIECE_LENGTH = 100;

/** One translation of a piece: the engine's, or a stored one. */
type Rendition = Candidate | (Recalled & { score: number });

/** A candidate for each piece so far, as a list linked from the last piece back. */
interface Choice {
  score: number;
  last?: { piece: SourceWord[]; candidate: Rendition; before: Choice };
}

const HAS_LETTER = /\p{L}/u;

function confidenceOf(piece: SourceWord[], { confidence = 1 }: Candidate): number {
  const isWord = ({ text, kind }: SourceWord): boolean => kind === ORDINARY && HAS_LETTER.test(text);
  const unknown = piece.filter((word) => word.word === UNKNOWN && word.term === undefined && isWord(word));
  return unknown.length === 0 ? confidence : confidence * (1 - unknown.length / piece.filter(isWord).length);
}

export function firstDistinct(translations: Translation[], count: number): Translation[] {
  const seen = new Set<string>();
  return translations.filter(({ text }) => seen.size < seen.add(text).size).slice(0, count);
}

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
  private readonly recaser: Recaser;
  private readonly soundRules: Map<string, SoundRule[]>;
  private readonly detokenize: Detokenizer;
  private readonly memory: LineMemory | undefined;

  constructor(
    text: TextModel,
    private readonly decode: SentenceDecoder,
    private readonly partNames: string[],
    terms: Term[] = [],
    memory?: Memory,
  ) {
    this.memory = memory && new LineMemory(memory, text.languages);
    this.tokenizer = tokenizerFor(text.languages.source);
    this.terms = new TermIndex(terms, this.tokenizer);
    this.target = new Vocabulary(text.targetWords);
    this.targetLanguage = text.languages.target;
    this.reader = new SourceReader(new Vocabulary(text.sourceWords), this.target);
    this.recaser = new Recaser(text.casing, this.target);
    this.soundRules = indexSoundRules(languageRules(this.targetLanguage).soundRules);
    this.detokenize = createDetokenizer(this.targetLanguage, text.spacing);
  }

  /** Up to `count` distinct translations, best first. A blank line has one, which is empty. */
  translate(line: string, count: number): Translation[] {
    const markup = liftMarkup(this.tokenizer.tokenize(line));
    const stored = this.recallLine(line, markup, count);
    if (stored.length === count) return stored;
    let choices: Choice[] = [{ score: 0 }];
    for (const piece of cutIntoPieces(markup, (run, first) =>
      this.reader.read(run, first, this.terms.find(run), this.headOf),
    )) {
      const candidates: Rendition[] = markup.elements.length === 0 ? this.recallPiece(line, piece, count) : [];
      if (candidates.length < count) candidates.push(...this.decode(toSourceSentence(piece), count));
      const extended: Choice[] = [];
      for (const [rank, before] of choices.entries()) {
        // The k-th best so far can only be among the best `count` with one of the best count / k candidates.
        for (const candidate of candidates.slice(0, Math.ceil(count / (rank + 1)))) {
          extended.push({ score: before.score + candidate.score, last: { piece, candidate, before } });
        }
      }
      choices = extended.sort((a, b) => b.score - a.score).slice(0, count);
    }
    const sourceTokens = markup.tokens.map(({ text }) => text);
    return firstDistinct([...stored, ...choices.map((choice) => this.write(choice, sourceTokens, markup))], count);
  }

  private recallLine(line: string, markup: LiftedMarkup, count: number): Translation[] {
    if (this.memory === undefined) return [];
    const { tokens } = markup;
    const terms = Array.from(this.terms.find(tokens).values(), ({ term }) => term);
    return this.memory.recall(line, [0, tokens.length], terms, count).map((recalled) => {
      const last = { piece: [], candidate: { ...recalled, score: 0 }, before: { score: 0 } };
      const written = this.write(
        { score: 0, last },
        tokens.map(({ text }) => text),
        markup,
      );
      return { ...written, text: recalled.text };
    });
  }

  private recallPiece(line: string, piece: SourceWord[], count: number): Rendition[] {
    if (this.memory === undefined) return [];
    const [first, last] = [piece[0], piece[piece.length - 1]];
    const terms = piece.flatMap(({ term }) => term ?? []);
    return this.memory
      .recall(line.slice(first.start, last.end), [first.position, last.position + last.length], terms, count)
      .map((recalled) => ({ ...recalled, score: 0 }));
  }

  /** The language model sees one word of a term, and its noun says most about what may stand around it. */
  private readonly headOf = ({ target }: Term): number => {
    const tokens = tokenizerFor(this.targetLanguage)
      .split(target)
      .filter((token) => HAS_LETTER.test(token));
    return this.target.id(wordOf(tokens.at(languageRules(this.targetLanguage).endsInHead ? -1 : 0) ?? target));
  };

  private write(choice: Choice, sourceTokens: string[], markup: LiftedMarkup): Translation {
    const chosen: { piece: SourceWord[]; candidate: Rendition }[] = [];
    for (let last = choice.last; last !== undefined; last = last.before.last) chosen.push(last);
    const parts: Record<string, number> = {};
    for (const name of this.partNames) parts[name] = 0;
    const words: TargetWord[] = [];
    const links: Link[] = [];
    const examples: ExampleMatch[] = [];
    let [length, confidence] = [0, 0];
    for (const { piece, candidate } of chosen.reverse()) {
      const isStored = 'text' in candidate;
      if (isStored) examples.push(candidate.example);
      else {
        for (let at = 0; at < this.partNames.length; at++) parts[this.partNames[at]] += candidate.features[at];
        if (this.memory && candidate.example) examples.push(this.memory.describe(candidate.example, piece));
      }
      length += piece.length;
      confidence += piece.length * (isStored ? 1 : confidenceOf(piece, candidate));
      for (const word of isStored ? candidate.words : this.spell(piece, candidate)) {
        for (const source of word.sources) links.push([source, words.length]);
        words.push(word);
      }
    }
    links.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const targetTokens = words.map(({ text }) => text);
    const joins = words.map((word) => word.joins);
    return {
      text: this.detokenize(targetTokens, joins, placeMarkup(markup, links, words.length)),
      score: choice.score,
      confidence: length === 0 ? 1 : confidence / length,
      parts,
      sourceTokens,
      targetTokens,
      // The parts of a compound are one token, and may have one translation.
      links: links.filter((link, at) => at === 0 || link[0] !== links[at - 1][0] || link[1] !== links[at - 1][1]),
      ...(this.memory && { examples }),
    };
  }

  private spell(piece: SourceWord[], { words, copiedFrom, links, example }: Candidate): TargetWord[] {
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
    const repeated = Array.from(words, (word, at) =>
      linked[at] >= 0 && word === piece[linked[at]].copy ? linked[at] : copiedFrom[at],
    );
    const joins = copyJoins(piece, repeated);
    const drafted = Array.from(tokens, (text, at): TargetWord => {
      const origin = copiedFrom[at] < 0 ? 'model' : piece[copiedFrom[at]].term === undefined ? 'copy' : 'term';
      return { text, sources: sources[at], joins: joins[at], origin };
    });
    if (example?.isUsed) this.memory?.restoreCase(drafted, example, piece);
    const spelled = terms === undefined ? drafted : spellOutTerms(drafted, tokenizerFor(this.targetLanguage));
    applySoundRules(spelled, this.soundRules);
    return spelled;
  }
}
