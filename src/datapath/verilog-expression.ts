/** One lane of one operation as a Verilog expression. Every operand is extended by hand to one width. */
import { maxCode, minCode } from "../fixed/format";
import { aligned, biasOf, finestFrac, type Node, type Signal, signedBits, union, widthOf } from "./graph";

/** The name of a signal's lane, as the stage being written sees it. */
export type Reference = (signal: Signal) => string;

/** The node's value is in the `bits` of `text` from bit `low` up. Its range proves the top ones idle. */
export interface Expression {
  readonly text: string;
  readonly bits: number;
  readonly low?: number;
}

export function literal(code: bigint, bits: number): string {
  return code < 0n ? `-${bits}'sd${-code}` : `${bits}'d${code}`;
}

/** Bits of a signal once it has `frac` fraction bits. */
function bitsAt({ node }: Signal, frac: number): number {
  return widthOf(node) + frac - node.frac;
}

/** The code of a signal that is one constant in all its lanes. */
export function uniformCode({ node, start, stride, length }: Signal): bigint | undefined {
  return node.op === "constant" && (stride === 0 || length === 1 || node.lo === node.hi)
    ? node.codes[start]
    : undefined;
}

export function extended(signal: Signal, frac: number, bits: number, refer: Reference): string {
  const { node } = signal;
  const pad = frac - node.frac;
  const code = uniformCode(signal);
  if (code !== undefined) return literal(code << BigInt(pad), bits);
  const name = refer(signal);
  const more = bits - bitsAt(signal, frac);
  const sign = `${name}[${widthOf(node) - 1}]`;
  const high = node.lo >= 0n ? `${more}'b0` : more === 1 ? sign : `{${more}{${sign}}}`;
  const parts = [...(more > 0 ? [high] : []), name, ...(pad > 0 ? [`${pad}'b0`] : [])];
  return parts.length === 1 ? name : `{${parts.join(", ")}}`;
}

/** `lookup` names the function that holds a table or a leading-one search. A concat gives its one part. */
export function expressionOf(
  node: Node,
  args: readonly Signal[],
  refer: Reference,
  lookup: string,
): Expression {
  const [a, b] = args;
  const values = node.op === "select" ? args.slice(1) : args;
  const bits = Math.max(
    widthOf(node),
    ...values.map((arg) => bitsAt(arg, Math.max(node.frac, arg.node.frac))),
  );
  const operand = (signal: Signal): string => extended(signal, node.frac, bits, refer);
  const plain = (signal: Signal, width: number = widthOf(signal.node)): string =>
    extended(signal, signal.node.frac, width, refer);
  const compare = (x: Signal, operator: string, y: Signal): string => {
    const frac = finestFrac([x, y]);
    // Lint objects to an unsigned comparison that a constant decides.
    const signed = [x, y].some(({ node: side }) => side.lo < 0n || side.lo === side.hi);
    const width = Math.max(signed ? signedBits(union([x, y])) : 1, bitsAt(x, frac), bitsAt(y, frac));
    const [left, right] = [x, y].map((side) => extended(side, frac, width, refer));
    return signed && operator !== "=="
      ? `$signed(${left}) ${operator} $signed(${right})`
      : `${left} ${operator} ${right}`;
  };
  switch (node.op) {
    case "add":
      return { text: `${operand(a)} + ${operand(b)}`, bits };
    case "subtract":
      return { text: `${operand(a)} - ${operand(b)}`, bits };
    case "xor":
      return { text: `${operand(a)} ^ ${operand(b)}`, bits };
    case "less":
      return { text: compare(a, "<", b), bits: 1 };
    case "equal":
      return { text: compare(a, "==", b), bits: 1 };
    case "min":
      return { text: `${compare(b, "<", a)} ? ${operand(b)} : ${operand(a)}`, bits };
    case "max":
      return { text: `${compare(a, "<", b)} ? ${operand(b)} : ${operand(a)}`, bits };
    case "select":
      return { text: `${plain(a)} ? ${operand(b)} : ${operand(args[2])}`, bits };
    case "abs":
      return {
        text: a.node.lo < 0n ? `${bitOf(a, Infinity, refer)} ? -(${operand(a)}) : ${operand(a)}` : operand(a),
        bits,
      };
    case "table":
    case "exponent":
      return { text: `${lookup}(${plain(a)})`, bits: widthOf(node) };
    case "multiply": {
      const signed = args.some((arg) => arg.node.lo < 0n);
      const widths = args.map((arg) => (signed ? signedBits(arg.node) : widthOf(arg.node)));
      const factors = args.map((arg, i) => (signed ? `$signed(${plain(arg, widths[i])})` : plain(arg)));
      return { text: factors.join(" * "), bits: Math.max(widthOf(node), ...widths) };
    }
    case "shift": {
      const width = Math.max(widthOf(node), widthOf(a.node));
      return { text: b ? `${plain(a, width)} << ${plain(b)}` : plain(a, width), bits: width };
    }
    case "round": {
      const low = a.node.frac - node.frac;
      const width = Math.max(widthOf(a.node), widthOf(node) + low);
      const { base, extra, when } = biasOf(node.rounding, low);
      const [usual, other] = [literal(base, width), literal(base + extra, width)];
      const varies = extra !== 0n && (when === "odd" || a.node.lo < 0n);
      const bias = varies
        ? ` + (${bitOf(a, when === "odd" ? low : Infinity, refer)} ? ${other} : ${usual})`
        : ` + ${usual}`;
      return { text: plain(a, width) + (varies || base > 0n ? bias : ""), bits: width, low };
    }
    case "limit": {
      if (node.format.overflow === "wrap") return { text: operand(a), bits };
      const { lo, hi } = aligned(a.node, node.frac);
      const [min, max] = [BigInt(minCode(node.format)), BigInt(maxCode(node.format))];
      const bound = (code: bigint): Signal => ({
        ...a,
        start: 0,
        node: {
          op: "constant",
          codes: [code],
          reals: [],
          lo: code,
          hi: code,
          frac: node.frac,
          lanes: 1,
          args: [],
        },
      });
      // Above 2^k - 1 means a one from bit k up, which is cheaper than a comparison.
      const firstHigh = Math.max(
        0,
        node.format.bits - (node.format.unsigned ? 0 : 1) - node.frac + a.node.frac,
      );
      const top = widthOf(a.node) - 1;
      const positive = lo < 0n ? `!${bitOf(a, top, refer)} && ` : "";
      const isBitTest = node.frac === a.node.frac && uniformCode(a) === undefined;
      const above = isBitTest ? `${positive}|${refer(a)}[${top}:${firstHigh}]` : compare(bound(max), "<", a);
      const upper = hi > max ? `${above} ? ${literal(max, bits)} : ` : "";
      const lower = lo < min ? `${compare(a, "<", bound(min))} ? ${literal(min, bits)} : ` : "";
      return { text: upper + lower + operand(a), bits };
    }
    default:
      return { text: operand(a), bits };
  }
}

/** Beyond the top, a bit is the sign. */
function bitOf(signal: Signal, index: number, refer: Reference): string {
  const { node } = signal;
  const top = widthOf(node) - 1;
  const code = uniformCode(signal);
  if (code !== undefined) return `1'b${(code >> BigInt(Math.min(index, top + 1))) & 1n}`;
  return index > top && node.lo >= 0n ? "1'b0" : `${refer(signal)}[${Math.min(index, top)}]`;
}
