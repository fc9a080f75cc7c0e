/** The check node's module, which the decoder holds, and the core that is that module alone. */
import { cppType } from "../../../datapath/cpp";
import { kernelFiles } from "../../../datapath/files";
import { describePort, type Kernel } from "../../../datapath/kernel";
import { pipelineOf } from "../../../datapath/pipeline";
import { byteSlot, portWidths } from "../../../hardware/beats";
import type { Core, VectorRequest } from "../../../hardware/core";
import { render, renderModules } from "../../../hardware/render";
import type { Files } from "../../../io/output";
import { bitsFor, largest } from "../../../math/integer";
import type { NbLdpc } from "../decoders";
import { checkNodeResponder, checkNodeVectors, firstCheckOf } from "./check-node-vectors";
import { checkNodeCoverage } from "./observer";
import { type Source, type Step, timetableOf } from "./timetable";

export const latencyOf = (kernel: Kernel): number => pipelineOf(kernel).latency;

export interface NodeHardware {
  /** Clocks from one check to the next. */
  readonly period: number;
  /** The most clocks from a lone check's first edge in to its last edge out. */
  readonly latency: number;
  /** The most checks that may be inside at once. */
  readonly capacity: number;
  readonly ramBits: number;
  readonly context: Record<string, unknown> & { name: string; title: string };
  files(): Files;
}

/** A step is decoded, and its operands read, before the kernel sees them. */
const FETCH_CLOCKS = 2;

/** `outside` is the clocks for which a check still counts against the capacity although it is not inside. */
export function nodeHardware(parts: NbLdpc, shortestPeriod: number, outside: number): NodeHardware {
  const { node, degree, skips, arithmetic, code, settings, title } = parts;
  const period = Math.max(3 * (degree - 2), shortestPeriod);
  const stepClocks = FETCH_CLOCKS + latencyOf(node.combine);
  const steps = timetableOf(degree, stepClocks, period);
  const end = largest(steps.map(({ time }) => time));
  const latency = degree + latencyOf(node.enter) + period + end + stepClocks + latencyOf(node.leave) + 1;
  const bankBits = bitsFor(Math.ceil((latency + outside) / period) - 1);
  const slotBits = bitsFor(degree - 1);
  const phaseBits = bitsFor(period - 1);

  let formBits = 0;
  const fields = node.enter.outputs.map(({ name, lanes, format }) => {
    formBits += lanes * format.bits;
    return {
      name,
      lanes,
      type: cppType(format),
      range: `[${formBits - 1}:${formBits - lanes * format.bits}]`,
    };
  });
  const source = ({ isEdge, slot }: Source, sum: string): string =>
    `${isEdge ? "EDGE" : sum}, ${slotBits}'d${slot}`;
  const row = ({ time, a, b, kind, slot }: Step): object => ({
    phase: `${phaseBits}'d${time % period}`,
    age: Math.floor(time / period),
    step: `${source(a, "SUM ")}, ${source(b, "SUM ")}, ${`${kind.toUpperCase()},`.padEnd(9)} ${slotBits}'d${slot}`,
  });
  const context = {
    name: settings.name,
    title,
    q: code.field.q,
    degree,
    skips,
    hasSums: degree > 3,
    period,
    latency,
    capacity: 2 ** bankBits,
    bankBits,
    slotBits,
    phaseBits,
    lastPhase: period - 1,
    lastSlot: degree - 1,
    ages: Math.floor(end / period) + 1,
    overlaps: end >= period,
    formBits,
    fields,
    costBits: arithmetic.message.bits,
    costType: cppType(arithmetic.message),
    steps: steps.toSorted((a, b) => (a.time % period) - (b.time % period)).map(row),
  };
  return {
    period,
    latency,
    capacity: context.capacity,
    ramBits: (degree > 3 ? 4 : 2) * 2 ** (bankBits + slotBits) * formBits,
    context,
    files: () => ({
      ...renderModules(["nb-ldpc/check_node.v", "common/ram.v"], context),
      [`hls/${settings.name}_check_node.h`]: render("nb-ldpc/check_node.h", context),
      ...kernelFiles([node.enter, node.combine, node.leave], context),
    }),
  };
}

export function checkNodeCore(parts: NbLdpc): Core {
  const { message } = parts.arithmetic;
  const { q } = parts.code.field;
  const node = nodeHardware(parts, 1, 1);
  const top = `${parts.settings.name}_check_node_axis`;
  const slot = byteSlot(message.bits);
  const costs = `${describePort({ lanes: q, format: message })}, each extended to ${slot} bits`;
  const ports = {
    input: { count: q, bits: slot, meaning: `One edge's costs, the least of them 0: ${costs}.` },
    output: { count: q, bits: slot, meaning: `The costs that the other edges imply: ${costs}.` },
    status: [],
  };
  const context = { ...node.context, ...portWidths(ports), top, ports, slot, padding: slot - message.bits };
  return {
    top,
    ports,
    facts: {
      lanes: q,
      degree: parts.degree,
      clocksPerCheck: node.period,
      latency: node.latency,
      ramBits: node.ramBits,
    },
    maxQuietClocks: node.latency + 4,
    traceKeys: ["edge"],
    memoryBits: node.ramBits,
    inputOf: (samples: Float64Array) => firstCheckOf(parts, samples),
    respond: checkNodeResponder(parts),
    coverage: checkNodeCoverage(parts),
    files: () => ({
      ...renderModules(["nb-ldpc/check_node_axis.v"], context),
      ...node.files(),
      [`hls/${top}_hls.cpp`]: render("nb-ldpc/check_node_axis.cpp", context),
    }),
    notes: () =>
      ["check_node_axis", "check_node"].map((page) => render(`nb-ldpc/${page}.md`, context)).join("\n"),
    vectors: (request: VectorRequest) => checkNodeVectors(parts, request),
  };
}
