/** Which frames go into a vector set: the search's corners, then noisy ones. */
import type { Link } from "../../channel/link";
import { parseSweep, roundSnr } from "../../design/sweep";
import { Quantizer } from "../../fixed/format";
import type { VectorFrame, VectorRequest, VectorSet } from "../../hardware/core";
import { tailOf } from "../trellis/code";
import { searchCorners } from "../trellis/corners";
import { tracedSearch, type Watch } from "../trellis/observer";
import { inputCodes, type Viterbi } from "./decoders";

export function respond({ engine }: Viterbi, input: ArrayLike<number>, watch: Watch): VectorFrame {
  const { inputs, trace } = tracedSearch(engine, Int32Array.from(input), watch);
  const tail = tailOf(engine.code, engine.code.termination);
  return { kind: "given", input, output: inputs.subarray(0, inputs.length - tail), status: {}, trace };
}

export function inputOf(viterbi: Viterbi, llrs: Float64Array): Int32Array {
  return inputCodes(viterbi, llrs, new Quantizer(viterbi.input));
}

export function viterbiVectors(viterbi: Viterbi, link: Link, request: VectorRequest): VectorSet {
  const { settings, engine } = viterbi;
  const { corners, missed } = searchCorners(engine, request.seed);
  const sweep = parseSweep(settings.channel.snr);
  const points = sweep === "auto" ? [1, 2, 3, 4].map((above) => roundSnr(link.lowestSnr + above)) : sweep;
  const noisy = request.frames ?? settings.vectors.frames;
  function* frames(): Generator<VectorFrame> {
    for (const { kind, costs } of corners) yield { ...respond(viterbi, costs, request), kind };
    for (let i = 0; i < noisy; i++) {
      const snr = points[i % points.length];
      const { samples } = link.frame(request.seed, snr, Math.floor(i / points.length));
      yield { ...respond(viterbi, inputOf(viterbi, samples), request), kind: "noisy", snr };
    }
  }
  return { count: corners.length + noisy, frames: frames(), missed };
}
