/** Standard errors either side in a 95% interval. */
export const Z95 = 1.959964;

export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** Wilson's score interval for a proportion. Unlike the plain normal one, it holds near zero. */
export function wilson(hits: number, trials: number, z: number = Z95): Interval {
  const p = hits / trials;
  const pull = (z * z) / trials;
  const centre = (p + pull / 2) / (1 + pull);
  const half = (z * Math.sqrt((p * (1 - p)) / trials + pull / (4 * trials))) / (1 + pull);
  return { low: hits === 0 ? 0 : centre - half, high: hits === trials ? 1 : centre + half };
}

/** The variance of the mean of `count` independent samples, from their sum and sum of squares. */
export function varianceOfMean(sum: number, squares: number, count: number): number {
  return Math.max(0, squares / count - (sum / count) ** 2) / Math.max(1, count - 1);
}
