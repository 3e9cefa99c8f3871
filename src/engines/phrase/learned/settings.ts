export const P: Record<string, number> = {
  decay: 0.8,
  occurrences: 10,
  k: 1,
  wordK: 1,
  alpha: 3,
  unigram: 0.15,
  unigramN: 500,
  ...(globalThis as unknown as { P: object }).P,
};
