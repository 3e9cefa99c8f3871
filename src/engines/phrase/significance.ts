/** Significance pruning (Johnson et al. 2007): could chance alone have brought two phrases together so often? */

/** log n!, by Stirling's series, which is good to 0.003 at 1. */
const logFactorial = (n: number): number =>
  n < 2 ? 0 : n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + 1 / (12 * n);
const logChoose = (n: number, k: number): number => logFactorial(n) - logFactorial(k) - logFactorial(n - k);

/** −log of the p-value of Fisher's exact test, for phrases seen `source` and `target` times in `total` pairs. */
export function significance(together: number, source: number, target: number, total: number): number {
  const [s, t] = [source, target].map((count) => Math.min(total, Math.max(together, count)));
  if (together * total <= s * t) return 0;
  let tail = 1;
  for (let k = together, term = 1; term > 1e-3; k++) {
    term *= ((s - k) * (t - k)) / ((k + 1) * (total - s - t + k + 1));
    tail += term;
  }
  return logChoose(total, t) - logChoose(s, together) - logChoose(total - s, t - together) - Math.log(tail);
}
