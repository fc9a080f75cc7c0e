/** Gains and losses in dB from the second moments of frames. */
import { varianceOfMean, Z95 } from "../../math/statistics";

const DB_PER_NEPER = 10 / Math.LN10;

export interface Estimate {
  readonly db: number;
  /** Ends of the 95% interval. */
  readonly low: number;
  readonly high: number;
}

/** The ratio of the means of two quantities seen on the same frames. Their shared luck cancels. */
export class Ratio {
  frames: number = 0;
  private above: number = 0;
  private below: number = 0;
  private aboveSquares: number = 0;
  private belowSquares: number = 0;
  private products: number = 0;

  add(above: number, below: number): void {
    this.frames++;
    this.above += above;
    this.below += below;
    this.aboveSquares += above * above;
    this.belowSquares += below * below;
    this.products += above * below;
  }

  /** Needs two frames or more. The interval comes from the delta method. */
  estimate(): Estimate {
    const [a, b] = [this.above / this.frames, this.below / this.frames];
    const squares = this.aboveSquares / (a * a) + this.belowSquares / (b * b) - (2 * this.products) / (a * b);
    const half = Z95 * DB_PER_NEPER * Math.sqrt(varianceOfMean(0, squares, this.frames));
    const db = 10 * Math.log10(a / b);
    return { db, low: db - half, high: db + half };
  }
}
