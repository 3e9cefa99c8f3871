/** A side with more than this many times the tokens of the other is no translation of it. */
const MAX_LENGTH_RATIO = 9;

/** Why a pair whose sides have these numbers of tokens can't be learned from. */
export function reasonToSkip(sourceLength: number, targetLength: number, maxLength: number): string | undefined {
  const shorter = Math.min(sourceLength, targetLength);
  const longer = Math.max(sourceLength, targetLength);
  if (shorter === 0) return 'a blank side';
  if (longer > maxLength) return `over ${maxLength} tokens on a side (see --max-length)`;
  if (longer > MAX_LENGTH_RATIO * shorter) return `one side over ${MAX_LENGTH_RATIO} times as long as the other`;
  return undefined;
}
