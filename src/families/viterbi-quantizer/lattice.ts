/** The lattice K(C + 2Z^n) of a convolutional code C, by Construction A. */
import { KeyError } from "../../errors";
import { range } from "../../math/integer";
import type { Basis } from "../nesting";
import { type ConvolutionalCode, codeword, type Termination, type Trellis } from "../trellis/code";
import { checkedCode } from "../trellis/design";

export interface CodeLattice {
  readonly code: ConvolutionalCode;
  /** K. */
  readonly scale: number;
  readonly dimensions: number;
  /** 2K: that much along any axis is a lattice vector. */
  readonly period: number;
  /** The side of a cube with the volume of one cell. */
  readonly cellSide: number;
}

/** `key` is how to name `n` in an error. */
export function latticeOf(
  trellis: Trellis,
  { n, termination, scale }: { n: number; termination: Termination; scale: number },
  key: string,
): CodeLattice {
  const { outputs } = trellis;
  if (n % outputs !== 0) {
    const near = Math.ceil(n / outputs) * outputs;
    throw new KeyError(
      key,
      `each trellis step gives ${outputs} dimensions. Give a multiple, such as ${near}`,
    );
  }
  const code = checkedCode(trellis, termination, n / outputs, key, (steps) => steps * outputs);
  return { code, scale, dimensions: n, period: 2 * scale, cellSide: scale * 2 ** (1 - code.k / n) };
}

/** The lower-triangular basis: the code's generators in echelon form, and 2K at every other place. */
export function basisOf({ code, scale, dimensions, period }: CodeLattice): Basis {
  const { outputs, memory, termination } = code;
  const impulse = codeword({ ...code, termination: "zero-tail", steps: memory + 1 }, Uint8Array.of(1));
  const taps = range(impulse.length).filter((i) => impulse[i] === 1);
  const leading = new Map<number, number[]>();
  for (const step of range(code.k)) {
    const places = taps.map((tap) => step * outputs + tap);
    let word =
      termination === "tail-biting"
        ? oddOnes(places.map((place) => place % dimensions))
        : places.filter((place) => place < dimensions);
    for (let other = leading.get(word[0]); other; other = leading.get(word[0]))
      word = oddOnes([...word, ...other]);
    leading.set(word[0], word);
  }
  return range(dimensions).map(
    (i) => leading.get(i)?.map((place) => [place, scale] as const) ?? [[i, period]],
  );
}

/** The places that occur an odd number of times, rising: the sum of binary words given by their ones. */
function oddOnes(places: readonly number[]): number[] {
  const odd = new Set<number>();
  for (const place of places) if (!odd.delete(place)) odd.add(place);
  return [...odd].sort((a, b) => a - b);
}
