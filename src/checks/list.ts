/** Every check, in the order in which findings are reported. */

import type { Check, CheckedPair, Finding } from './check.js';
import { checkNames } from './names.js';
import { checkNegation } from './negation.js';
import { checkNumbers, checkNumberValues } from './numbers.js';
import { checkPairedMarks } from './paired-marks.js';
import { checkPlaceholders } from './placeholders.js';
import { checkUnits } from './units.js';
import { checkDropped, checkTerms, checkUntranslated } from './words.js';

const CHECKS: Check[] = [
  checkNegation,
  checkNumbers,
  checkNumberValues,
  checkPlaceholders,
  checkTerms,
  checkNames,
  checkUnits,
  checkPairedMarks,
  checkUntranslated,
  checkDropped,
];

export const runChecks = (pair: CheckedPair): Finding[] => CHECKS.flatMap((check) => check(pair));
