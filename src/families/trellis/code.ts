/** Feed-forward convolutional codes of rate 1/outputs. */
import { bitsFor, largest, range } from "../../math/integer";

export type Termination = "zero-tail" | "truncated" | "tail-biting" | "continuous";

/**
 * The encoder's register is `(input << memory) | state`, and the next state is `register >> 1`. So a
 * generator's top bit taps the current input, and state s is entered through registers 2s and 2s + 1.
 */
export interface Trellis {
  readonly generators: readonly number[];
  readonly memory: number;
  readonly states: number;
  /** Code bits a step. */
  readonly outputs: number;
  /** Bit i is set if output i is sent inverted. */
  readonly inverted: number;
  /** The code bits of each register, the first generator's in bit 0. */
  readonly labels: Uint8Array;
}

export interface ConvolutionalCode extends Trellis {
  readonly termination: Termination;
  /** Free input bits in a frame. */
  readonly k: number;
  /** Trellis steps in a frame, a zero tail included. */
  readonly steps: number;
}

export function weight(word: number): number {
  return word === 0 ? 0 : (word & 1) + weight(word >> 1);
}

export function trellisOf(generators: readonly number[], inverted: number = 0): Trellis {
  const memory = bitsFor(largest(generators)) - 1;
  const labels = Uint8Array.from(range(2 << memory), (register) =>
    generators.reduce((label, taps, i) => label ^ ((weight(register & taps) & 1) << i), inverted),
  );
  return { generators, memory, states: 1 << memory, outputs: generators.length, inverted, labels };
}

export function tailOf({ memory }: Trellis, termination: Termination): number {
  return termination === "zero-tail" ? memory : 0;
}

export function terminate(trellis: Trellis, termination: Termination, steps: number): ConvolutionalCode {
  return { ...trellis, termination, steps, k: steps - tailOf(trellis, termination) };
}

/** Every code bit of a frame, step by step. Inputs past the end of `inputs` are zero. */
export function codeword(code: ConvolutionalCode, inputs: Uint8Array): Uint8Array {
  const { memory, outputs, labels, steps } = code;
  let state = 0;
  if (code.termination === "tail-biting") {
    for (let i = 0; i < memory; i++) state |= inputs[steps - memory + i] << i;
  }
  const bits = new Uint8Array(steps * outputs);
  for (let step = 0; step < steps; step++) {
    const register = ((step < inputs.length ? inputs[step] : 0) << memory) | state;
    for (let i = 0; i < outputs; i++) bits[step * outputs + i] = (labels[register] >> i) & 1;
    state = register >> 1;
  }
  return bits;
}

/** Such as "(171,133)". */
export function octalNames({ generators }: Trellis): string {
  return `(${generators.map((taps) => taps.toString(8)).join(",")})`;
}
