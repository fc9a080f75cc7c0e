import { InputError } from "../../errors";
import { sum } from "../../math/integer";
import { type Design, systemOf } from "../design";
import { synth } from "../synth";
import { tryVariant } from "../variant";

export const COSTS = ["memory", "luts"] as const;

export interface Pricing {
  readonly unit: string;
  /** The measured cost of the user's own design. */
  readonly base: number;
  /** Quick enough to rank every combination of widths. */
  estimate(design: Design): number;
  measure(design: Design): Promise<number>;
}

export function bitsOf(design: Design, signal: string): number {
  return systemOf(design).formats[signal].bits;
}

const memoryOf = (design: Design): number => systemOf(design).core().memoryBits;

export async function pricingOf(design: Design, cost: (typeof COSTS)[number]): Promise<Pricing> {
  if (cost === "memory")
    return {
      unit: "memory bits",
      base: memoryOf(design),
      estimate: memoryOf,
      measure: async (each: Design) => memoryOf(each),
    };
  // Synthesis takes too long to run on every candidate. One run for each signal gives its price a bit.
  const measure = async (each: Design): Promise<number> => (await synth(each)).luts;
  const base = await measure(design);
  const slopes: [string, number][] = [];
  for (const signal of systemOf(design).tuning.signals) {
    const wider = tryVariant(design, { [`formats.${signal}.bits`]: bitsOf(design, signal) + 1 });
    slopes.push([signal, wider instanceof InputError ? 1 : Math.max(1, (await measure(wider)) - base)]);
  }
  const estimate = (each: Design): number =>
    base + sum(slopes.map(([signal, slope]) => slope * (bitsOf(each, signal) - bitsOf(design, signal))));
  return { unit: "Xilinx LUTs", base, estimate, measure };
}
