/** One trellis search with its word lengths: what the decoder and the quantizer are both built on. */
import { KeyError } from "../../errors";
import type { Format } from "../../fixed/format";
import { bitsFor } from "../../math/integer";
import type { Model } from "../../metrics/metric";
import type { Facts } from "../family";
import { ModuloAcs } from "./acs";
import type { ConvolutionalCode } from "./code";
import { freeDistance, impulseWeight, isCatastrophic, openingWeight } from "./properties";
import { type PathFinder, referenceFinder } from "./reference";
import { type Plan, search } from "./search";

export interface CostRange {
  readonly min: number;
  readonly max: number;
  /** Only odd costs occur. */
  readonly odd?: boolean;
}

export interface Engine {
  readonly code: ConvolutionalCode;
  readonly plan: Plan;
  /** Every cost that can reach the array, and the signed width that holds them. */
  readonly costs: CostRange;
  readonly costBits: number;
  readonly metricBits: number;
  readonly safeMetricBits: number;
  readonly warnings: readonly string[];
}

export function needsBestState({ termination }: ConvolutionalCode, { start, depth }: Plan): boolean {
  return termination !== "zero-tail" || (start === "best" && depth < Infinity);
}

/**
 * The most by which two compared metrics can differ. The code is linear, so adding a path that leaves state 0
 * turns either rival into one that competes for the other's place, at a price of at most the largest cost for
 * each 1 in it. The rivals of an ACS are a lone input 1 apart; any two states are `memory` inputs apart.
 */
export function metricSpread(code: ConvolutionalCode, plan: Plan, { min, max }: CostRange): number {
  const betweenStates = needsBestState(code, plan) ? openingWeight(code) : 0;
  return Math.max(-min, max) * Math.max(impulseWeight(code), betweenStates);
}

export function engineOf(code: ConvolutionalCode, plan: Plan, costs: CostRange, givenBits?: number): Engine {
  const spread = metricSpread(code, plan, costs);
  const safeMetricBits = bitsFor(spread) + 1;
  const metricBits = givenBits ?? safeMetricBits;
  const costBits = bitsFor(Math.max(costs.max, -costs.min - 1)) + 1;
  const remedy = `The safe width is ${safeMetricBits} bits`;
  if (metricBits < costBits) {
    throw new KeyError("formats.metric.bits", `this cannot hold one ${costBits}-bit branch cost. ${remedy}`);
  }
  const warnings: string[] = [];
  if (metricBits < safeMetricBits) {
    const problem = `path metrics may differ by ${spread}, so ${metricBits} bits can wrap and pick the worse path`;
    warnings.push(`formats.metric.bits: ${problem}. ${remedy}.`);
  }
  if (isCatastrophic(code.generators)) {
    const problem = "they share a factor, so the code is catastrophic: its survivors need never merge";
    warnings.push(`code.generators: ${problem}. Check their digits.`);
  }
  return { code, plan, costs, costBits, metricBits, safeMetricBits, warnings };
}

export function pathFinder({ code, plan, metricBits }: Engine, model: Model): PathFinder {
  if (model !== "fixed") return referenceFinder(code, plan, model);
  const acs = new ModuloAcs(code, metricBits);
  return (costs) => search(code, plan, acs, costs);
}

export function metricFormat({ metricBits }: Engine, frac: number): Format {
  return { bits: metricBits, frac, rounding: "floor", overflow: "wrap", unsigned: true };
}

export function engineFacts({ code, safeMetricBits }: Engine): Facts {
  const { memory, states, steps, termination } = code;
  const distance = freeDistance(code);
  return { termination, constraintLength: memory + 1, states, steps, freeDistance: distance, safeMetricBits };
}
