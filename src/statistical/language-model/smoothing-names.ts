/** The names of the smoothings, apart from the estimators so that help and flags need not load those. */
export const SMOOTHINGS = ['jelinek-mercer', 'kneser-ney'] as const;
export type Smoothing = (typeof SMOOTHINGS)[number];
