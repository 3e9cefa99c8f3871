/** Figures as reports write them. */

export const formatCount = (count: number): string => count.toLocaleString('en-US');

/** A percentage; empty if `whole` is 0. */
export const formatShare = (part: number, whole: number): string =>
  whole === 0 ? '' : `${((100 * part) / whole).toFixed(1)}%`;

export const plural = (count: number, noun: string): string => (count === 1 ? noun : `${noun}s`);

export const counted = (count: number, noun: string): string => `${formatCount(count)} ${plural(count, noun)}`;

export const roundTo = (value: number, digits: number): number => Math.round(value * 10 ** digits) / 10 ** digits;
