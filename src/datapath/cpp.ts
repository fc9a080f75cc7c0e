/** A kernel as one HLS C++ function on arrays of exact-width codes. */
import { type Format, maxCode, minCode } from "../fixed/format";
import { render, wrapList } from "../hardware/render";
import { aligned, biasOf, finestFrac, type Node, type Signal, widthOf, workingBits } from "./graph";
import { describePort, type Kernel, type KernelPort } from "./kernel";
import { indexText, type Naming, oneLane, rangeText } from "./verilog";
import { uniformCode } from "./verilog-expression";

const WORD_BITS = 63;

export function cppType({ bits, unsigned }: Pick<Format, "bits" | "unsigned">): string {
  return `bittrue::${unsigned ? "UInt" : "Int"}<${bits}>`;
}

function typeOf(node: Node): string {
  return widthOf(node) > WORD_BITS
    ? "bittrue::Wide"
    : cppType({ bits: widthOf(node), unsigned: node.lo >= 0n });
}

function literal(code: bigint): string {
  const magnitude = code < 0n ? -code : code;
  if (magnitude < 2n ** 62n) return code < 0n ? `(${code})` : String(code);
  return `bittrue::wide(${literal(code >> 60n)}, ${code & (2n ** 60n - 1n)})`;
}

export function kernelCpp(kernel: Kernel, naming: Naming): string {
  const nameOf = (node: Node): string =>
    node.op === "input" ? `in_${node.name}` : `v_${kernel.labels.get(node)}`;
  const indexed = new Set<Node>();

  /** A lane as `type`, with `frac` fraction bits. */
  const read = (signal: Signal, type: string, frac: number = signal.node.frac): string => {
    const pad = BigInt(frac - signal.node.frac);
    const code = uniformCode(signal);
    if (code !== undefined) return `${type}(${literal(code << pad)})`;
    indexed.add(signal.node);
    const lane = `${type}(${nameOf(signal.node)}[${indexText(signal.length === 1 ? oneLane(signal, 0) : signal)}])`;
    return pad === 0n ? lane : `(${lane} * ${literal(1n << pad)})`;
  };

  const expression = (node: Node, args: readonly Signal[], type: string): string => {
    const [a, b] = args;
    const operand = (signal: Signal): string => read(signal, type, node.frac);
    const infix = (operator: string): string =>
      args.map((arg) => read(arg, type, finestFrac(args))).join(` ${operator} `);
    // The vendor's wide type grows with each operation, and both sides of a choice must have one type.
    const branch = (signal: Signal): string =>
      type === "int64_t" ? operand(signal) : `${type}(${operand(signal)})`;
    switch (node.op) {
      case "add":
        return infix("+");
      case "subtract":
        return infix("-");
      case "xor":
        return infix("^");
      case "less":
        return infix("<");
      case "equal":
        return infix("==");
      case "min":
      case "max":
        return `bittrue::${node.op}<${type}>(${operand(a)}, ${operand(b)})`;
      case "abs":
        return `bittrue::max<${type}>(${operand(a)}, -${operand(a)})`;
      case "select":
        return `${read(a, "int64_t")} ? ${branch(b)} : ${branch(args[2])}`;
      case "multiply":
        return `${read(a, type)} * ${read(b, type)}`;
      case "shift":
        return b ? `${read(a, type)} * (${type}(1) << ${read(b, "int64_t")})` : read(a, type);
      case "exponent":
        return `bittrue::leading_one<${widthOf(a.node)}>(${read(a, type)}) - ${literal(BigInt(a.node.frac))}`;
      case "table":
        return `${kernel.labels.get(node)}_rows[${read(a, "int64_t")}${a.node.lo === 0n ? "" : ` - ${literal(a.node.lo)}`}]`;
      case "round": {
        const drop = a.node.frac - node.frac;
        const { base, extra, when } = biasOf(node.rounding, drop);
        const value = read(a, type);
        const test = when === "odd" ? `((${value} >> ${drop}) & 1) != 0` : `${value} < 0`;
        const bias =
          extra === 0n
            ? literal(base)
            : `(${test} ? ${type}(${literal(base + extra)}) : ${type}(${literal(base)}))`;
        return `(${value} + ${bias}) >> ${drop}`;
      }
      case "limit": {
        // Storing in the exact-width type is what wraps.
        const { lo, hi } = aligned(a.node, node.frac);
        const [min, max] = [minCode(node.format), maxCode(node.format)];
        if (node.format.overflow === "wrap" || (lo >= min && hi <= max)) return operand(a);
        return `bittrue::clamp<${type}>(${operand(a)}, ${min}, ${max})`;
      }
      default:
        return operand(a);
    }
  };

  const statement = (target: string, start: number, count: number, value: string): string =>
    count === 1
      ? `${target}[${start}] = ${value};`
      : `for (int i = 0; i < ${count}; i++) ${target}[${indexText({ start, stride: 1 })}] = ${value};`;

  const signals = kernel.nodes
    .filter(({ op }) => op !== "input" && op !== "constant")
    .map((node) => {
      const isWide = workingBits(node) > WORD_BITS;
      let start = 0;
      const lines = (node.op === "concat" ? node.args.map((run) => [run]) : [node.args]).map((args) => {
        const value = expression(node, args, isWide ? "bittrue::Wide" : "int64_t");
        start += args[0].length;
        const stored = isWide && widthOf(node) <= WORD_BITS ? `int64_t(${value})` : value;
        return statement(nameOf(node), start - args[0].length, args[0].length, stored);
      });
      return { type: typeOf(node), name: nameOf(node), lanes: node.lanes, comment: rangeText(node), lines };
    });
  const results = kernel.outputs.map(({ name, lanes, signal }) =>
    statement(`out_${name}`, 0, lanes, read(signal, "int64_t")),
  );
  const tables = kernel.nodes.flatMap((node) => {
    if (node.op !== "table" && !(node.op === "constant" && indexed.has(node))) return [];
    const name = node.op === "table" ? `${kernel.labels.get(node)}_rows` : nameOf(node);
    return [
      {
        type: typeOf(node),
        name,
        count: node.codes.length,
        values: wrapList(
          node.codes.map((code) => literal(BigInt(code))),
          "    ",
        ),
      },
    ];
  });
  const port = (prefix: string, each: KernelPort, end: string): object => ({
    name: prefix + each.name,
    declaration: `${prefix === "in_" ? "const " : ""}${cppType(each.format)} ${prefix}${each.name}[${each.lanes}]${end}`,
    meaning: describePort(each),
  });
  const ports = [
    ...kernel.inputs.map((each) => port("in_", each, ",")),
    ...kernel.outputs.map((each, i) => port("out_", each, i < kernel.outputs.length - 1 ? "," : "")),
  ];
  return render("datapath/kernel.h", { ...naming, kernel, ports, tables, signals, results });
}
