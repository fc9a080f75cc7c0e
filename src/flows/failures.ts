/** failures.json: the frames that the fixed-point model got wrong, to be replayed as vectors. */
import { z } from "zod";
import { SettingsDocument } from "../design/document";
import { InputError } from "../errors";
import { sha256 } from "../io/output";
import { MEBIBYTE, readText } from "../io/text";
import type { Measured } from "./compare";
import { type Design, systemOf } from "./design";

export const FAILURES = "failures.json";

const schema = z.object({
  version: z.literal(1, { error: "a version this bittrue does not know. Upgrade it" }),
  seed: z.int().min(0),
  points: z.array(z.object({ snr: z.number(), firstFrame: z.string(), frames: z.array(z.int().min(0)) })),
});

export interface Replayed {
  readonly snr: number;
  samples(): Float64Array;
}

/**
 * Frames are stored by number. This ties the numbers to the code and channel that made them, while the
 * decoder and its formats stay free to change.
 */
function fingerprint(design: Design, seed: number, snr: number, frame: number): string {
  return sha256(systemOf(design).metric.frame(seed, snr, frame).map(Math.fround).join()).slice(0, 16);
}

export function failuresText(design: Design, { data: { seed }, failures = [] }: Measured): string {
  const points = failures
    .filter(({ frames }) => frames.length > 0)
    .map(
      ({ snr, frames }) =>
        `\n  ${JSON.stringify({ snr, firstFrame: fingerprint(design, seed, snr, frames[0]), frames })}`,
    );
  return `{"version":1,"seed":${seed},"points":[${points.join()}\n]}\n`;
}

/** The highest SNR comes first, since that is where a floor shows. */
export function readFailures(design: Design, path: string): Replayed[] {
  const { seed, points } = new SettingsDocument(readText(path, 4 * MEBIBYTE), path).validate(schema);
  const replayed = points
    .toSorted((a, b) => b.snr - a.snr)
    .flatMap(({ snr, firstFrame, frames }) => {
      if (frames.length > 0 && fingerprint(design, seed, snr, frames[0]) !== firstFrame) {
        throw new InputError(
          `${path}: its frames come from another code or channel. Run compare on this design again.`,
        );
      }
      return frames.map((frame) => ({ snr, samples: () => systemOf(design).metric.frame(seed, snr, frame) }));
    });
  if (replayed.length === 0)
    throw new InputError(
      `${path}: holds no failing frames. Compare the fixed model for longer, or at a lower SNR.`,
    );
  return replayed;
}
