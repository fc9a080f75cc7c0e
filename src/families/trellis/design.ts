/** The design keys that the decoder and the quantizer share, and their checks. */
import { z } from "zod";
import { KeyError } from "../../errors";
import { type ConvolutionalCode, type Termination, type Trellis, terminate, trellisOf } from "./code";
import { losesRankTailBiting } from "./properties";
import type { Plan } from "./search";

export const MAX_MEMORY = 8;
export const MAX_STEPS = 2 ** 19;
export const BLOCK_TERMINATIONS = ["zero-tail", "truncated", "tail-biting"] as const;

export function generatorsSchema(most: number): z.ZodType<(string | number)[], (string | number)[]> {
  return z
    .array(z.union([z.string(), z.int()], { error: 'write octal digits, as in "171"' }))
    .min(2)
    .max(most)
    .describe(
      "Octal digits, one generator for each output. The top bit of the largest taps the current input.",
    );
}

export const searchSchema = z
  .strictObject({
    traceback: z
      .int()
      .min(1)
      .max(8192)
      .optional()
      .describe("Least steps traced back before a bit is decided. Default: the whole frame."),
    start: z
      .enum(["zero", "best"])
      .optional()
      .describe(
        "The state that a traceback inside a frame starts in. Default: zero if zero-tail, else best.",
      ),
    wrap: z
      .int()
      .min(1)
      .max(4096)
      .optional()
      .describe("For tail-biting: steps run again on each side of the frame. Default: 8 times the memory."),
  })
  .prefault({});

export type SearchSettings = z.infer<typeof searchSchema>;

export const metricSchema = z
  .strictObject({
    bits: z
      .int()
      .min(2)
      .max(30)
      .optional()
      .describe("Default: the least that is proven never to wrap wrongly."),
  })
  .prefault({});

export function parseTrellis(given: readonly (string | number)[], inverted: number = 0): Trellis {
  const generators = given.map((digits, i) => {
    const taps = /^[0-7]+$/.test(String(digits)) ? Number.parseInt(String(digits), 8) : 0;
    if (taps > 0 && taps < 2 << MAX_MEMORY) return taps;
    const remedy = `Give octal digits from "1" to "777", which is constraint length ${MAX_MEMORY + 1}`;
    throw new KeyError(`code.generators.${i}`, `this is no generator that can be used. ${remedy}`);
  });
  if (generators.every((taps) => taps === 1)) {
    throw new KeyError(
      "code.generators",
      'this code has no memory. Give longer generators, such as ["7", "5"]',
    );
  }
  return trellisOf(generators, inverted);
}

export function leastSteps({ memory }: Pick<Trellis, "memory">, termination: Termination): number {
  if (termination === "continuous") return 1;
  return termination === "zero-tail" ? memory + 1 : Math.max(2, memory);
}

/** `key` names the frame's length in the design, and `lengthOf` gives its value for a count of steps. */
export function checkedCode(
  trellis: Trellis,
  termination: Termination,
  steps: number,
  key: string,
  lengthOf: (steps: number) => number,
): ConvolutionalCode {
  const least = leastSteps(trellis, termination);
  if (steps < least) {
    const problem = `too short for a ${termination} code of memory ${trellis.memory}`;
    throw new KeyError(key, `${problem}. Give at least ${lengthOf(least)}`);
  }
  if (steps > MAX_STEPS) throw new KeyError(key, `too long. Give at most ${lengthOf(MAX_STEPS)}`);
  if (termination === "tail-biting" && losesRankTailBiting(trellis, steps)) {
    const problem = "they share a factor, so two tail-biting payloads of this length have one codeword";
    throw new KeyError("code.generators", `${problem}. Give generators with no common factor`);
  }
  return terminate(trellis, termination, steps);
}

export function planOf({ termination, memory, steps }: ConvolutionalCode, given: SearchSettings): Plan {
  if (given.wrap !== undefined && termination !== "tail-biting") {
    throw new KeyError("decoder.wrap", "only a tail-biting frame wraps around. Remove this key");
  }
  for (const key of ["traceback", "wrap"] as const) {
    if ((given[key] ?? memory) >= memory) continue;
    throw new KeyError(`decoder.${key}`, `this is less than the code's memory. Give at least ${memory}`);
  }
  const wrap = termination === "tail-biting" ? (given.wrap ?? 8 * memory) : 0;
  const start = given.start ?? (termination === "zero-tail" ? "zero" : "best");
  if (termination === "continuous") return { wrap, start, depth: given.traceback ?? 16 * memory };
  const depth = given.traceback ?? Infinity;
  return { wrap, start, depth: depth < steps + 2 * wrap ? depth : Infinity };
}
