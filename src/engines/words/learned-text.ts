/** What one thread's translator has been taught: new words, their spellings, and the pairs as word ids. */

import { Vocabulary } from '../../platform/collections/vocabulary.js';
import type { CorrectionAlignment } from '../../platform/store/journal.js';
import type { AlignedPair, LearnedPairs } from '../../statistical/decoder/sentence-decoder.js';
import { hasCapital, opensSentence } from '../../text/casing/cues.js';
import type { Link } from '../../text/link.js';
import { tokenKind, wordIn } from '../../text/token-kinds.js';
import { normalizeToken } from '../../text/tokenizer.js';
import type { TextModel } from './text-model.js';

/** In a language with this share of its words capitalized, a word seen only at the start of a text is taken to be. */
const MIN_CAPITALIZED_SHARE = 0.4;

export const capitalizesNouns = ({ targetWords, casing }: Pick<TextModel, 'targetWords' | 'casing'>): boolean =>
  casing.targetCapitalized.length >= MIN_CAPITALIZED_SHARE * targetWords.length;

const linksOf = ({ links }: CorrectionAlignment): Link[] =>
  Array.from({ length: links.length / 2 }, (_, at) => [links[2 * at], links[2 * at + 1]]);

export class LearnedText implements LearnedPairs {
  readonly pairs: AlignedPair[] = [];
  readonly newKinds: number[] = [];
  /** The model's words, and then the new ones. */
  readonly source: Vocabulary;
  readonly target: Vocabulary;
  /** How each new target word was last written. */
  readonly spellings = new Map<number, string>();
  private readonly trainedSize: number;
  private readonly capitalizesNouns: boolean;

  constructor({ sourceWords, targetWords, casing }: Pick<TextModel, 'sourceWords' | 'targetWords' | 'casing'>) {
    this.source = new Vocabulary([...sourceWords]);
    this.target = new Vocabulary([...targetWords]);
    this.trainedSize = this.target.size;
    this.capitalizesNouns = capitalizesNouns({ targetWords, casing });
  }

  add(alignment: CorrectionAlignment): void {
    const source = alignment.source.map((token) => this.source.add(wordIn(this.source, token)));
    const target = alignment.target.map((token, at) => {
      const id = this.target.add(wordIn(this.target, token));
      if (id < this.trainedSize) return id;
      this.newKinds[id - this.trainedSize] ??= tokenKind(token);
      const isTelling = hasCapital(token.slice(1)) || (at > 0 && !opensSentence(alignment.target[at - 1]));
      if (isTelling || (this.capitalizesNouns && !this.spellings.has(id)))
        this.spellings.set(id, normalizeToken(token));
      return id;
    });
    this.pairs.push({ source, target, links: linksOf(alignment) });
  }
}
