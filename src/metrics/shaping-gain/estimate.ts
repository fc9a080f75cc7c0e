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

/** Needs two frames or more. The interval comes from the delta method. */
export function estimate({ frames, above, below, aboveSquares, belowSquares, products }: Ratio): Estimate {
  const [a, b] = [above / frames, below / frames];
  const squares = aboveSquares / (a * a) + belowSquares / (b * b) - (2 * products) / (a * b);
  const half = Z95 * DB_PER_NEPER * Math.sqrt(varianceOfMean(0, squares, frames));
  const db = 10 * Math.log10(a / b);
  return { db, low: db - half, high: db + half };
}
