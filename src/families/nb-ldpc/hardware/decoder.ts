/** The complete decoder as the flows see it. */
import { cppType } from "../../../datapath/cpp";
import { kernelFiles } from "../../../datapath/files";
import { describePort } from "../../../datapath/kernel";
import { byteSlot, portWidths } from "../../../hardware/beats";
import type { Core, Ports, VectorRequest } from "../../../hardware/core";
import { render, renderModules, wrapList } from "../../../hardware/render";
import { type RomColumn, renderRom } from "../../../hardware/rom";
import type { Files } from "../../../io/output";
import { bitsFor, range, sum } from "../../../math/integer";
import { rowsByColumn } from "../code/matrix";
import type { NbLdpc } from "../decoders";
import { posteriorFormat, symbolKernels } from "../nodes/symbol-node";
import { latencyOf, nodeHardware } from "./check-node";
import { decoderVectors, portCodes } from "./decoder-vectors";
import { decoderCoverage, decoderProbes, decoderResponder, QUIRKS } from "./observer";

const ITERATION_BITS = 10;

interface Edge {
  readonly check: number;
  readonly column: number;
  readonly power: number;
  readonly startsCheck: boolean;
  readonly endsCheck: boolean;
  readonly startsColumn: boolean;
  readonly endsColumn: boolean;
  /** Its check may start when fewer checks than this are under way. */
  readonly room: number;
}

function edgesOf({ matrix, settings }: NbLdpc, capacity: number): Edge[] {
  const rowsOf = rowsByColumn(matrix);
  return matrix.rows.flatMap((row, check) => {
    // A layered check must wait for every earlier one that shares a symbol with it.
    const earlier =
      settings.decoder.schedule === "layered"
        ? row.flatMap(({ column }) => rowsOf[column].filter((other) => other < check))
        : [];
    const room = Math.min(capacity, ...earlier.map((other) => check - other));
    return row.map(({ column, value }, j) => ({
      check,
      column,
      power: matrix.field.log[value],
      startsCheck: j === 0,
      endsCheck: j === row.length - 1,
      startsColumn: rowsOf[column][0] === check,
      endsColumn: rowsOf[column].at(-1) === check,
      room,
    }));
  });
}

function portsOf({ channel, code, arithmetic }: NbLdpc): Ports {
  const [samples] = channel.inputs;
  const bits = byteSlot(samples.format.bits);
  const meaning = arithmetic.takesLlrs
    ? "One symbol's LLRs, its most significant bit's first. Positive means bit 0"
    : "One symbol's costs (-ln likelihood, the least of them 0), that of the value 0 first";
  return {
    input: {
      count: samples.lanes,
      bits,
      meaning: `${meaning}: ${describePort(samples)}, each extended to ${bits} bits.`,
    },
    output: { count: 1, bits: code.symbolBits, meaning: "One payload symbol." },
    status: [
      { name: "iterations", bits: ITERATION_BITS, meaning: "how many were run, from 1" },
      { name: "converged", bits: 1, meaning: "the decisions satisfy every check" },
      { name: "misframed", bits: 1, meaning: "s_axis_tlast was not on the frame's last beat alone" },
    ],
  };
}

