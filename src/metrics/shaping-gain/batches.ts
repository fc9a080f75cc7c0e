/**
 * Second moments in a record of fixed size: frames are dealt out to batches in turn, and each batch keeps a sum.
 * Batches are independent and hold the same frames in every model, so they give paired intervals as frames would.
 */
import { addPair, type Estimate, emptyRatio, estimate } from "./estimate";

const BATCHES = 64;
/** Moments are rounded to whole numbers of this, so sums are exact, in any order, up to some 1e10 frames. */
const UNIT = 2 ** -24;

export interface Batches {
  frames: number;
  /** Frame i of the range is in sum i mod `BATCHES`. */
  readonly sums: number[];
}

export function batchesOf(moments: ArrayLike<number>): Batches {
  const sums = new Array<number>(Math.min(BATCHES, moments.length)).fill(0);
  for (let i = 0; i < moments.length; i++) sums[i % BATCHES] += Math.round(moments[i] / UNIT);
  return { frames: moments.length, sums };
}

/** Adds the range that follows `first` to it. */
export function extend(first: Batches, next: Batches): Batches {
  next.sums.forEach((sum, i) => {
    const batch = (first.frames + i) % BATCHES;
    first.sums[batch] = (first.sums[batch] ?? 0) + sum;
  });
  first.frames += next.frames;
  return first;
}

/** The cube's sums on the same frames: its moment is 1. */
export function cubeLike({ frames, sums }: Batches): Batches {
  return { frames, sums: sums.map((_, batch) => Math.ceil((frames - batch) / BATCHES) / UNIT) };
}

/** By how many dB the first's moment exceeds the second's. */
export function excess(above: Batches, below: Batches): Estimate {
  const ratio = emptyRatio();
  for (const [batch, sum] of above.sums.entries()) addPair(ratio, sum, below.sums[batch]);
  return estimate(ratio);
}
