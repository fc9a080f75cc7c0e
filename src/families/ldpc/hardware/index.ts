/** The LDPC core as the flows see it. */
import type { Link } from "../../../channel/link";
import { Quantizer } from "../../../fixed/format";
import { portWidths } from "../../../hardware/beats";
import type { Core, Ports, VectorRequest } from "../../../hardware/core";
import { cppName, render, renderModules, wrapList } from "../../../hardware/render";
import type { Files } from "../../../io/output";
import { range } from "../../../math/integer";
import { repeatsColumns } from "../code/quasi-cyclic";
import { inputCodes, type Ldpc } from "../decoders";
import { observerOf, QUIRKS } from "../observer";
import { ldpcVectors } from "../vectors";
import { ITERATION_BITS, type Layout, layoutOf } from "./layout";
import { probesOf } from "./probes";
import { tableFiles } from "./tables";

const MODULES = [
  "ldpc/decoder.v",
  "ldpc/engine.v",
  "ldpc/lane.v",
  "ldpc/readout.v",
  "ldpc/rotator.v",
  "common/requantize.v",
  "common/ram.v",
] as const;

export function ldpcCore(ldpc: Ldpc, link: Link): Core {
  const { settings, arithmetic, graph, code } = ldpc;
  const layout = layoutOf(ldpc);
  const { lanes, words, layers, blocks, bits, outputWords, timetable } = layout;
  const top = `${settings.name}_decoder`;
  const ports = portsOf(ldpc, layout);
  const outputOrder = outputWords.flatMap((word) => [
    ...graph.order.subarray(word * lanes, (word + 1) * lanes),
  ]);
  const inputInOrder = graph.order.every((bit, i) => bit === i);
  const outputInOrder = code.payload.every((bit, i) => outputOrder[i] === bit);
  const { input, message, posterior } = arithmetic;
  const { respond, coverage } = observerOf(ldpc, outputOrder);

  const context = {
    ...layout,
    ...portWidths(ports),
    name: settings.name,
    title: ldpc.title,
    top,
    ports,
    arithmetic,
    decoder: settings.decoder,
    earlyStop: Number(settings.decoder.earlyStop),
    freeze: Number(arithmetic.freeze),
    inputDrop: input.frac - posterior.frac,
    outputBeats: outputWords.length,
    outputPadding: portWidths(ports).outputBits - lanes,
    statusPadding: ITERATION_BITS - bits.iteration,
    lastWord: words - 1,
    lastStep: timetable.period - 1,
    lastBlock: blocks - 1,
    lastOutput: blocks + outputWords.length - 1,
    payloadBits: code.payloadBits,
    columns: graph.order.length,
    fillers: code.fillers.length,
    inputInOrder,
    outputInOrder,
  };
  // Load, every iteration, the pipeline's tail, the last syndrome, and output.
  const frameClocks =
    words + (settings.decoder.iterations + 1) * timetable.period + blocks + outputWords.length;
  const perLane =
    layout.posteriorDepth * posterior.bits +
    layers * bits.state +
    blocks +
    timetable.slots * (bits.extrinsic + 2);
  const memoryBits = lanes * (perLane + 2 * words);

  return {
    top,
    ports,
    facts: {
      lanes,
      layers,
      blocks,
      clocksPerIteration: timetable.period,
      clocksPerBlock: timetable.period / blocks,
      inputBeats: words,
      outputBeats: outputWords.length,
      memoryBits,
      naturalOrder: inputInOrder && outputInOrder,
    },
    maxQuietClocks: frameClocks + 16,
    traceKeys: ["iteration", "layer"],
    files(): Files {
      const flat = graph.layers.flat();
      const hls = {
        ...context,
        repeatsWords: repeatsColumns({ rows: graph.layers }),
        messageRounding: cppName(message.rounding),
        posteriorRounding: cppName(posterior.rounding),
        layerStarts: wrapList(range(layers + 1).map((layer) => graph.firstEdge[layer] / lanes)),
        blockList: wrapList(flat.map(({ column, shift, absent = 0 }) => `{${column}, ${shift}, ${absent}}`)),
        outputList: wrapList(outputWords),
      };
      const payloadIndex = new Map(Array.from(code.payload, (bit, i) => [bit, i]));
      return {
        ...renderModules(MODULES, context),
        ...tableFiles(layout, settings.hardware.rom, context),
        [`hls/${top}_hls.cpp`]: render("ldpc/decoder.cpp", hls),
        ...(inputInOrder ? {} : { "input_order.txt": `${graph.order.join("\n")}\n` }),
        ...(outputInOrder
          ? {}
          : { "output_order.txt": outputOrder.map((bit) => `${payloadIndex.get(bit) ?? -1}\n`).join("") }),
      };
    },
    notes: () => render("ldpc/notes.md", context),
    vectors: (request: VectorRequest) => ldpcVectors(ldpc, link, respond, request),
    memoryBits,
    inputOf(llrs: Float64Array): Int32Array {
      const codes = inputCodes(ldpc, llrs, new Quantizer(input));
      return graph.order.map((bit) => codes[bit]);
    },
    respond,
    quirks: QUIRKS,
    coverage,
    probes: probesOf(ldpc, layout),
  };
}

function portsOf({ arithmetic: { input } }: Ldpc, { lanes, bits }: Layout): Ports {
  const llrs = `${lanes} x ${input.bits}-bit LLR with ${input.frac} fraction bits, sign-extended to ${bits.slot}`;
  return {
    input: { count: lanes, bits: bits.slot, meaning: `${llrs}. Positive means bit 0.` },
    output: { count: lanes, bits: 1, meaning: `${lanes} x decoded bit.` },
    status: [
      { name: "iterations", bits: ITERATION_BITS, meaning: "how many were run, from 1" },
      { name: "converged", bits: 1, meaning: "the decisions satisfy every check" },
      { name: "misframed", bits: 1, meaning: "s_axis_tlast was not on the frame's last beat alone" },
    ],
  };
}
