/** The names of the feature selection methods, apart from their code so that help and flags need not load it. */
export const SELECTIONS = ['ibm1-gain', 'memd-gain', 'mutual-information'] as const;
export type Selection = (typeof SELECTIONS)[number];

export const DEFAULT_SELECTION: Selection = 'ibm1-gain';
export const DEFAULT_FEATURES = 30_000;
