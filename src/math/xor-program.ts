/** A linear map over GF(2) as straight-line steps. A kernel runs them on a vector of frames at once. */
export class XorProgram {
  /** Each step is: target, the number of sources, then the sources. */
  readonly steps: number[] = [];

  /** `bits` grows with each temporary. All but the inputs start as zero. */
  constructor(public bits: number) {}

  /** The target becomes the XOR of the sources. */
  assign(target: number, sources: Iterable<number>): void {
    const at = this.steps.push(target, 0) - 1;
    for (const source of sources) this.steps.push(source);
    this.steps[at] = this.steps.length - at - 1;
  }

  /** A new bit that holds the XOR of the sources. */
  temporary(sources: Iterable<number>): number {
    this.assign(this.bits, sources);
    return this.bits++;
  }
}
