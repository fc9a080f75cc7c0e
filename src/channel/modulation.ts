import { portableExp, portableLog } from "../math/portable";

export const MODULATIONS = ["bpsk", "qpsk", "qam16", "qam64", "qam256"] as const;
export const DEMAPPERS = ["exact", "max-log"] as const;

export type ModulationName = (typeof MODULATIONS)[number];
export type Demapper = (typeof DEMAPPERS)[number];

const BITS_PER_SYMBOL: Record<ModulationName, number> = { bpsk: 1, qpsk: 2, qam16: 4, qam64: 6, qam256: 8 };

/**
 * Gray mapping of 3GPP TS 38.211 5.1, at unit symbol energy. A symbol's even bits set its in-phase level
 * and its odd bits the quadrature one, so each real dimension is mapped and demapped alone.
 */
export class Modulation {
  readonly bitsPerSymbol: number;
  /** Real dimensions in a symbol. */
  readonly dimensions: number;
  /** The amplitude of each label of one dimension. A label's lowest bit is the one sent first. */
  readonly levels: Float64Array;
  private readonly bitsPerLevel: number;

  constructor(readonly name: ModulationName) {
    this.bitsPerSymbol = BITS_PER_SYMBOL[name];
    this.dimensions = name === "bpsk" ? 1 : 2;
    this.bitsPerLevel = this.bitsPerSymbol / this.dimensions;
    const count = 2 ** this.bitsPerLevel;
    const unit = Math.sqrt(3 / (this.dimensions * (count * count - 1)));
    this.levels = Float64Array.from({ length: count }, (_, label) => unit * grayLevel(label, count));
  }

  /** Real amplitudes, in-phase before quadrature, of a whole number of symbols. */
  map(bits: Uint8Array): Float64Array {
    const out = new Float64Array(bits.length / this.bitsPerLevel);
    for (let i = 0; i < out.length; i++) {
      const first = this.firstBit(i);
      let label = 0;
      for (let b = 0; b < this.bitsPerLevel; b++) label |= bits[first + b * this.dimensions] << b;
      out[i] = this.levels[label];
    }
    return out;
  }

  /** LLRs, positive for bit 0, given the noise's standard deviation in one real dimension. */
  demap(received: Float64Array, sigma: number, demapper: Demapper): Float64Array {
    const llrs = new Float64Array(received.length * this.bitsPerLevel);
    if (this.bitsPerLevel === 1) {
      const gain = (2 * this.levels[0]) / (sigma * sigma);
      for (let i = 0; i < llrs.length; i++) llrs[i] = gain * received[i];
      return llrs;
    }
    const scores = new Float64Array(this.levels.length);
    for (let i = 0; i < received.length; i++) {
      for (let label = 0; label < scores.length; label++) {
        const distance = received[i] - this.levels[label];
        scores[label] = (-distance * distance) / (2 * sigma * sigma);
      }
      const first = this.firstBit(i);
      for (let b = 0; b < this.bitsPerLevel; b++) {
        llrs[first + b * this.dimensions] = pooled(scores, b, 0, demapper) - pooled(scores, b, 1, demapper);
      }
    }
    return llrs;
  }

  private firstBit(sample: number): number {
    const axis = sample % this.dimensions;
    return (sample - axis) * this.bitsPerLevel + axis;
  }
}

/** The first bit gives the sign; each later bit folds the remaining half once more. */
function grayLevel(label: number, count: number): number {
  const sign = 1 - 2 * (label & 1);
  return count === 2 ? sign : sign * (count / 2 - grayLevel(label >> 1, count / 2));
}

/** The log-likelihood of all labels whose bit `bit` has the given value. */
function pooled(scores: Float64Array, bit: number, value: number, demapper: Demapper): number {
  let best = -Infinity;
  for (let label = 0; label < scores.length; label++) {
    if (((label >> bit) & 1) === value && scores[label] > best) best = scores[label];
  }
  if (demapper === "max-log") return best;
  let total = 0;
  for (let label = 0; label < scores.length; label++) {
    if (((label >> bit) & 1) === value) total += portableExp(scores[label] - best);
  }
  return best + portableLog(total);
}
