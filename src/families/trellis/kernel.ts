/** The search's part of a native kernel. */
import { render } from "../../hardware/render";
import type { Model } from "../../metrics/metric";
import type { Engine } from "./engine";
import { type Plan, startsInZero, WHOLE_FRAME } from "./search";

/** A kernel that would need more than this with the widest vectors is built with the narrowest. */
const MOST_BYTES = 2 ** 28;
const WIDEST_VECTOR = 64;

/** The narrowest type that holds a path metric. */
export function laneOf({ metricBits }: Engine): string {
  return `int${[8, 16, 32].find((bits) => bits >= metricBits)}_t`;
}

/** `vectorLimit` goes ahead of the runtime, and `search` after it. */
export function trellisContext(
  { code, plan: own }: Engine,
  model: Model,
): { vectorLimit: string; search: string } {
  const { memory, states, outputs, steps, termination } = code;
  const plan: Plan = model === "ideal" ? WHOLE_FRAME : own;
  const total = steps + 2 * plan.wrap;
  const vectors = (Math.min(total, 2 * plan.depth) * states) / 8 + 2 * steps * (outputs + 1);
  const narrow = "#ifndef VECTOR_BYTES\n#define VECTOR_BYTES 16\n#endif";
  return {
    vectorLimit: vectors * WIDEST_VECTOR > MOST_BYTES ? narrow : "",
    search: render("trellis/kernel.h", {
      memory,
      outputs,
      steps,
      wrap: plan.wrap,
      block: Math.min(total, plan.depth),
      startsInZero: startsInZero(code),
      bestInside: plan.start === "best" && plan.depth < Infinity,
      bestAtEnd: termination !== "zero-tail",
      tailBiting: termination === "tail-biting",
      closedLoops: termination === "tail-biting" && model === "ideal",
      generators: code.generators.join(),
      inverted: code.inverted,
      labels: code.labels.join(),
    }),
  };
}
