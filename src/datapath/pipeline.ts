/** Cuts a kernel into pipeline stages, by an estimate of each operation's depth in 6-input LUTs. */
import { InputError } from "../errors";
import { type Node, widthOf, workingBits } from "./graph";
import type { Kernel } from "./kernel";

export const DEFAULT_LEVELS = 8;

export interface Pipeline {
  /** Clocks from input to output. The outputs are registered, so it is at least 1. */
  readonly latency: number;
  /** The stage, from 0, whose logic computes each node. Constants are in every stage, and not listed. */
  readonly stageOf: ReadonlyMap<Node, number>;
  /** The last stage that reads each node. */
  readonly lastUse: ReadonlyMap<Node, number>;
}

function levelsOf(node: Node): number {
  const carry = Math.max(1, Math.ceil(Math.log(workingBits(node) - 2) / Math.log(3)));
  const [first, second] = node.args.map((arg) => arg.node);
  switch (node.op) {
    case "input":
    case "constant":
    case "concat":
      return 0;
    case "select":
    case "xor":
      return 1;
    case "add":
    case "subtract":
    case "less":
    case "equal":
    case "exponent":
      return carry;
    case "min":
    case "max":
    case "abs":
      return carry + 1;
    case "multiply": {
      // A real multiplier gets a stage to itself, so that a DSP block can take the registers either side.
      const narrower = Math.min(widthOf(first), widthOf(second));
      return narrower > 4 ? DEFAULT_LEVELS : carry + narrower - 1;
    }
    case "shift":
      return second ? Math.ceil(widthOf(second) / 2) : 0;
    case "table":
      return 1 + Math.ceil(Math.max(0, widthOf(first) - 6) / 2);
    case "round":
      return node.rounding === "floor" ? 0 : carry;
    case "limit": {
      const shift = BigInt(node.frac - first.frac);
      const cuts = first.lo << shift !== node.lo || first.hi << shift !== node.hi;
      return cuts && node.format.overflow !== "wrap" ? 3 : 0;
    }
  }
}

/** Each operation goes in the earliest stage with room for it. One deeper than `levels` gets its own. */
export function pipelineOf(kernel: Kernel, levels: number = DEFAULT_LEVELS): Pipeline {
  if (!(levels >= 1)) throw new InputError(`levels: ${levels} is no logic depth. Give 1 or more.`);
  const stageOf = new Map<Node, number>();
  const depthOf = new Map<Node, number>();
  const lastUse = new Map<Node, number>();
  for (const node of kernel.nodes) {
    if (node.op === "constant") continue;
    let stage = node.args.reduce((latest, arg) => Math.max(latest, stageOf.get(arg.node) ?? 0), 0);
    const inStage = node.args.filter((arg) => stageOf.get(arg.node) === stage);
    // An input is allowed one level outside the kernel, such as a multiplexer.
    let depth = inStage.reduce(
      (deepest, arg) => Math.max(deepest, depthOf.get(arg.node) ?? 0),
      node.op === "input" ? 1 : 0,
    );
    const own = levelsOf(node);
    if (own > 0 && depth > 0 && depth + own > levels) [stage, depth] = [stage + 1, 0];
    stageOf.set(node, stage);
    depthOf.set(node, depth + own);
    for (const arg of node.args) lastUse.set(arg.node, Math.max(stage, lastUse.get(arg.node) ?? 0));
  }
  const last = kernel.outputs.reduce(
    (latest, { signal }) => Math.max(latest, stageOf.get(signal.node) ?? 0),
    0,
  );
  for (const { signal } of kernel.outputs) lastUse.set(signal.node, last);
  return { latency: last + 1, stageOf, lastUse };
}
