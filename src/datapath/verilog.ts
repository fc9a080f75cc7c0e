/** A kernel as one pipelined Verilog module. A vector is an array of wires, and an operation a loop. */
import { render, wrapList } from "../hardware/render";
import { range } from "../math/integer";
import { laneOf, type Node, type Signal, widthOf } from "./graph";
import { describePort, type Kernel, type KernelPort } from "./kernel";
import { type Pipeline, pipelineOf } from "./pipeline";
import { type Expression, expressionOf, extended, literal, uniformCode } from "./verilog-expression";

/** Generated files are named `<name>_<kernel>`, and headed by `title`. */
export interface Naming {
  readonly name: string;
  readonly title: string;
}

/** Wiring with runs shorter than this is written out lane by lane. */
const SHORTEST_LOOP = 3;

/** start + stride * i, as a person would write it. */
export function indexText({ start, stride }: Pick<Signal, "start" | "stride">): string {
  if (stride === 0) return String(start);
  const step = Math.abs(stride) === 1 ? "i" : `${Math.abs(stride)}*i`;
  if (stride < 0) return `${start} - ${step}`;
  return start === 0 ? step : `${step} + ${start}`;
}

export function rangeText({ lo, hi, frac }: Node): string {
  return (
    [lo, hi].map((code) => Number((Number(code) * 2 ** -frac).toPrecision(6))).join(" to ") +
    (frac === 0 ? "" : `, ${frac} fraction bits`)
  );
}

/** The signal as one pass of a loop sees it, or as a fixed lane. */
export function oneLane(signal: Signal, index: number): Signal {
  return { node: signal.node, start: laneOf(signal, index), stride: 0, length: 1 };
}

export function kernelVerilog(kernel: Kernel, naming: Naming, levels?: number): string {
  const pipeline = pipelineOf(kernel, levels);
  const { latency, stageOf, lastUse } = pipeline;
  const writer = new StageWriter(kernel, pipeline);
  const stages = range(latency).map((index) => {
    const carried = kernel.nodes.filter(
      (node) => (stageOf.get(node) ?? index) < index && (lastUse.get(node) ?? 0) >= index,
    );
    const own = kernel.nodes.filter((node) => stageOf.get(node) === index);
    return {
      index,
      signals: [
        ...carried.map((node) => writer.register(node, index)),
        ...own.map((node) => writer.logic(node, index)),
      ],
    };
  });
  const port = (each: KernelPort): object => ({
    name: each.name,
    range: `[${each.lanes * each.format.bits - 1}:0]`.padEnd(9),
    meaning: describePort(each),
  });
  const outputs = kernel.outputs.map((each) => ({ ...port(each), value: writer.packed(each, latency - 1) }));
  const constants = [...writer.constants].map((node) => writer.constant(node));
  return render("datapath/kernel.v", {
    ...naming,
    kernel,
    latency,
    inputs: kernel.inputs.map(port),
    outputs,
    lookups: [...writer.lookups.values()],
    constants,
    stages,
    loops: [...constants, ...stages.flatMap(({ signals }) => signals)].some((signal) =>
      signal.parts.some((part) => part.count > 1),
    ),
  });
}

/** One wire or array of wires, and the statements that drive it. */
interface Declared {
  readonly declaration: string;
  readonly comment: string;
  readonly parts: readonly Part[];
}

/** A loop over `count` lanes, or for one lane the bare statements. */
interface Part {
  readonly count: number;
  readonly label: string;
  readonly lines: readonly string[];
  readonly isLoop?: boolean;
}

class StageWriter {
  /** Vectors of constants that some expression indexes. */
  readonly constants: Set<Node> = new Set();
  /** Functions by content, so that equal tables are written once. */
  readonly lookups: Map<string, { name: string }> = new Map();

  constructor(
    private readonly kernel: Kernel,
    private readonly pipeline: Pipeline,
  ) {}

  constant(node: Node): Declared {
    const name = this.nameOf(node, 0);
    const codes = node.op === "constant" ? node.codes : [];
    const lines = codes.map((code, lane) => `assign ${name}[${lane}] = ${literal(code, widthOf(node))};`);
    const perLine = 2;
    const rows = range(Math.ceil(lines.length / perLine)).map((row) =>
      lines.slice(row * perLine, (row + 1) * perLine).join("  "),
    );
    return this.declare(node, name, rangeText(node), [{ count: 1, label: "", lines: rows }]);
  }

  register(node: Node, stage: number): Declared {
    const [name, before] = [this.nameOf(node, stage), this.nameOf(node, stage - 1)];
    if (node.lanes === 1) {
      const lines = [`always @(posedge aclk) if (enable) ${name} <= ${before};`];
      return {
        declaration: `reg ${typeOf(node)} ${name};`,
        comment: "",
        parts: [{ count: 1, label: "", lines, isLoop: false }],
      };
    }
    const lines = [
      `reg ${typeOf(node)} held;`,
      `always @(posedge aclk) if (enable) held <= ${before}[i];`,
      `assign ${name}[i] = held;`,
    ];
    return this.declare(node, name, "", [{ count: node.lanes, label: `${name}_lane`, lines }]);
  }

