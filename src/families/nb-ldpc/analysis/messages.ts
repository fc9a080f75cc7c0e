/** Random messages for Monte-Carlo analysis. The true symbol is 0, which a random coset makes general. */
import { type Constellation, sigmaAt, symbolCosts } from "../../../channel/constellation";
import type { GaloisField } from "../../../math/galois";
import { normalQuantile } from "../../../math/normal";
import { CodeStream, uniformSource } from "../code/ensemble";

/** A field and a channel at one ratio, in dB, of signal power to noise power. */
export interface Setting {
  readonly field: GaloisField;
  readonly constellation: Constellation;
  readonly snr: number;
  readonly seed: number;
  /** Messages in each estimate. */
  readonly samples: number;
}

export class MessageSource {
  readonly uniform: () => number;
  private readonly sigma: number;
  private readonly scratch: Float64Array;

  constructor(private readonly setting: Setting) {
    this.uniform = uniformSource(setting.seed, CodeStream.analysis);
    this.sigma = sigmaAt(setting.constellation, setting.snr);
    this.scratch = new Float64Array(setting.field.q);
  }

  below(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }

  normal(): number {
    return normalQuantile(this.uniform());
  }

  /** What the channel says of one symbol. */
  channel(costs: Float64Array): void {
    const { field, constellation } = this.setting;
    const coset = this.below(field.q);
    const received = constellation.points[coset].map((x) => x + this.sigma * this.normal());
    symbolCosts(constellation, received, this.sigma, this.scratch);
    for (let x = 0; x < field.q; x++) costs[x] = this.scratch[field.add(x, coset)];
  }

  /** The message across an edge with a random label, less its least cost. */
  relabel(from: Float64Array, to: Float64Array): void {
    const { field } = this.setting;
    const label = 1 + this.below(field.q - 1);
    const least = leastOf(from);
    for (let x = 0; x < field.q; x++) to[field.multiply(label, x)] = from[x] - least;
  }
}

function leastOf(costs: Float64Array): number {
  let least = Infinity;
  for (let x = 0; x < costs.length; x++) if (costs[x] < least) least = costs[x];
  return least;
}

/** A message's entropy as a share of log q. For symmetric messages its mean is 1 less the mutual information. */
export function doubtOf(costs: Float64Array): number {
  const least = leastOf(costs);
  let [total, weighted] = [0, 0];
  for (let x = 0; x < costs.length; x++) {
    const weight = Math.exp(least - costs[x]);
    total += weight;
    weighted += weight * (costs[x] - least);
  }
  return (Math.log(total) + weighted / total) / Math.log(costs.length);
}

/** The chance that the cheapest symbol is not 0, when a tie is broken at random. */
export function errorOf(costs: Float64Array): number {
  const least = leastOf(costs);
  return costs[0] > least ? 1 : 1 - 1 / costs.reduce((ties, cost) => ties + Number(cost === least), 0);
}
