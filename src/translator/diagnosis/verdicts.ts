/** Search error or model error (Brown et al. 1990, section 4), for one line. */

import { toComparison } from '../../evaluation/comparison.js';
import type { Warning } from '../../text/message/message.js';
import { wordOf } from '../../text/tokenizer.js';
import type { MessageTranslator } from '../message-translator.js';
import type { LineScorer } from './line-scorer.js';

export const VERDICTS = [
  'correct',
  'casingOrSpacing',
  'searchError',
  'modelError',
  'outOfReach',
  'foreignOutput',
] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Case {
  source: string;
  output: string;
  /** Every accepted translation, the main reference first. */
  references: string[];
}

export interface LineDiagnosis {
  verdict: Verdict;
  /** The score of the best derivation; null if there is none. */
  outputScore: number | null;
  /** The same for the accepted translation that scores best, which is `bestReference`. */
  referenceScore: number | null;
  bestReference: string | null;
  /** What the model produces, if that is not the output. */
  decoded?: string;
  /** Those of the model's translation, if that is the output. */
  warnings?: Warning[];
}

/** Derivations that are equally good can differ by this much, from rounding. */
const TOLERANCE = 1e-4;

const withoutCaseOrSpace = (text: string): string => wordOf(text).replaceAll(' ', '');

function verdictOf(output: string, accepted: string[], outputScore: number, referenceScore: number): Verdict {
  if (accepted.includes(output)) return 'correct';
  if (accepted.map(withoutCaseOrSpace).includes(withoutCaseOrSpace(output))) return 'casingOrSpacing';
  if (referenceScore === -Infinity) return 'outOfReach';
  if (outputScore === -Infinity) return 'foreignOutput';
  return referenceScore > outputScore + TOLERANCE ? 'searchError' : 'modelError';
}

export function diagnoseLine(
  { source, output: given, references }: Case,
  translator: Pick<MessageTranslator, 'translate'>,
  scorer: Pick<LineScorer, 'score'>,
): LineDiagnosis {
  const { output, reference, alternates } = toComparison(given, references[0], references.slice(1));
  const accepted = [...new Set([reference, ...alternates])];
  const [decoded] = translator.translate(source, 1);
  const isDecoded = toComparison(decoded.text, output, []).output === output;
  // Forcing may find a better derivation than the search did. It may also find none, if the written text doesn't
  // split into the words that were decoded.
  const outputScore = Math.max(scorer.score(source, output), isDecoded ? decoded.score : -Infinity);
  const scores = accepted.map((text) => (text === output ? outputScore : scorer.score(source, text)));
  const referenceScore = Math.max(...scores);
  const isReachable = referenceScore > -Infinity;
  return {
    verdict: verdictOf(output, accepted, outputScore, referenceScore),
    outputScore: outputScore > -Infinity ? outputScore : null,
    referenceScore: isReachable ? referenceScore : null,
    bestReference: isReachable ? accepted[scores.indexOf(referenceScore)] : null,
    ...(isDecoded ? { warnings: decoded.warnings } : { decoded: decoded.text }),
  };
}
