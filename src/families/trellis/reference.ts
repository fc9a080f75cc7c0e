/** The unquantized models: the hardware's algorithm in floating point, and maximum likelihood. */
import { range } from "../../math/integer";
import type { AcsArray, Costs } from "./acs";
import type { ConvolutionalCode, Trellis } from "./code";
import { type Plan, search, traceBack, WHOLE_FRAME } from "./search";

export class FloatAcs implements AcsArray {
  metrics: Float64Array;
  private next: Float64Array;
  private readonly branch: Float64Array;

  constructor(private readonly trellis: Trellis) {
    this.metrics = new Float64Array(trellis.states);
    this.next = new Float64Array(trellis.states);
    this.branch = new Float64Array(1 << trellis.outputs);
  }

  step(costs: Costs, at: number, decisions: Uint8Array, row: number, forced?: number): void {
    const { states, outputs, labels } = this.trellis;
    const { metrics, next, branch } = this;
    // A branch pays only where it goes against a cost's sign, so a huge LLR takes no precision from good paths.
    branch[0] = 0;
    for (let i = 0; i < outputs; i++) {
      for (let label = 0; label < 1 << i; label++) {
        branch[label + (1 << i)] = branch[label] + Math.max(0, costs[at + i]);
        branch[label] += Math.max(0, -costs[at + i]);
      }
    }
    for (let state = 0; state < states; state++) {
      const from = (2 * state) & (states - 1);
      const via0 = metrics[from] + branch[labels[2 * state]];
      const via1 = metrics[from + 1] + branch[labels[2 * state + 1]];
      const decision = forced ?? +(via1 < via0);
      decisions[row + state] = decision;
      // Exact, and spares the processor a branch that it cannot predict.
      next[state] = via0 * (1 - decision) + via1 * decision;
    }
    this.metrics = next;
    this.next = metrics;
  }

  best(): number {
    return this.metrics.indexOf(Math.min(...this.metrics));
  }
}

/** From a frame's finite costs to the input bit of each step. */
export type PathFinder = (costs: Costs) => Uint8Array;

export function referenceFinder(code: ConvolutionalCode, plan: Plan, model: "float" | "ideal"): PathFinder {
  const acs = new FloatAcs(code);
  if (model === "float") return (costs) => search(code, plan, acs, costs);
  if (code.termination === "tail-biting") return (costs) => exactTailBiting(code, acs, costs);
  return (costs) => search(code, WHOLE_FRAME, acs, costs);
}

/**
 * One pass for each start state that could still win. The metric of a state after a pass with a free start
 * bounds the loop through that state from below. Of equal loops, that of the lowest state is taken.
 */
function exactTailBiting(code: ConvolutionalCode, acs: FloatAcs, costs: Costs): Uint8Array {
  const { states, memory, outputs, steps } = code;
  const decisions = new Uint8Array(steps * states);
  const pass = (start?: number): Float64Array => {
    acs.metrics.fill(0);
    for (let step = 0; step < steps; step++) {
      const forced = start !== undefined && step < memory ? (start >> step) & 1 : undefined;
      acs.step(costs, step * outputs, decisions, step * states, forced);
    }
    return acs.metrics;
  };
  const bounds = pass().slice();
  const inputs = new Uint8Array(steps);
  let best = { metric: Infinity, state: 0 };
  for (const state of range(states).sort((a, b) => bounds[a] - bounds[b])) {
    if (bounds[state] > best.metric) break;
    const metric = pass(state)[state];
    if (metric > best.metric || (metric === best.metric && state > best.state)) continue;
    best = { metric, state };
    traceBack(code, decisions, state, steps - 1, 0, inputs);
  }
  return inputs;
}
