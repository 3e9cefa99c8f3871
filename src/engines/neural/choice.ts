/** Checks a sentence's candidates, and chooses among them. A fluent wrong sentence is worse than a clumsy right one. */

import type { Finding } from '../../checks/check.js';

/** What a finding takes from a candidate's score. The doubtful ones only break ties. */
const COSTS: Partial<Record<Finding['kind'], number>> = {
  term: 30,
  syntax: 30,
  negation: 8,
  repeat: 6,
  placeholder: 3,
  number: 3,
  untranslated: 1.5,
  meaning: 1.5,
  dropped: 1,
};
const ERROR_COST = 30;

/** The guide's draft starts this far behind the network's best, so it wins only where that has serious faults. */
export const FALLBACK_HANDICAP = 5;

/** It starts this far ahead instead if that share of its wording is from corrections. */
export const [TAUGHT_LEAD, MIN_TAUGHT_SHARE] = [2.5, 0.5];

/** A finding that names several words counts for each. */
export const costOf = (findings: Finding[]): number =>
  findings.reduce(
    (sum, { kind, severity, message }) =>
      sum + (severity === 'error' ? ERROR_COST : (COSTS[kind] ?? 1) * message.split('", "').length),
    0,
  );
