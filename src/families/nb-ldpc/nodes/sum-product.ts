/** The exact check node in floating point. It shares no arithmetic with the kernels. */
import type { GaloisField } from "../../../math/galois";
import { type CheckNode, vectors } from "./check-node";

/** What is left of a double after a transform and its inverse. */
export const RESOLUTION: number = 2 ** -50;

function walshHadamard(x: Float64Array): void {
  for (let span = 1; span < x.length; span *= 2) {
    for (let start = 0; start < x.length; start += 2 * span) {
      for (let i = start; i < start + span; i++) {
        const other = x[i + span];
        x[i + span] = x[i] - other;
        x[i] += other;
      }
    }
  }
}

/** In GF(2^m) it multiplies spectra. In a prime field it convolves directly. */
export class SumProduct implements CheckNode {
  readonly inputs: Float64Array[];
  readonly outputs: Float64Array[];
  private readonly terms: Float64Array[];
  private readonly before: Float64Array[];
  private readonly after: Float64Array[];
  /** The term that is surely zero. */
  private readonly nothing: Float64Array;

  constructor(
    private readonly field: GaloisField,
    maxDegree: number,
  ) {
    [this.inputs, this.outputs, this.terms, this.before, this.after] = [0, 1, 2, 3, 4].map(() =>
      vectors(maxDegree, field.q),
    );
    this.nothing = new Float64Array(field.q).fill(1, 0, field.binary ? field.q : 1);
  }

  run(degree: number): void {
    const { terms, before, after, field } = this;
    const { q } = field;
    for (let j = 0; j < degree; j++) this.enter(this.inputs[j], terms[j]);
    before[0].set(this.nothing);
    after[degree - 1].set(this.nothing);
    for (let j = 1; j < degree; j++) this.combine(before[j - 1], terms[j - 1], before[j]);
    for (let j = degree - 2; j >= 0; j--) this.combine(terms[j + 1], after[j + 1], after[j]);
    for (let j = 0; j < degree; j++) {
      const [others, costs] = [terms[j], this.outputs[j]];
      this.combine(before[j], after[j], others);
      if (field.binary) walshHadamard(others);
      const scale = field.binary ? 1 / q : 1;
      for (let x = 0; x < q; x++) costs[field.negate(x)] = -Math.log(Math.max(RESOLUTION, scale * others[x]));
    }
  }

  private enter(costs: Float64Array, term: Float64Array): void {
    let total = 0;
    for (let x = 0; x < term.length; x++) {
      term[x] = Math.exp(-costs[x]);
      total += term[x];
    }
    const scale = 1 / total;
    for (let x = 0; x < term.length; x++) term[x] *= scale;
    if (this.field.binary) walshHadamard(term);
  }

  private combine(a: Float64Array, b: Float64Array, result: Float64Array): void {
    const { q, binary } = this.field;
    if (binary) {
      for (let k = 0; k < q; k++) result[k] = a[k] * b[k];
      return;
    }
    result.fill(0);
    for (let x = 0; x < q; x++) for (let y = 0; y < q; y++) result[(x + y) % q] += a[x] * b[y];
  }
}
