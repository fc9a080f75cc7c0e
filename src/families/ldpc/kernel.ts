/** The native kernel's source for one design and model. */
import { awgnContext } from "../../channel/kernel";
import { cppName, render } from "../../hardware/render";
import { largest, range } from "../../math/integer";
import type { Model } from "../../metrics/metric";
import { type Arithmetic, correctionOf, MAX_SCALE_SHIFT } from "./arithmetic";
import { repeatsColumns } from "./code/quasi-cyclic";
import type { Ldpc } from "./decoders";
import type { Graph } from "./graph";
import { CERTAIN } from "./reference";

/** Each degree that gets its own unrolled code adds to the build time. */
const MOST_UNROLLED = 8;
const LARGEST_UNROLLED = 24;
/** The syndrome check can give up after each run, so runs are kept short. */
const LONGEST_RUN = 64;

interface Run {
  readonly degree: number;
  checks: number;
  readonly waits: boolean;
  updates: number;
}

/** The narrowest type in which every step is exact. */
function laneOf({ message, posterior, align }: Arithmetic): string {
  // Bytes have saturating arithmetic, so only the difference of two messages has to fit.
  if (posterior.bits <= 8 && message.bits + align <= 7) return "int8_t";
  return posterior.bits <= 15 && message.bits + align <= 14 ? "int16_t" : "int32_t";
}

/** The graph check by check, without its absent edges. */
function checksOf({ layers, lanes, firstEdge, bits }: Graph): {
  runs: Run[];
  edgeBits: number[];
  waitingEdges: number[];
} {
  const runs: Run[] = [];
  const edgeBits: number[] = [];
  const waitingEdges: number[] = [];
  layers.forEach((blocks, layer) => {
    const waits = repeatsColumns({ rows: [blocks] });
    const byBlock = blocks.map((): number[] => []);
    for (const lane of range(lanes)) {
      const start = edgeBits.length;
      for (const b of range(blocks.length)) {
        const bit = bits[firstEdge[layer] + b * lanes + lane];
        if (bit >= 0) byBlock[b].push(edgeBits.push(bit) - 1);
      }
      const degree = edgeBits.length - start;
      const last = runs.at(-1);
      if (last?.degree === degree && last.waits === waits && last.updates === 0 && last.checks < LONGEST_RUN)
        last.checks++;
      else runs.push({ degree, checks: 1, waits, updates: 0 });
    }
    if (!waits) return;
    for (const edge of byBlock.flat()) waitingEdges.push(edge);
    runs[runs.length - 1].updates = byBlock.flat().length;
  });
  return { runs, edgeBits, waitingEdges };
}

function commonDegrees(runs: readonly Run[]): number[] {
  const edges = new Map<number, number>();
  for (const { degree, checks } of runs) edges.set(degree, (edges.get(degree) ?? 0) + degree * checks);
  const candidates = [...edges].filter(([degree]) => degree > 0 && degree <= LARGEST_UNROLLED);
  return candidates
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_UNROLLED)
    .map(([degree]) => degree);
}

export function kernelSource({ code, graph, arithmetic, settings }: Ldpc, model: Model): string {
  const { input, message, posterior } = arithmetic;
  const { runs, edgeBits, waitingEdges } = checksOf(graph);
  const { steps, bits } = code.program();
  const columns = graph.order.length;
  const rate = code.payloadBits / code.codedBits;
  return render("ldpc/kernel.cpp", {
    awgn: awgnContext({ settings: settings.channel, rate, input, columns, sent: code.sent }),
    fixed: model === "fixed",
    ideal: model === "ideal",
    lane: model === "fixed" ? laneOf(arithmetic) : "float",
    frozenBytes: laneOf(arithmetic) === "int8_t" && arithmetic.freeze && posterior.overflow === "symmetric",
    columns,
    payloadBits: code.payloadBits,
    payload: code.payload.join(),
    fillers: code.fillers.join(),
    encoder: { steps: steps.join(), length: steps.length, bits },
    decoder: settings.decoder,
    flooding: settings.decoder.schedule === "flooding",
    arithmetic,
    // One shift for every scale, so that a search over scales needs one build.
    sixtyFourths: arithmetic.scale << (MAX_SCALE_SHIFT - arithmetic.scaleShift),
    scaleShift: arithmetic.scaleShift === 0 ? 0 : MAX_SCALE_SHIFT,
    inputDrop: input.frac - posterior.frac,
    messageRounding: cppName(message.rounding),
    posteriorRounding: cppName(posterior.rounding),
    correction: correctionOf(settings.decoder),
    certain: CERTAIN,
    edges: edgeBits.length,
    edgeBits: edgeBits.join(),
    maxDegree: largest(runs.map(({ degree }) => degree)),
    degrees: commonDegrees(runs),
    runs: runs
      .map(({ degree, checks, waits, updates }) => `{${degree},${checks},${Number(waits)},${updates}}`)
      .join(),
    waitingEdges: [...waitingEdges, 0].join(),
    waitingSize: largest(waitingEdges) + 1,
  });
}
