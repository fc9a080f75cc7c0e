/**
 * A check node takes, on each edge, a cost for every value of a term, and knows that the terms add up to
 * zero. It gives each edge the costs that the other edges imply. A cost is -ln probability, plus anything.
 */
import { type Arithmetic, type Evaluator, evaluatorOf } from "../../../datapath/evaluator";
import { type Kernel, totalLanes } from "../../../datapath/kernel";
import type { Quantizer } from "../../../fixed/format";
import { range } from "../../../math/integer";

export interface CheckNode {
  /** One vector of q costs for each edge of the largest check. */
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  /** Fills the first `degree` outputs from as many inputs. */
  run(degree: number): void;
}

/** A kind of check node, as three kernels on its own form of a message. */
export interface NodeKernels {
  /** From `costs` to the form. */
  readonly enter: Kernel;
  /** From the forms of two terms, `a_*` and `b_*`, to that of their sum. A last input `skip` gives `a_*`. */
  readonly combine: Kernel;
  /** From the form of the other terms' sum to the `costs` of the term that cancels it. */
  readonly leave: Kernel;
}

/** Checks of fewer edges than the largest need `combine` to pass its first operand through. */
export function skipInput(skips: boolean): Record<string, { bits: number; frac: number; unsigned: boolean }> {
  return skips ? { skip: { bits: 1, frac: 0, unsigned: true } } : {};
}

export function vectors(count: number, length: number): Float64Array[] {
  return range(count).map(() => new Float64Array(length));
}

/** Sums from the front and from the back, so that leaving one edge out needs no division. */
export class ForwardBackward implements CheckNode {
  readonly inputs: Float64Array[];
  readonly outputs: Float64Array[];
  /** Each edge in the node's own form, as of the last run. */
  readonly entered: Float64Array[];
  /** The sum of the other edges, for each edge, as of the last run. */
  readonly others: Float64Array[];
  private readonly forward: Float64Array[];
  private readonly backward: Float64Array[];
  private readonly units: Record<keyof NodeKernels, Evaluator>;

  constructor(
    kernels: NodeKernels,
    maxDegree: number,
    arithmetic: Arithmetic,
    signals: Record<string, Quantizer> = {},
  ) {
    const [enter, combine, leave] = [kernels.enter, kernels.combine, kernels.leave].map((kernel) =>
      evaluatorOf(kernel, arithmetic, signals),
    );
    this.units = { enter, combine, leave };
    [this.inputs, this.outputs] = range(2).map(() => vectors(maxDegree, enter.inputs.length));
    [this.entered, this.others, this.forward, this.backward] = range(4).map(() =>
      vectors(maxDegree, totalLanes(kernels.enter.outputs)),
    );
  }

  run(degree: number): void {
    const { entered, others, forward, backward } = this;
    const { enter, leave } = this.units;
    const last = degree - 1;
    for (let j = 0; j <= last; j++) {
      enter.inputs.set(this.inputs[j]);
      enter.run(entered[j]);
    }
    forward[0].set(entered[0]);
    backward[last].set(entered[last]);
    for (let j = 1; j < last; j++) this.combine(forward[j - 1], entered[j], forward[j]);
    for (let j = last - 1; j > 0; j--) this.combine(entered[j], backward[j + 1], backward[j]);
    others[0].set(backward[1]);
    for (let j = 1; j < last; j++) this.combine(forward[j - 1], backward[j + 1], others[j]);
    others[last].set(forward[last - 1]);
    for (let j = 0; j <= last; j++) {
      leave.inputs.set(others[j]);
      leave.run(this.outputs[j]);
    }
  }

  private combine(a: Float64Array, b: Float64Array, result: Float64Array): void {
    const { combine } = this.units;
    combine.inputs.set(a);
    combine.inputs.set(b, a.length);
    combine.run(result);
  }
}
