/** Raw text to a score: what the model makes of a given translation of a line. */

import { cutIntoPieces } from '../../engines/words/adapter.js';
import { SourceReader, type SourceWord, toSourceSentence } from '../../engines/words/source-words.js';
import type { TextModel } from '../../engines/words/text-model.js';
import { sum } from '../../platform/collections/sums.js';
import { UNKNOWN, Vocabulary } from '../../platform/collections/vocabulary.js';
import type { ForcedDecoder, SpelledSentence } from '../../statistical/decoder/forced/decoder.js';
import { languageRules, type SoundRule } from '../../text/languages/rules.js';
import { judgeByWords } from '../../text/message/access-keys.js';
import { parseMessage, type Segment } from '../../text/message/parse.js';
import { isPunctuation } from '../../text/message/placeholders.js';
import { ORDINARY, tokenKind, wordIn } from '../../text/token-kinds.js';
import { type Tokenizer, tokenizerFor, wordOf } from '../../text/tokenizer.js';
import { toModelTokens } from '../../text/word-parts/compounds.js';

type Side = 'source' | 'target';

export interface WordCoverage {
  /** Numbers, punctuation and placeholders are not counted. */
  words: number;
  /** Those that the vocabulary lacks, as written. */
  unknown: string[];
}

/** A dash written without spaces makes one token of its neighbours. Takes the longest parts that are at hand. */
function splitAtDashes(token: string, isAtHand: (text: string) => boolean): string[] {
  const parts: string[] = [];
  let rest = token;
  while (!isAtHand(rest)) {
    let dash = rest.lastIndexOf('-');
    while (dash > 0 && !isAtHand(rest.slice(0, dash))) dash = rest.lastIndexOf('-', dash - 1);
    if (dash <= 0) return [token];
    parts.push(rest.slice(0, dash), '-');
    rest = rest.slice(dash + 1);
  }
  return [...parts, rest];
}

/** An engine that scores text itself. */
interface SegmentScorer {
  score(source: Segment, translation: Segment): number;
}

export class LineScorer {
  private readonly tokenizers: Record<Side, Tokenizer>;
  private readonly vocabularies: Record<Side, Vocabulary>;
  private readonly reader: SourceReader;
  private readonly copiesEmphasis: boolean;
  /** Those that put one word for another, such as "an" for "a". */
  private readonly soundRules: SoundRule[];

  constructor(
    { languages, sourceWords, targetWords, conventions }: TextModel,
    private readonly force: ForcedDecoder | SegmentScorer,
  ) {
    this.tokenizers = { source: tokenizerFor(languages.source), target: tokenizerFor(languages.target) };
    this.vocabularies = { source: new Vocabulary(sourceWords), target: new Vocabulary(targetWords) };
    this.reader = new SourceReader(this.vocabularies.source, this.vocabularies.target, conventions);
    this.copiesEmphasis = conventions.copiesEmphasis;
    this.soundRules = languageRules(languages.target).soundRules.filter(({ after }) => after === undefined);
  }

  /** -Infinity if the model can't produce it. Casing, spacing and the places of paired tags count for nothing. */
  score(source: string, translation: string): number {
    const { force } = this;
    if ('score' in force) {
      const [sources, targets] = [this.segmentsOf('source', source), this.segmentsOf('target', translation)];
      return sources.length === targets.length
        ? sum(sources.map((each, at) => force.score(each, targets[at])))
        : -Infinity;
    }
    const { target } = this.vocabularies;
    const strangers = new Vocabulary();
    const symbolOf = (word: string): number => (target.id(word) === UNKNOWN ? -strangers.add(word) : target.id(word));
    const sentences = this.cut(source).map(
      (piece): SpelledSentence => ({
        ...toSourceSentence(piece),
        spellings: piece.map(({ text }) => symbolOf(wordIn(target, text))),
      }),
    );
    const isAtHand = (text: string): boolean =>
      [target, strangers].some((words) => words.id(wordIn(target, text)) !== UNKNOWN);
    const written = this.segmentsOf('target', translation).flatMap((segment) => segment.tokens);
    const tokens = toModelTokens(
      written.map(({ text }) => text),
      target,
    ).flatMap((text) => splitAtDashes(text, isAtHand));
    const wording = tokens.map((token, at) => this.formsOf(wordIn(target, token), tokens[at + 1]).map(symbolOf));
    return force(sentences, wording);
  }

  coverage(side: Side, line: string): WordCoverage {
    const words = toModelTokens(this.tokenizers[side].split(line), this.vocabularies[side]).filter(
      (token) => tokenKind(token) === ORDINARY && !isPunctuation(token),
    );
    return {
      words: words.length,
      unknown: words.filter((word) => this.vocabularies[side].id(wordOf(word)) === UNKNOWN),
    };
  }

  /** The words that the decoder may have chosen, for `word` to be written before `next`. */
  private formsOf(word: string, next: string | undefined): string[] {
    if (next === undefined) return [word];
    const rules = this.soundRules.filter(
      ({ becomes, before }) => becomes === word && before.test(next.normalize('NFC')),
    );
    return [...new Set([word, ...rules.map((rule) => rule.word)])];
  }

  /** The pieces that the adapter decodes. */
  private cut(line: string): SourceWord[][] {
    return this.segmentsOf('source', line).flatMap((segment) => cutIntoPieces(segment, (run) => this.reader.read(run)));
  }

  private segmentsOf(side: Side, line: string): Segment[] {
    const isKey = judgeByWords(this.vocabularies[side]);
    return parseMessage(line, { tokenizer: this.tokenizers[side], isKey, isName: () => this.copiesEmphasis }).segments;
  }
}
