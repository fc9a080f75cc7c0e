/** The steps around the search. In fixed point every number here is whole, so both models use the same lines. */
import type { Costs } from "../trellis/acs";
import { codeword } from "../trellis/code";
import type { CostRange } from "../trellis/engine";
import type { CodeLattice } from "./lattice";

/** From an even multiple of `spacing` up to the sample. */
function restOf(sample: number, spacing: number): number {
  return sample - 2 * spacing * Math.floor(sample / (2 * spacing));
}

/**
 * How much farther each sample is from an odd multiple of `spacing` than from an even one. The two distances
 * add up to `spacing`, so their squares differ in the same proportion. `spacing` is K in the samples' unit.
 * Where it is even, the costs are halved, which saves the hardware a bit.
 */
export function fold<Out extends Costs>(samples: Costs, spacing: number, costs: Out): Out {
  const gain = spacing % 2 === 0 ? 1 : 2;
  for (let i = 0; i < samples.length; i++) {
    costs[i] = gain * (Math.abs(restOf(samples[i], spacing) - spacing) - spacing / 2);
  }
  return costs;
}

export function costRange(spacing: number): CostRange {
  const max = spacing % 2 === 0 ? spacing / 2 : spacing;
  return { min: -max, max, odd: spacing % 2 === 1 };
}

/** The lattice point nearest the samples among those of the path's codeword. A tie takes the larger coordinate. */
export function pointOf(
  { code, scale }: CodeLattice,
  samples: Costs,
  spacing: number,
  path: Uint8Array,
): Float64Array {
  const bits = codeword(code, path);
  const point = new Float64Array(bits.length);
  for (let i = 0; i < bits.length; i++) {
    point[i] = scale * (bits[i] + 2 * Math.floor((samples[i] + (1 - bits[i]) * spacing) / (2 * spacing)));
  }
  return point;
}
