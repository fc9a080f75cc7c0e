import { expect } from "vitest";

interface Count {
  frames: number;
  frameErrors: number;
}

/** Standard errors that a sound implementation exceeds once in a thousand comparisons. */
export const Z999 = 3.29;

/** How many standard errors lie between two measured error rates. */
export function standardErrorsApart(a: Count, b: Count) {
  const pooled = (a.frameErrors + b.frameErrors) / (a.frames + b.frames);
  const error = Math.sqrt(pooled * (1 - pooled) * (1 / a.frames + 1 / b.frames));
  return Math.abs(a.frameErrors / a.frames - b.frameErrors / b.frames) / error;
}

export function expectSameRate(ours: Count, theirs: Count) {
  const text = `${ours.frameErrors}/${ours.frames} against ${theirs.frameErrors}/${theirs.frames}`;
  expect(standardErrorsApart(ours, theirs), text).toBeLessThan(Z999);
}

/** The Gaussian tail by Craig's integral, which shares nothing with the product's quantile function. */
export function gaussianTail(x: number) {
  const steps = 4000;
  let total = 0;
  for (let i = 0; i < steps; i++)
    total += Math.exp((-x * x) / (2 * Math.sin(((i + 0.5) * Math.PI) / (2 * steps)) ** 2));
  return total / (2 * steps);
}
