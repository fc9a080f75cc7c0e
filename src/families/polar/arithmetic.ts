/** The arithmetic of the three models. `FixedArithmetic` and `ListDecoder` together are the specification. */
import { Quantizer } from "../../fixed/format";
import { round } from "../../fixed/rounding";
import type { Formats } from "./design";

export interface Arithmetic {
  /** The LLR of the sum of two bits. */
  f(a: number, b: number): number;
  /** The LLR of b's bit, once the sum of the two is known. */
  g(a: number, b: number, sum: number): number;
  /** What deciding 0 costs against this LLR. Deciding 1 costs the penalty of its negative. */
  penalty(llr: number): number;
  /** A metric, after a node whose penalties add up to `cost`. */
  charge(metric: number, cost: number): number;
}

/** The `float` model. */
export class MinSum implements Arithmetic {
  f(a: number, b: number): number {
    // sign(a) sign(b) min(|a|, |b|), with no branch for the processor to guess.
    return (Math.abs(a + b) - Math.abs(a - b)) / 2;
  }

  g(a: number, b: number, sum: number): number {
    return b + (1 - 2 * sum) * a;
  }

  penalty(llr: number): number {
    return (Math.abs(llr) - llr) / 2;
  }

  charge(metric: number, cost: number): number {
    return metric + cost;
  }
}

/** The `ideal` model: a metric is minus the logarithm of its path's probability. */
export class Exact extends MinSum {
  override f(a: number, b: number): number {
    const weaker = Math.min(Math.abs(a), Math.abs(b));
    // Each form is accurate where the other one rounds away the result.
    if (weaker < 1) return 2 * Math.atanh(Math.tanh(a / 2) * Math.tanh(b / 2));
    const correction = (1 + Math.exp(-Math.abs(a + b))) / (1 + Math.exp(-Math.abs(a - b)));
    return Math.sign(a * b) * weaker + Math.log(correction);
  }

  override penalty(llr: number): number {
    return super.penalty(llr) + Math.log1p(Math.exp(-Math.abs(llr)));
  }
}

/** Min-sum on codes of the `internal` and `metric` formats. */
export class FixedArithmetic extends MinSum {
  readonly internal: Quantizer;
  readonly metric: Quantizer;
  private readonly metricPerLlr: number;

  constructor(private readonly formats: Formats) {
    super();
    this.internal = new Quantizer(formats.internal);
    this.metric = new Quantizer(formats.metric);
    this.metricPerLlr = 2 ** (formats.metric.frac - formats.internal.frac);
  }

  /** An input port's code as an internal LLR. */
  load(code: number): number {
    const { bits, frac, overflow } = this.formats.input;
    const lowest = overflow === "symmetric" ? 1 - (1 << (bits - 1)) : code;
    return this.internal.quantize(Math.max(code, lowest) / 2 ** frac);
  }

  override f(a: number, b: number): number {
    // Only two most negative codes give a result that does not fit.
    const exact = super.f(a, b);
    return exact > this.internal.max ? this.internal.limit(exact) : exact;
  }

  override g(a: number, b: number, sum: number): number {
    return this.internal.limit(super.g(a, b, sum));
  }

  override charge(metric: number, cost: number): number {
    return this.metric.limit(metric + round(cost * this.metricPerLlr, this.formats.metric.rounding));
  }
}
