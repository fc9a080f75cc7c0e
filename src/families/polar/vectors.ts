/** A vector set: the corners where list decoders break, then noisy frames. */
import type { Link } from "../../channel/link";
import { parseSweep, roundSnr } from "../../design/sweep";
import { Quantizer } from "../../fixed/format";
import type { TraceRow, VectorFrame, VectorRequest, VectorSet } from "../../hardware/core";
import { range } from "../../math/integer";
import { cornersOf, type Stimulus } from "./corners";
import { FixedDecoder, inputCodes, type Polar } from "./decoders";
import type { Step } from "./model";

export function polarVectors(
  polar: Polar,
  link: Link,
  metricBits: number,
  request: VectorRequest,
): VectorSet {
  const { settings, code, formats } = polar;
  const { found, missed, thresholdSnr } = cornersOf(polar, link, request.seed);
  const sweep = parseSweep(settings.channel.snr);
  const points = sweep === "auto" ? [0, 0.5, 1, 2].map((above) => roundSnr(thresholdSnr + above)) : sweep;
  const noisy = request.frames ?? settings.vectors.frames;
  const model = new FixedDecoder(polar);

  const frameOf = ({ kind, snr, codes }: Stimulus): VectorFrame => {
    const steps: Step[] = [];
    if (request.traces) model.list.observe = (step) => steps.push(step);
    const { message, passed, rank, metric } = model.decode(codes);
    return {
      kind,
      snr,
      input: codes,
      output: message,
      status: { passed: Number(passed), misframed: 0, rank, metric: Math.min(metric, 2 ** metricBits - 1) },
      trace: request.traces
        ? steps.flatMap((step, i) => traceRows(step, steps[i - 1]?.metrics ?? [0]))
        : undefined,
    };
  };
  function* frames(): Generator<VectorFrame> {
    for (const stimulus of found) yield frameOf(stimulus);
    const quantizer = new Quantizer(formats.input);
    for (let i = 0; i < noisy; i++) {
      const snr = points[i % points.length];
      const blocks = code.recover(link.frame(request.seed, snr, Math.floor(i / points.length)).samples);
      yield frameOf({ kind: "noisy", snr, codes: inputCodes(polar, blocks[i % blocks.length], quantizer) });
    }
  }
  return { count: found.length + noisy, frames: frames(), missed };
}

/** Rows for each of a node's bits. The node is charged at its last bit, so the others show the metrics before it. */
function traceRows({ node, llrs, parents, decisions, metrics }: Step, before: number[]): TraceRow[] {
  const size = 2 ** node.level;
  return range(size).flatMap((i): TraceRow[] => {
    const values =
      i === size - 1
        ? { parent: parents, decision: decisions, metric: metrics }
        : { parent: range(before.length), decision: before.map(() => 0), metric: before };
    const llr = before.map((_, slot) => llrs[slot * size + i]);
    return Object.entries({ llr, ...values }).map(([signal, values]) => ({
      at: [node.first + i],
      signal,
      values,
    }));
  });
}
