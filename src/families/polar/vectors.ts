/** A vector set: the corners where list decoders break, then noisy frames. */
import type { Link } from "../../channel/link";
import { parseSweep, roundSnr } from "../../design/sweep";
import { Quantizer } from "../../fixed/format";
import type { Core, VectorFrame, VectorRequest, VectorSet } from "../../hardware/core";
import { cornersOf, type Stimulus } from "./corners";
import { inputCodes, type Polar } from "./decoders";

export function polarVectors(
  polar: Polar,
  link: Link,
  respond: Core["respond"],
  request: VectorRequest,
): VectorSet {
  const { settings, code, formats } = polar;
  const { found, missed, thresholdSnr } = cornersOf(polar, link, request.seed);
  const sweep = parseSweep(settings.channel.snr);
  const points = sweep === "auto" ? [0, 0.5, 1, 2].map((above) => roundSnr(thresholdSnr + above)) : sweep;
  const noisy = request.frames ?? settings.vectors.frames;

  const frameOf = ({ kind, snr, codes }: Stimulus): VectorFrame => ({
    ...respond(codes, request),
    kind,
    snr,
  });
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
