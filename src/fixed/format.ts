import { type Rounding, round } from "./rounding";

export const OVERFLOWS = ["symmetric", "saturate", "wrap"] as const;

export type Overflow = (typeof OVERFLOWS)[number];

/** A fixed-point format. A value is held as its code, the integer `value * 2^frac`. */
export interface Format {
  /** Total bits, the sign included. At most 52. */
  readonly bits: number;
  /** Fraction bits. May be negative, or exceed `bits`. */
  readonly frac: number;
  readonly rounding: Rounding;
  readonly overflow: Overflow;
  /** Two's complement unless set. */
  readonly unsigned?: boolean;
}

export function maxCode(format: Format): number {
  const bits = format.unsigned ? format.bits : format.bits - 1;
  // A shift gives V8 a small integer, which keeps the models' loops out of floating point.
  return bits <= 30 ? (1 << bits) - 1 : 2 ** bits - 1;
}

/** The lowest code the format produces. Symmetric saturation never produces -2^(bits-1). */
export function minCode(format: Format): number {
  if (format.unsigned) return 0;
  return format.overflow === "symmetric" ? 0 - maxCode(format) : -1 - maxCode(format);
}

/** The real value of a code. */
export function toReal(code: number, format: Format): number {
  return code * 2 ** -format.frac;
}

/** The code of a real value: rounded first, then limited. */
export function quantize(value: number, format: Format): number {
  return new Quantizer(format).quantize(value);
}

/** Quantizes one signal, and counts how often it does not fit. */
export class Quantizer {
  readonly min: number;
  readonly max: number;
  /** Values that fell outside the range, and values seen, since the last `clear`. */
  overflows: number = 0;
  samples: number = 0;
  private readonly codesPerUnit: number;
  private readonly wraps: boolean;

  constructor(readonly format: Format) {
    this.min = minCode(format);
    this.max = maxCode(format);
    this.codesPerUnit = 2 ** format.frac;
    this.wraps = format.overflow === "wrap";
  }

  /** The code of a real value. */
  quantize(value: number): number {
    return this.limit(round(value * this.codesPerUnit, this.format.rounding));
  }

  /** Brings an integer that already has this format's fraction bits into range. */
  limit(code: number): number {
    this.samples++;
    if (code >= this.min && code <= this.max) return code;
    this.overflows++;
    // An infinity has no low bits to keep, so it saturates in every mode.
    if (this.wraps && Number.isFinite(code)) return this.wrap(code);
    return code < 0 ? this.min : this.max;
  }

  /** Counts a value that is known not to fit, and so is never computed. */
  countOverflow(): void {
    this.samples++;
    this.overflows++;
  }

  private wrap(code: number): number {
    const span = this.max - this.min + 1;
    const rest = code % span;
    return rest > this.max ? rest - span : rest < this.min ? rest + span : rest + 0;
  }

  clear(): void {
    this.overflows = 0;
    this.samples = 0;
  }
}
