/** Each operation on integer codes of any width. This is what the hardware does. */
import { maxCode, minCode, type Quantizer } from "../fixed/format";
import type { Evaluator } from "./evaluator";
import { bitLength, finestFrac, greater, laneOf, lesser, type Node, roundCode, type Signal } from "./graph";
import { type Kernel, totalLanes } from "./kernel";

export class BigintEvaluator implements Evaluator {
  readonly inputs: Float64Array;
  private readonly codes: Map<Node, readonly bigint[]> = new Map();

  constructor(
    private readonly kernel: Kernel,
    private readonly signals: Readonly<Record<string, Quantizer>>,
  ) {
    this.inputs = new Float64Array(totalLanes(kernel.inputs));
  }

  run(outputs: Float64Array): void {
    const given = Array.from(this.inputs);
    for (const node of this.kernel.nodes) {
      const isInput = node.op === "input";
      this.codes.set(
        node,
        isInput ? given.splice(0, node.lanes).map((x) => BigInt(x * 2 ** node.frac)) : this.evaluate(node),
      );
    }
    outputs.set(this.kernel.outputs.flatMap(({ signal }) => reals(this.read(signal), signal.node)));
  }

  valuesOf(node: Node): number[] {
    return reals(this.codes.get(node) ?? [], node);
  }

  private read(signal: Signal, frac: number = signal.node.frac): bigint[] {
    const codes = this.codes.get(signal.node) ?? [];
    return Array.from(
      { length: signal.length },
      (_, i) => codes[laneOf(signal, i)] << BigInt(frac - signal.node.frac),
    );
  }

  private evaluate(node: Node): readonly bigint[] {
    const { args, frac } = node;
    const pairs = (combine: (a: bigint, b: bigint) => bigint, aligns: boolean = true): bigint[] => {
      const [a, b] = args.map((arg) => this.read(arg, aligns ? finestFrac(args) : undefined));
      return a.map((code, i) => combine(code, b?.[i] ?? 0n));
    };
    switch (node.op) {
      case "input":
        return [];
      case "constant":
        return node.codes;
      case "concat":
        return args.flatMap((arg) => this.read(arg, frac));
      case "add":
        return pairs((a, b) => a + b);
      case "subtract":
        return pairs((a, b) => a - b);
      case "multiply":
        return pairs((a, b) => a * b, false);
      case "shift":
        return pairs((a, b) => a << b, false);
      case "min":
        return pairs(lesser);
      case "max":
        return pairs(greater);
      case "less":
        return pairs((a, b) => BigInt(a < b));
      case "equal":
        return pairs((a, b) => BigInt(a === b));
      case "xor":
        return pairs((a, b) => a ^ b);
      case "abs":
        return pairs((a) => (a < 0n ? -a : a));
      case "exponent":
        return pairs((a) => BigInt(bitLength(a) - 1 - args[0].node.frac));
      case "table":
        return pairs((a) => BigInt(node.codes[Number(a - args[0].node.lo)]));
      case "round":
        return pairs((a) => roundCode(a, args[0].node.frac - frac, node.rounding));
      case "select": {
        const [ifOne, ifZero] = [this.read(args[1], frac), this.read(args[2], frac)];
        return this.read(args[0]).map((flag, i) => (flag ? ifOne[i] : ifZero[i]));
      }
      case "limit": {
        const { format, counted } = node;
        const [min, max] = [BigInt(minCode(format)), BigInt(maxCode(format))];
        const counter = counted === undefined ? undefined : this.signals[counted];
        return this.read(args[0], frac).map((code) => {
          const fits = code >= min && code <= max;
          if (counter) counter.samples++;
          if (fits) return code;
          if (counter) counter.overflows++;
          if (format.overflow !== "wrap") return code < min ? min : max;
          return format.unsigned ? BigInt.asUintN(format.bits, code) : BigInt.asIntN(format.bits, code);
        });
      }
    }
  }
}

function reals(codes: readonly bigint[], { frac }: Node): number[] {
  return codes.map((code) => Number(code) * 2 ** -frac);
}
