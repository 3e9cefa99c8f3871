/** Apart from the estimators themselves, so that help and flags need not load them. */
export const SMOOTHINGS = ['jelinek-mercer', 'kneser-ney'] as const;
export type Smoothing = (typeof SMOOTHINGS)[number];
