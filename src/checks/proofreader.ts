/** All the checks of a person's translations: those that learning needs, and those that only ask for a second look. */

import type { Languages } from '../corpus/training-corpus.js';
import type { LanguageDetector } from '../text/languages/detector.js';
import { negationSeeds } from '../text/languages/negation.js';
import { liftAccessKeys } from '../text/message/access-keys.js';
import type { Message } from '../text/message/message.js';
import { missingBranches } from '../text/plurals/icu-branches.js';
import type { TermIndex } from '../text/terms.js';
import { isNumber } from '../text/token-kinds.js';
import { type Tokenizer, wordOf } from '../text/tokenizer.js';
import { type CheckedPair, type Finding, findingOf } from './check.js';
import { LanguageCheck } from './language.js';
import { checkLength } from './length.js';
import { checkRepeatedTokens } from './meaning.js';
import { checkWords, readPair, tokenizersOf } from './message.js';
import { checkSurface, type Side } from './surface.js';
import { checkSyntax } from './syntax.js';

export interface ProofreaderOptions {
  languages: Languages;
  terms?: TermIndex;
  detector?: LanguageDetector;
  /** What a model finds. */
  consult?(pair: CheckedPair): Finding[];
}

/** A text on the wrong side or of another entry fails most checks, and only that is worth saying. */
const OVERRIDING: Finding['kind'][] = ['swapped', 'language', 'misaligned'];

const MAX_KNOWN_TOKENS = 200_000;

export class Proofreader {
  /** The first translation of each source, and where it is. */
  private readonly firsts = new Map<string, { text: string; place: string }>();

  private readonly tokenizers: [Tokenizer, Tokenizer];
  private readonly language: LanguageCheck;
  /** By side, what `hasNumberOrCue` has found of each token. */
  private readonly notable = [new Map<string, boolean>(), new Map<string, boolean>()];

  constructor(private readonly options: ProofreaderOptions) {
    this.tokenizers = tokenizersOf(options.languages);
    this.language = new LanguageCheck(options.languages, options.detector);
  }

  /** With a `place`, the translation is compared with the earlier ones that had one. Errors come first. */
  check(message: Message, target: string, place?: string): Finding[] {
    const { languages, terms, consult } = this.options;
    if (message.syntaxes === 'code') return [];
    const { tokenizers } = this;
    const [source, translation] = liftAccessKeys(message.text, target, tokenizers).map(
      ({ text, key }, side): Side => ({
        text,
        key,
        written: side === 0 ? message.text : target,
        tokens: tokenizers[side].split(text),
      }),
    );
    // Most pairs have nothing for the checks that compare words, and are spared the parsing that those need.
    const isCompared =
      (terms ?? consult) !== undefined ||
      this.hasNumberOrCue(source.tokens, 0) ||
      this.hasNumberOrCue(translation.tokens, 1);
    const pair = isCompared ? readPair(message.text, target, languages, terms) : undefined;
    const findings = checkSyntax(message, target, tokenizers);
    if (pair) findings.push(...checkWords(message, pair), ...(consult?.(pair) ?? []));
    if (target.includes('{') && languages.target !== 'und')
      findings.push(...findingOf('plural', 'ICU branch missing', missingBranches(target, languages.target), 'error'));
    findings.push(
      ...checkLength(message, target),
      ...checkSurface(source, translation),
      ...checkRepeatedTokens(source.tokens, translation.tokens),
      ...this.language.check(source.tokens, translation.tokens),
      ...(place === undefined || message.plural ? [] : this.checkConflict(message, translation, place)),
    );
    if (findings.length < 2) return findings;
    const overriding = OVERRIDING.flatMap((name) => findings.filter(({ kind }) => kind === name)).slice(0, 1);
    const errors = findings.filter(({ severity }) => severity === 'error');
    return [
      ...errors,
      ...(overriding.length > 0 ? overriding : findings.filter(({ severity }) => severity !== 'error')),
    ];
  }

  private hasNumberOrCue(tokens: string[], side: 0 | 1): boolean {
    const known = this.notable[side];
    for (const token of tokens) {
      let isNotable = known.get(token);
      if (isNotable === undefined) {
        isNotable =
          isNumber(token) ||
          negationSeeds(this.options.languages[side === 0 ? 'source' : 'target']).negates.test(wordOf(token));
        if (known.size < MAX_KNOWN_TOKENS) known.set(token, isNotable);
      }
      if (isNotable) return true;
    }
    return false;
  }

  /** Case, spacing and access keys may differ. */
  private checkConflict({ text, context }: Message, translation: Side, place: string): Finding[] {
    const key = `${context}\x04${text}`;
    const own = translation.tokens.join(' ').toLowerCase();
    const first = this.firsts.get(key);
    if (!first) this.firsts.set(key, { text: own, place });
    return !first || first.text === own
      ? []
      : [
          {
            kind: 'conflict',
            severity: 'warning',
            message: `the same source has another translation at ${first.place}`,
          },
        ];
  }
}
