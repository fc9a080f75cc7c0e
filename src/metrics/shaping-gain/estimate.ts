/** Gains and losses in dB from the second moments of frames. */
import { varianceOfMean, Z95 } from "../../math/statistics";

const DB_PER_NEPER = 10 / Math.LN10;

export interface Estimate {
  readonly db: number;
  /** Ends of the 95% interval. */
  readonly low: number;
  readonly high: number;
}

/** Sums for the ratio of the means of two quantities seen on the same frames. Their shared luck cancels. */
export type Ratio = Record<
  "frames" | "above" | "below" | "aboveSquares" | "belowSquares" | "products",
  number
>;

export function emptyRatio(): Ratio {
  return { frames: 0, above: 0, below: 0, aboveSquares: 0, belowSquares: 0, products: 0 };
}

export function addPair(ratio: Ratio, above: number, below: number): void {
  ratio.frames++;
  ratio.above += above;
  ratio.below += below;
  ratio.aboveSquares += above * above;
  ratio.belowSquares += below * below;
  ratio.products += above * below;
}

/** Student's t for a 95% interval, by Fisher's series. From 3 degrees of freedom on it is within 4%. */
function student(freedom: number): number {
  const z = Z95;
  return z + (z ** 3 + z) / (4 * freedom) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2);
}

/** Needs two frames or more. The interval comes from the delta method. */
export function estimate({ frames, above, below, aboveSquares, belowSquares, products }: Ratio): Estimate {
  const [a, b] = [above / frames, below / frames];
  const squares = aboveSquares / (a * a) + belowSquares / (b * b) - (2 * products) / (a * b);
  const half = student(frames - 1) * DB_PER_NEPER * Math.sqrt(varianceOfMean(0, squares, frames));
  const db = 10 * Math.log10(a / b);
  return { db, low: db - half, high: db + half };
}
