/** Turns the network's tokens into words as they are written: with the slots filled, missing letters, and typography. */

import type { Languages } from '../../../corpus/training-corpus.js';
import { Vocabulary } from '../../../platform/collections/vocabulary.js';
import { respellCopies } from '../../../text/languages/number-notation.js';
import { isPlaceholder } from '../../../text/message/placeholders.js';
import type { TargetWord } from '../../../text/target-words.js';
import { type Token, type Tokenizer, tokenizerFor } from '../../../text/tokenizer.js';
import { endMarkKind, hasEndMark, restoreEndMark } from '../../../text/typography/end-marks.js';
import { typeset } from '../../../text/typography/typesetter.js';
import type { Typography } from '../../../text/typography/typography.js';
import type { CodedSource, Coder, Slot } from './coder.js';
import { LetterFiller, MISSING } from './letters.js';
import { SPACE } from './subwords.js';

export interface Writing {
  languages: Languages;
  /** The memory's words, the commonest first. */
  targetWords: string[];
  typography?: Typography;
}

export interface Decoded {
  tokens: number[];
  /** For each token, the position in the source's ids that it attended to most. */
  attended: number[];
}

const WORD_WITH_MISSING = new RegExp(`[\\p{L}\\p{M}]*(?:${MISSING}[\\p{L}\\p{M}]*)+`, 'gu');
const MOST_COMMON = 200;

export class Writer {
  private readonly tokenizer: Tokenizer;
  private readonly letters: LetterFiller;
  private readonly commonWords: Vocabulary;

  constructor(
    private readonly coder: Coder,
    private readonly writing: Writing,
  ) {
    this.tokenizer = tokenizerFor(writing.languages.target);
    this.letters = new LetterFiller(coder.vocabulary.target, writing.targetWords);
    this.commonWords = new Vocabulary(writing.targetWords.slice(0, MOST_COMMON));
  }

  /** Each word's `sources` are positions in `source`, by the network's attention. `nearby` are words that it may mean. */
  write(decoded: Decoded, coded: CodedSource, source: Token[], nearby: string[]): TargetWord[] {
    const words = this.wordsOf(decoded, coded, nearby);
    this.restoreSpellings(words, source);
    for (const [at, word] of words.entries()) if (word.origin === 'copy') this.keepApart(words, at, source);
    if (!hasEndMark(source) && words.at(-1)?.text === '.' && !nearby.includes('.')) words.pop();
    if (endMarkKind(source.at(-1)?.text))
      restoreEndMark(
        words,
        source.map(({ text }, position) => ({ text, position })),
        this.commonWords,
      );
    if (words.length > 0) words[0].joins.left = undefined;
    if (this.writing.typography) typeset(words, source, this.writing.typography);
    return words;
  }

  private wordsOf({ tokens, attended }: Decoded, { slots, origins }: CodedSource, nearby: string[]): TargetWord[] {
    const { pieces, unknown } = this.coder.vocabulary.target;
    const open = [...slots];
    const words: TargetWord[] = [];
    let [text, sources]: [string, number[]] = ['', []];
    const flush = (slot?: Slot): void => {
      const filled = text.replace(WORD_WITH_MISSING, (word) => this.letters.fill(word, nearby));
      for (const { text, start, end } of this.tokenizer.tokenize(filled)) {
        const own = new Set(sources.slice(start, end).filter((position) => position >= 0));
        words.push({
          text,
          sources: [...own].slice(0, 1),
          joins: { left: filled[start - 1] !== ' ' },
          origin: 'model',
        });
      }
      for (const [at, word] of slot?.words.entries() ?? []) {
        const left = at === 0 ? !text.endsWith(' ') : !word.isSpaced;
        words.push({ text: word.text, sources: [(slot as Slot).position], joins: { left }, origin: 'copy' });
      }
      [text, sources] = ['', []];
    };
    for (const [at, token] of tokens.entries()) {
      const slot = open.findIndex((each) => each.token === token);
      const piece = token === unknown ? MISSING : pieces[token].replaceAll(SPACE, ' ');
      if (slot >= 0) {
        if (piece[0] === ' ') text += ' ';
        flush(open.splice(slot, 1)[0]);
      } else {
        text += piece;
        while (sources.length < text.length) sources.push(origins[attended[at]] ?? -1);
      }
    }
    flush();
    return words;
  }

  /** Gives back their own spelling to the words and marks that the network has copied in a plainer one. */
  private restoreSpellings(words: TargetWord[], source: Token[]): void {
    const { coder, writing } = this;
    for (const { text } of source) {
      const plain = /^[ -~]*$/.test(text) ? undefined : coder.spell(text, coder.vocabulary.source);
      if (plain === undefined || source.some((other) => other.text === plain)) continue;
      for (const word of words) if (word.text === plain && word.origin === 'model') word.text = text;
    }
    const texts = words.map(({ text }) => text);
    const copiedFrom = texts.map((text) => source.findIndex((token) => token.text === text));
    respellCopies(texts, source, copiedFrom, writing.languages);
    for (const [at, text] of texts.entries()) words[at].text = text;
  }

  /** Puts a space beside a placeholder that would otherwise run into a word, unless the source has none there. */
  private keepApart(words: TargetWord[], at: number, source: Token[]): void {
    const { text, sources } = words[at];
    if (!isPlaceholder(text)) return;
    for (const step of [-1, 1]) {
      const [other, later, original] = [words[at + step], words[at + Math.max(0, step)], source[sources[0] + step]];
      if (other === undefined || !later.joins.left) continue;
      const touched =
        original && (step < 0 ? original.end === source[sources[0]].start : original.start === source[sources[0]].end);
      const isWord = (each: string): boolean => /[\p{L}\p{N}]/u.test(each) && !/['’]$|^['’-]/.test(each);
      if (touched && (original.text === other.text || (isWord(original.text) && isWord(other.text)))) continue;
      const joined =
        step < 0 ? other.text + text : text + other.text + (words[at + 2]?.joins.left ? words[at + 2].text : '');
      const staysWhole = this.tokenizer.split(joined).includes(text) || this.tokenizer.split(text).length > 1;
      if (isWord(other.text) || !staysWhole) later.joins.left = false;
    }
  }
}
