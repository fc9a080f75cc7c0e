/** Random small designs of both families. */
import fc from "fast-check";
import { isCatastrophic } from "../../../src/families/trellis/properties";

export const BLOCKS = ["zero-tail", "truncated", "tail-biting"] as const;

export const maybe = <T>(values: fc.Arbitrary<T>) => fc.option(values, { nil: undefined, freq: 3 });
export const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));

export const codes = (mostMemory: number) =>
  between(1, mostMemory).chain((memory) =>
    fc
      .tuple(
        between(1 << memory, (2 << memory) - 1),
        fc.array(between(1, (2 << memory) - 1), { minLength: 1, maxLength: 3 }),
      )
      .map(([first, rest]) => [...rest, first])
      .filter((taps) => !isCatastrophic(taps))
      .map((taps) => ({ memory, generators: taps.map((each) => each.toString(8)) })),
  );

const searches = (memory: number, termination: string) =>
  fc.record({
    traceback: maybe(between(memory, memory + 9)),
    start: maybe(fc.constantFrom("zero", "best")),
    wrap: termination === "tail-biting" ? between(memory, 24) : fc.constant(undefined),
  });

export const decoders = (termination: string, mostMemory: number) =>
  codes(mostMemory).chain(({ memory, generators }) =>
    fc.record({
      family: fc.constant("viterbi"),
      code: fc.record({
        generators: fc.constant(generators),
        k: between(Math.max(2, memory), 36),
        termination: fc.constant(termination),
        puncture: maybe(fc.constantFrom("1110", "111001")),
        invert: maybe(fc.tuple(...generators.map(() => fc.boolean()))),
      }),
      decoder: searches(memory, termination),
      formats: fc.record({ input: fc.record({ bits: between(1, 10) }) }),
    }),
  );

export const quantizers = (termination: string, mostMemory: number) =>
  codes(mostMemory).chain(({ memory, generators }) =>
    fc.record({
      family: fc.constant("viterbi-quantizer"),
      code: fc.record({
        generators: fc.constant(generators),
        n: between(memory + 1, 30).map((steps) => steps * generators.length),
        termination: fc.constant(termination),
        scale: fc.constantFrom(1, 3, 4, 20, 24, 332),
      }),
      decoder: searches(memory, termination),
      formats: fc.record({ input: fc.record({ frac: between(0, 4) }) }),
    }),
  );
