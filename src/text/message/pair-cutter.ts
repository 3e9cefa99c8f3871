/** Cuts a pair into the tokens that an engine learns from: those that it would be given, and should give back. */

import { hasCapital, isTitle } from '../casing/cues.js';
import type { Tokenizer } from '../tokenizer.js';
import { tokenizerFor, UNSPACED } from '../tokenizer.js';
import { joinByDictionary } from '../word-parts/unspaced.js';
import { liftAccessKeys } from './access-keys.js';
import { parseMessage } from './parse.js';

/** How a corpus's translators treat syntax. */
export interface Conventions {
  /** They write access keys in brackets after the label. */
  appendsAccessKeys: boolean;
  /** They leave a single word between asterisks as it is. */
  copiesEmphasis: boolean;
  /** Many of its texts are labels, where a capital is no sign of a name. */
  hasLabels: boolean;
  /** They translate a label in Title Case in Title Case. */
  writesTitles: boolean;
}

const MIN_LABEL_SHARE = 0.1;
/** Capitals on nouns alone, as in German, fill about half of the titles. */
const MIN_TITLE_SHARE = 0.7;
const MAX_TITLE_LENGTH = 8;
const SIDES = ['source', 'target'] as const;
const HAS_UNSPACED = new RegExp(UNSPACED, 'u');
const MAY_HAVE_SYNTAX = /[_&~<*\\{\]|]|''|\w\(\w{1,3}\)|^\s*[^\p{L}\p{N}]/u;
const EMPHASIZED_WORD = /(?<![\w*])\*\w+\*(?![\w*])/g;

export class PairCutter {
  private readonly tokenizers: [Tokenizer, Tokenizer];
  /** For each convention: the pairs that follow it, less those that could and don't. */
  private readonly leads = { appendsAccessKeys: 0, copiesEmphasis: 0, hasLabels: 0, writesTitles: 0 };

  /** If it `joinsCharacters`, those of a script without spaces come out as words. */
  constructor(
    private readonly languages: { source: string; target: string },
    private readonly joinsCharacters = false,
  ) {
    this.tokenizers = [tokenizerFor(languages.source), tokenizerFor(languages.target)];
  }

  /** Of the pairs cut so far. */
  get conventions(): Conventions {
    const { appendsAccessKeys, copiesEmphasis, hasLabels, writesTitles } = this.leads;
    return {
      appendsAccessKeys: appendsAccessKeys > 0,
      copiesEmphasis: copiesEmphasis > 0,
      hasLabels: hasLabels > 0,
      writesTitles: writesTitles > 0,
    };
  }

  cut(pair: { source: string; target: string }): [source: string[], target: string[]] {
    const tokens = this.tokenize(pair);
    this.leads.hasLabels += +(tokens[0].length <= 3 && /^\P{Ll}.*\p{L}$/u.test(pair.source)) - MIN_LABEL_SHARE;
    // Names are capitalized in any language, so a title counts only if its last word was translated.
    if (
      tokens[0].length <= MAX_TITLE_LENGTH &&
      isTitle(tokens[0]) &&
      !tokens[1].includes(tokens[0][tokens[0].length - 1])
    ) {
      const words = tokens[1].slice(1).filter((token) => /^\p{L}{4}/u.test(token));
      const isTitled = words.every(hasCapital) && !/\p{Lo}/u.test(pair.target);
      if (words.length > 0) this.leads.writesTitles += +isTitled - MIN_TITLE_SHARE;
    }
    for (const [at, side] of this.joinsCharacters ? SIDES.entries() : []) {
      if (HAS_UNSPACED.test(pair[side])) tokens[at] = joinByDictionary(tokens[at], this.languages[side]);
    }
    return tokens;
  }

  private tokenize({ source, target }: { source: string; target: string }): [source: string[], target: string[]] {
    const { tokenizers, leads } = this;
    if (!MAY_HAVE_SYNTAX.test(source) && !MAY_HAVE_SYNTAX.test(target)) {
      return [tokenizers[0].split(source), tokenizers[1].split(target)];
    }
    const labels = liftAccessKeys(source, target, tokenizers);
    if (labels[1].key) leads.appendsAccessKeys += labels[1].key.isAppended ? 1 : -1;
    const isName = (emphasized: string): boolean => source.includes(emphasized) && target.includes(emphasized);
    for (const word of source.match(EMPHASIZED_WORD) ?? []) leads.copiesEmphasis += isName(word) ? 1 : -1;
    const tokensOf = (side: 0 | 1): string[] => {
      const { text } = labels[side];
      const { segments } = parseMessage(text, { tokenizer: tokenizers[side], isName });
      const tokens = segments.flatMap((segment) => segment.tokens);
      return tokens.length > 0 ? tokens.map((token) => token.text) : tokenizers[side].split(text);
    };
    return [tokensOf(0), tokensOf(1)];
  }
}
