/** The checks, for a corpus that is being cleaned or trained on. */

import type { PairFilter } from '../corpus/filters.js';
import type { Languages } from '../corpus/training-corpus.js';
import type { Pair } from '../formats/pair.js';
import { counted, formatCount } from '../platform/report-numbers.js';
import { loadLanguageDetector } from '../text/languages/detector.js';
import { LanguageCheck } from './language.js';
import { formsOfPair, tokenizersOf } from './message.js';
import { Proofreader } from './proofreader.js';
import { checkSyntax } from './syntax.js';

/** Drops the pairs with a finding of these kinds or severities. */
export function dropFaulty(names: string[], languages: Languages): PairFilter {
  const needsDetector = names.some((name) => /^(language|swapped|warning)$/.test(name));
  const comparesPairs = names.includes('conflict') || names.includes('warning');
  return async function* (batches, skip): AsyncGenerator<Pair[]> {
    const proofreader = new Proofreader({
      languages,
      detector: needsDetector ? await loadLanguageDetector() : undefined,
    });
    for await (const pairs of batches) {
      yield pairs.filter((pair) => {
        const place = comparesPairs ? `${pair.file}:${pair.line}` : undefined;
        const finding = formsOfPair(pair)
          .flatMap(([message, text]) => (text === '' ? [] : proofreader.check(message, text, place)))
          .find(({ kind, severity }) => names.includes(kind) || names.includes(severity));
        if (finding) skip(`a fault of the kind ${finding.kind}`, pair, `${finding.kind}: ${finding.message}`);
        return !finding;
      });
    }
  };
}

const MAY_BREAK = /[%{$<\p{Cc}]/u;
const LATIN = /^[\0-\u024f\u2000-\u20ff]*$/;

/** A line about the gravest faults among the first `pairs` of a corpus of `total`. It makes only the checks that take no time. */
export function sumUpFaults(pairs: Pair[], total: number, languages: Languages): string | undefined {
  const tokenizers = tokenizersOf(languages);
  const language = new LanguageCheck(languages);
  const counts = new Map<string, Pair[]>();
  for (const pair of pairs) {
    const { source, target } = pair;
    const isPlain = source !== target && LATIN.test(source) && LATIN.test(target);
    const [finding] = [
      ...(MAY_BREAK.test(source + target)
        ? formsOfPair(pair).flatMap(([message, text]) => (text === '' ? [] : checkSyntax(message, text, tokenizers)))
        : []),
      ...(isPlain ? [] : language.check(tokenizers[0].split(source), tokenizers[1].split(target))),
    ];
    if (finding) (counts.get(finding.kind) ?? counts.set(finding.kind, []).get(finding.kind))?.push(pair);
  }
  if (counts.size === 0) return undefined;
  const kinds = Array.from(
    counts,
    ([kind, own]) =>
      `${formatCount(own.length)} ${kind} (${own[0].file}:${own[0].line}${own.length > 1 ? ', ...' : ''})`,
  );
  return `Faults in ${pairs.length < total ? 'the first ' : ''}${counted(pairs.length, 'pair')}: ${kinds.join(', ')}; smt check lists them, and smt corpus --drop leaves them out`;
}
