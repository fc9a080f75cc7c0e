/** Which frames go into a vector set: the search's corners, then noisy ones. */
import type { Link } from "../../channel/link";
import { parseSweep, roundSnr } from "../../design/sweep";
import { Quantizer } from "../../fixed/format";
import type { VectorFrame, VectorRequest, VectorSet } from "../../hardware/core";
import { tailOf } from "../trellis/code";
import { searchCorners, tracedSearch } from "../trellis/corners";
import { inputCodes, type Viterbi } from "./decoders";

export function viterbiVectors(viterbi: Viterbi, link: Link, request: VectorRequest): VectorSet {
  const { settings, engine } = viterbi;
  const { corners, missed } = searchCorners(engine, request.seed);
  const sweep = parseSweep(settings.channel.snr);
  const points = sweep === "auto" ? [1, 2, 3, 4].map((above) => roundSnr(link.lowestSnr + above)) : sweep;
  const noisy = request.frames ?? settings.vectors.frames;
  const tail = tailOf(engine.code, engine.code.termination);

  const frameOf = (kind: string, input: Int32Array, snr?: number): VectorFrame => {
    const { inputs, trace } = tracedSearch(engine, input, request.traces);
    return { kind, snr, input, output: inputs.subarray(0, inputs.length - tail), status: {}, trace };
  };
  function* frames(): Generator<VectorFrame> {
    for (const { kind, costs } of corners) yield frameOf(kind, costs);
    const quantizer = new Quantizer(viterbi.input);
    for (let i = 0; i < noisy; i++) {
      const snr = points[i % points.length];
      const { samples } = link.frame(request.seed, snr, Math.floor(i / points.length));
      yield frameOf("noisy", inputCodes(viterbi, samples, quantizer), snr);
    }
  }
  return { count: corners.length + noisy, frames: frames(), missed };
}
