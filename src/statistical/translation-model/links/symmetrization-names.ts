/** The names of the symmetrization methods, apart from their code so that help and flags need not load it. */
export const SYMMETRIZATIONS = [
  'posterior',
  'intersect',
  'union',
  'grow-diag',
  'grow-diag-final-and',
  'forward',
  'reverse',
] as const;

export type Symmetrization = (typeof SYMMETRIZATIONS)[number];