  logic(node: Node, stage: number): Declared {
    const name = this.nameOf(node, stage);
    const bits = widthOf(node);
    const part = (
      index: number,
      start: number,
      count: number,
      { text, bits: all, low = 0 }: Expression,
    ): Part => {
      const label = `${name}_lane${index === 0 ? "" : index}`;
      const target =
        node.lanes === 1 ? name : `${name}[${indexText({ start, stride: count === 1 ? 0 : 1 })}]`;
      const spare = count === 1 ? `${label}_unused` : "unused";
      const high = all - bits - low;
      const targets = [...(high > 0 ? [`${spare}_high`] : []), target, ...(low > 0 ? [`${spare}_low`] : [])];
      const lines = [
        ...(high > 0 ? [`wire [${high - 1}:0] ${spare}_high;`] : []),
        ...(low > 0 ? [`wire [${low - 1}:0] ${spare}_low;`] : []),
        assignment(targets.length === 1 ? target : `{${targets.join(", ")}}`, text),
      ];
      return { count, label, lines };
    };
    const express = (args: readonly Signal[]): Expression =>
      expressionOf(node, args, (signal) => this.refer(signal, stage), this.lookup(node));
    const parts: Part[] = [];
    if (node.op === "input") {
      const port = `in_${node.name}`;
      if (!this.pipeline.lastUse.has(node))
        return {
          declaration: `wire ${name}_unused = &{1'b0, ${port}};`,
          comment: "no output depends on it",
          parts,
        };
      parts.push(
        part(0, 0, node.lanes, { text: node.lanes === 1 ? port : `${port}[${bits}*i +: ${bits}]`, bits }),
      );
    } else if (node.op === "concat") {
      let start = 0;
      for (const run of node.args) {
        for (const piece of run.length < SHORTEST_LOOP
          ? range(run.length).map((i) => oneLane(run, i))
          : [run]) {
          parts.push(part(parts.length, start, piece.length, express([piece])));
          start += piece.length;
        }
      }
    } else parts.push(part(0, 0, node.lanes, express(node.args)));
    return this.declare(node, name, rangeText(node), parts);
  }

  /** An output's lanes as one word, the first in the low bits. */
  packed({ signal, format }: KernelPort, stage: number): string {
    const lanes = range(signal.length).map((i) =>
      extended(oneLane(signal, i), format.frac, format.bits, (lane) => this.refer(lane, stage)),
    );
    return lanes.length === 1 ? lanes[0] : `{\n${wrapList(lanes.reverse(), "      ")}\n    }`;
  }

  private declare(node: Node, name: string, comment: string, parts: readonly Part[]): Declared {
    const declaration = `wire ${typeOf(node)} ${name}${node.lanes === 1 ? "" : ` [0:${node.lanes - 1}]`};`;
    return { declaration, comment, parts: parts.map((part) => ({ ...part, isLoop: part.count > 1 })) };
  }

  /** The suffix tells the stage, and keeps a user's name from being a keyword. */
  private nameOf(node: Node, stage: number): string {
    return `${this.kernel.labels.get(node)}_${node.op === "constant" ? "values" : `s${stage}`}`;
  }

  private refer(signal: Signal, stage: number): string {
    const { node } = signal;
    if (node.op === "constant" && uniformCode(signal) === undefined) this.constants.add(node);
    const name = this.nameOf(node, stage);
    return node.lanes === 1
      ? name
      : `${name}[${indexText(signal.length === 1 ? oneLane(signal, 0) : signal)}]`;
  }

  private lookup(node: Node): string {
    if (node.op !== "table" && node.op !== "exponent") return "";
    const from = node.args[0].node;
    const [inBits, outBits] = [widthOf(from), widthOf(node)];
    let rows: { match: string; code: bigint }[];
    if (node.op === "table") {
      rows = node.codes.map((code, row) => ({
        match: literal(from.lo + BigInt(row), inBits),
        code: BigInt(code),
      }));
    } else {
      rows = range(Number(node.hi - node.lo) + 1).map((zeros) => ({
        match: `${inBits}'b${"0".repeat(zeros)}1${"?".repeat(inBits - zeros - 1)}`,
        code: node.hi - BigInt(zeros),
      }));
    }
    // The last row's value is the default, and so covers any run of that value at the end.
    const otherwise = rows[rows.length - 1].code;
    const listed = rows.slice(0, Math.max(1, rows.findLastIndex(({ code }) => code !== otherwise) + 1));
    const content = {
      keyword: node.op === "table" ? "case" : "casez",
      inTop: inBits - 1,
      outTop: outBits - 1,
      rows: listed.map(({ match, code }) => ({ match, value: literal(code, outBits) })),
      otherwise: literal(otherwise, outBits),
    };
    const key = JSON.stringify(content);
    const known = this.lookups.get(key) ?? { name: `${this.kernel.labels.get(node)}_of`, ...content };
    this.lookups.set(key, known);
    return known.name;
  }
}

function typeOf(node: Node): string {
  return `${node.lo < 0n ? "signed " : ""}[${widthOf(node) - 1}:0]`;
}

/** A long choice is broken before each branch. */
function assignment(target: string, text: string): string {
  if (target.length + text.length < 90) return `assign ${target} = ${text};`;
  return `assign ${target} =\n        ${text.length < 100 ? text : text.replace(/ : /g, " :\n        ")};`;
}