export function decoderCore(parts: NbLdpc): Core {
  const { settings, code, arithmetic, matrix, channel, degree } = parts;
  const { field, n, payload } = code;
  const layered = settings.decoder.schedule === "layered";
  const kernels = symbolKernels(code, arithmetic, layered);
  const { toCheck, toSymbol, accumulate, decide, weigh } = kernels;
  // Each RAM read takes a clock, and so does counting a check as done.
  const outside = 3 + sum([toCheck, toSymbol, accumulate, decide].map(latencyOf));
  // In flooding, one check's last edge and the next one's first may add to the same symbol.
  const node = nodeHardware(parts, layered ? 1 : degree + 1 + latencyOf(accumulate), outside);
  const edges = edgesOf(parts, node.capacity);
  const ports = portsOf(parts);
  const top = `${settings.name}_decoder`;
  const posterior = posteriorFormat(code, arithmetic);
  const bits = {
    column: bitsFor(n - 1),
    edge: bitsFor(edges.length - 1),
    power: bitsFor(field.q - 2),
    room: bitsFor(node.capacity),
    symbol: code.symbolBits,
    payload: bitsFor(payload.length - 1),
    posterior: posterior.bits,
    sample: arithmetic.input.bits,
    iteration: ITERATION_BITS,
  };
  const payloadFirst = payload.every((column, i) => column === i);
  const hasCoset = code.coset.some((symbol) => symbol !== 0);
  const context = {
    ...node.context,
    ...portWidths(ports),
    top,
    ports,
    bits,
    n,
    k: payload.length,
    checks: matrix.rows.length,
    edges: edges.length,
    lastColumn: n - 1,
    lastEdge: edges.length - 1,
    lastPayload: payload.length - 1,
    layered,
    binary: field.binary,
    payloadFirst,
    hasCoset,
    takesLlrs: arithmetic.takesLlrs,
    iterations: settings.decoder.iterations,
    earlyStop: Number(settings.decoder.earlyStop),
    samplePadding: ports.input.bits - bits.sample,
    symbolPadding: portWidths(ports).outputBits - bits.symbol,
    posteriorPadding: bits.posterior - arithmetic.message.bits,
  };

  const files = (): Files => {
    const style = settings.hardware.rom;
    const column = (name: string, key: keyof Edge, width: number, meaning: string): RomColumn<Edge> => ({
      name,
      bits: width,
      meaning,
      value: (edge: Edge) => edge[key],
    });
    const shared = [
      column("column", "column", bits.column, "the edge's symbol"),
      column("power", "power", bits.power, "its label is alpha^power"),
    ];
    const table = (unit: string, about: string, columns: RomColumn<Edge>[]): Files =>
      renderRom(
        {
          unit,
          about: [about],
          columns,
          rows: edges,
          style,
          comment: (edge) => (edge.startsCheck ? `check ${edge.check}` : undefined),
        },
        context,
      );
    const ends = [
      column("starts_column", "startsColumn", 1, "the symbol's first edge"),
      column("ends_column", "endsColumn", 1, "the symbol's last edge"),
    ];
    let first = 0;
    const hls = {
      ...context,
      sampleType: cppType(arithmetic.input),
      posteriorType: cppType(posterior),
      checkStarts: wrapList(
        range(matrix.rows.length + 1).map((check) => (first += matrix.rows[check - 1]?.length ?? 0)),
      ),
      edgeList: wrapList(edges.map((edge) => `{${edge.column}, ${edge.power}}`)),
      payloadList: wrapList(payload),
    };
    const payloadColumn = {
      name: "column",
      bits: bits.column,
      meaning: "its place in the codeword",
      value: (place: number) => place,
    };
    return {
      ...renderModules(["nb-ldpc/decoder.v", "nb-ldpc/engine.v", "nb-ldpc/syndrome.v"], context),
      ...table("send_table", "The matrix, edge by edge, for the way to the checks and for the syndrome.", [
        ...shared,
        column("ends_check", "endsCheck", 1, "the check's last edge"),
        column("room", "room", bits.room, "the check may start while fewer than this are under way"),
      ]),
      ...table(
        "receive_table",
        "The matrix, edge by edge, for the way back to the symbols.",
        layered ? shared : [...shared, ...ends],
      ),
      ...(payloadFirst
        ? {}
        : renderRom(
            {
              unit: "payload_table",
              about: ["Where each payload symbol is."],
              columns: [payloadColumn],
              rows: payload,
              style,
            },
            context,
          )),
      ...node.files(),
      ...kernelFiles([channel, toCheck, toSymbol, accumulate, decide, weigh], context),
      [`hls/${top}_hls.cpp`]: render("nb-ldpc/decoder.cpp", hls),
      ...(hasCoset ? { "coset.txt": `${code.coset.join("\n")}\n` } : {}),
    };
  };
  // At worst a check waits for the one before it, and the syndrome fails at its last edge.
  const checkClocks = layered ? node.latency + outside : node.period;
  const iterationClocks = matrix.rows.length * checkClocks + node.latency + outside + edges.length + 16;
  const symbolRams = (2 * bits.posterior + (layered ? 0 : arithmetic.message.bits)) * field.q + bits.symbol;
  const ramBits = n * symbolRams + edges.length * field.q * arithmetic.message.bits + node.ramBits;
  return {
    top,
    ports,
    facts: {
      lanes: field.q,
      posteriorBits: bits.posterior,
      clocksPerCheck: node.period,
      checkLatency: node.latency + outside,
      inputBeats: n,
      outputBeats: payload.length,
      ramBits,
    },
    maxQuietClocks: settings.decoder.iterations * iterationClocks + latencyOf(channel) + 16,
    traceKeys: ["iteration", "check", "edge"],
    memoryBits: ramBits,
    inputOf: (samples: Float64Array) => portCodes(parts, samples),
    respond: decoderResponder(parts),
    quirks: QUIRKS,
    coverage: decoderCoverage(parts),
    probes: decoderProbes(parts),
    files,
    notes: () => ["decoder", "check_node"].map((page) => render(`nb-ldpc/${page}.md`, context)).join("\n"),
    vectors: (request: VectorRequest) => decoderVectors(parts, request),
  };
}
