/** All the checks of a person's translations: those that learning needs, and those that only ask for a second look. */

import type { Languages } from '../corpus/training-corpus.js';
import type { LanguageDetector } from '../text/languages/detector.js';
import type { Message } from '../text/message/message.js';
import { missingBranches } from '../text/plurals/icu-branches.js';
import type { TermIndex } from '../text/terms.js';
import { type CheckedPair, type Finding, findingOf } from './check.js';
import { checkLanguage } from './language.js';
import { checkLength } from './length.js';
import { checkRepeats } from './meaning.js';
import { checkRead, readPair, tokenizersOf } from './message.js';
import { checkSurface, type Side } from './surface.js';

export interface ProofreaderOptions {
  languages: Languages;
  terms?: TermIndex;
  detector?: LanguageDetector;
  /** What a model finds. */
  consult?(pair: CheckedPair): Finding[];
}

/** A text on the wrong side or of another entry fails most checks, and only that is worth saying. */
const OVERRIDING: Finding['kind'][] = ['swapped', 'language', 'misaligned'];

export class Proofreader {
  /** The first translation of each source, and where it is. */
  private readonly firsts = new Map<string, { text: string; place: string }>();

  constructor(private readonly options: ProofreaderOptions) {}

  /** With a `place`, the translation is compared with the earlier ones that had one. Errors come first. */
  check(message: Message, target: string, place?: string): Finding[] {
    const { languages, terms, detector, consult } = this.options;
    if (message.syntaxes === 'code') return [];
    const read = readPair(message.text, target, languages, terms);
    const [source, translation] = read.labels.map(
      (label, side): Side => ({
        ...label,
        written: side === 0 ? message.text : target,
        tokens: tokenizersOf(languages)[side].split(label.text),
      }),
    );
    const branches = languages.target === 'und' ? [] : missingBranches(target, languages.target);
    const findings = [
      ...checkRead(message, target, read),
      ...findingOf('plural', 'ICU branch missing', branches, 'error'),
      ...checkLength(message, target),
      ...checkSurface(source, translation),
      ...checkRepeats(read.pair),
      ...checkLanguage([source.tokens, translation.tokens], languages, detector),
      ...(consult?.(read.pair) ?? []),
      ...(place === undefined || message.plural ? [] : this.checkConflict(message, translation, place)),
    ];
    const overriding = OVERRIDING.flatMap((name) => findings.filter(({ kind }) => kind === name)).slice(0, 1);
    const errors = findings.filter(({ severity }) => severity === 'error');
    return [
      ...errors,
      ...(overriding.length > 0 ? overriding : findings.filter(({ severity }) => severity !== 'error')),
    ];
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
