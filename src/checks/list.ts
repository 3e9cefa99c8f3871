/** Every check, in the order in which findings are reported. */

import type { Check, CheckedPair, Finding } from './check.js';
import { checkCopies, checkRepeats, checkSubstitutions } from './meaning.js';
import { checkNames } from './names.js';
import { checkNegation } from './negation.js';
import { checkNumbers, checkNumberValues } from './numbers.js';
import { checkPairedMarks } from './paired-marks.js';
import { checkInventedPlaceholders, checkPlaceholders } from './placeholders.js';
import { checkUnits } from './units.js';
import { checkDropped, checkTerms, checkUntranslated } from './words.js';

const CHECKS: Check[] = [
  checkNegation,
  checkNumbers,
  checkNumberValues,
  checkPlaceholders,
  checkInventedPlaceholders,
  checkTerms,
  checkNames,
  checkUnits,
  checkPairedMarks,
  checkUntranslated,
  checkDropped,
  checkSubstitutions,
  checkCopies,
  checkRepeats,
];

export const runChecks = (pair: CheckedPair): Finding[] => CHECKS.flatMap((check) => check(pair));
