/** The Viterbi algorithm as the hardware schedules it, over a fixed-point or a floating-point array. */
import { mod } from "../../math/integer";
import type { AcsArray, Costs } from "./acs";
import type { ConvolutionalCode, Trellis } from "./code";

export interface Plan {
  /** Steps of a tail-biting frame that are run again before it, and as many after it. Otherwise 0. */
  readonly wrap: number;
  /** Steps in a traceback block. Infinity traces the whole frame at once. */
  readonly depth: number;
  /** Where a traceback starts inside a frame: in state 0, or in the best state. */
  readonly start: "zero" | "best";
}

/** Maximum likelihood, unless the code is tail-biting. */
export const WHOLE_FRAME: Plan = { wrap: 0, depth: Infinity, start: "best" };

/** Called after each step with the step's costs and decisions. */
export type Observer = (step: number, costs: Costs, decisions: Uint8Array) => void;

export function startsInZero({ termination }: ConvolutionalCode): boolean {
  return termination === "zero-tail" || termination === "truncated";
}

/** The input bit of every step of the frame, whose length is that of `costs`. */
export function search(
  code: ConvolutionalCode,
  plan: Plan,
  acs: AcsArray,
  costs: Costs,
  observe?: Observer,
): Uint8Array {
  const { states, memory, outputs } = code;
  const steps = costs.length / outputs;
  const total = steps + 2 * plan.wrap;
  const decisions = new Uint8Array(total * states);
  /** Where each block ends, and the state that a traceback from there starts in. */
  const ends: { step: number; state: number }[] = [];

  acs.metrics.fill(0);
  for (let step = 0; step < total; step++) {
    const at = mod(step - plan.wrap, steps) * outputs;
    // While the start state's zeros leave the register, there is nothing to decide.
    acs.step(costs, at, decisions, step * states, step < memory && startsInZero(code) ? 0 : undefined);
    observe?.(step, costs.subarray(at, at + outputs), decisions.subarray(step * states, (step + 1) * states));
    if (step === total - 1) ends.push({ step, state: code.termination === "zero-tail" ? 0 : acs.best() });
    else if ((step + 1) % plan.depth === 0)
      ends.push({ step, state: plan.start === "zero" ? 0 : acs.best() });
  }

  // A block is read off the path from the end of the next one. That path's later bits are then written over.
  const inputs = new Uint8Array(total);
  ends.forEach(({ step, state }, block) => {
    traceBack(code, decisions, state, step, block < 2 ? 0 : ends[block - 2].step + 1, inputs);
  });
  return inputs.subarray(plan.wrap, plan.wrap + steps);
}

/** Follows the survivor of `end` from step `last` down to step `first`, and writes its input bits. */
export function traceBack(
  { states, memory }: Trellis,
  decisions: Uint8Array,
  end: number,
  last: number,
  first: number,
  inputs: Uint8Array,
): void {
  for (let step = last, state = end; step >= first; step--) {
    inputs[step] = state >> (memory - 1);
    state = (2 * state + decisions[step * states + state]) & (states - 1);
  }
}
