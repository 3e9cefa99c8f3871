import type { EngineName } from '../../names.js';
import type { Coefficients } from './regression.js';

const GENERAL: Coefficients = { bias: -0.5, certainty: 1.5, shortness: 0.5, unknown: -0.5, flagged: -0.2 };
export const DEFAULT_COEFFICIENTS: Record<EngineName, Coefficients> = {
  ibm: GENERAL,
  phrase: GENERAL,
  transducer: GENERAL,
  example: GENERAL,
  word: GENERAL,
};
