/** The add-compare-select array in fixed point. With search.ts, it is the specification of the hardware. */
import type { Trellis } from "./code";

/** What a code bit of 1 costs more than a 0, for each code bit of a frame. An LLR is such a cost. */
export type Costs = Int32Array | Float64Array;

export interface AcsArray {
  readonly metrics: Int32Array | Float64Array;
  /**
   * Takes the step whose costs start at `at`, and writes one decision for each state from `row` on: the
   * oldest bit of the surviving register. A `forced` 0 or 1 is taken in place of every comparison.
   */
  step(costs: Costs, at: number, decisions: Uint8Array, row: number, forced?: number): void;
  /** The state with the least metric. Of equals, the lowest. */
  best(): number;
}

/** Which of two equal rivals wins, in an ACS unit and for the best state. The hardware's is always 0. */
export interface Ties {
  readonly decision: 0 | 1;
  readonly best: 0 | 1;
}

/** Metrics are kept modulo 2^bits, and compared by the sign of their difference. */
export class ModuloAcs implements AcsArray {
  metrics: Int32Array;
  private next: Int32Array;
  private readonly branch: Int32Array;

  constructor(
    private readonly trellis: Trellis,
    private readonly bits: number,
    private readonly ties: Ties = { decision: 0, best: 0 },
  ) {
    this.metrics = new Int32Array(trellis.states);
    this.next = new Int32Array(trellis.states);
    this.branch = new Int32Array(1 << trellis.outputs);
  }

  step(costs: Costs, at: number, decisions: Uint8Array, row: number, forced?: number): void {
    const { states, outputs, labels } = this.trellis;
    const { metrics, next, branch, bits, ties } = this;
    // A branch pays the costs of its ones.
    for (let i = 0; i < outputs; i++) {
      for (let label = 0; label < 1 << i; label++) branch[label + (1 << i)] = branch[label] + costs[at + i];
    }
    for (let state = 0; state < states; state++) {
      const from = (2 * state) & (states - 1);
      const via0 = metrics[from] + branch[labels[2 * state]];
      const via1 = metrics[from + 1] + branch[labels[2 * state + 1]];
      const decision = forced ?? isLess(via1 - ties.decision, via0, bits);
      decisions[row + state] = decision;
      next[state] = (via0 + decision * (via1 - via0)) & ((1 << bits) - 1);
    }
    this.metrics = next;
    this.next = metrics;
  }

  /** A knockout between neighbours. Its shape shows only when the metrics are too narrow to have an order. */
  best(first: number = 0, count: number = this.trellis.states): number {
    if (count === 1) return first;
    const [low, high] = [this.best(first, count / 2), this.best(first + count / 2, count / 2)];
    return isLess(this.metrics[high] - this.ties.best, this.metrics[low], this.bits) ? high : low;
  }
}

/** 1 if a is before b modulo 2^bits. A tie gives 0. */
function isLess(a: number, b: number, bits: number): number {
  return ((a - b) >> (bits - 1)) & 1;
}
