/** How a family's native kernel is held to its model, where the metric is an error rate. */
import type { Link } from "../../channel/link";
import { roundSnr } from "../../design/sweep";
import { range } from "../../math/integer";
import { type Job, type Kernel, type Model, RECORD_WORDS, type Records } from "../metric";

/** Payload bits in each job of the check: a fraction of a second for the model. */
const CHECKED_BITS = 4000;
/** From where every frame fails, through the waterfall, to where values saturate. */
const ABOVE_LIMIT_DB: readonly number[] = [0, 1.5, 2.5, 6];

export function errorRateKernel(link: Link, source: Kernel["source"]): Kernel {
  const count = Math.min(100, Math.ceil(CHECKED_BITS / link.payloadBits));
  return {
    source,
    sigma: (snr: number) => link.level(snr).sigma,
    // Seed and frames go past 32 bits, and start off a lane boundary.
    checks: (model: Model) =>
      ABOVE_LIMIT_DB.map(
        (db): Job => ({
          model,
          seed: 2 ** 40 + 7,
          snr: roundSnr(link.lowestSnr + db),
          first: 2 ** 32 - 3,
          count,
        }),
      ),
    agrees(ours: Records, model: Records): boolean {
      // Single precision tips a marginal frame either way, so floats need only fail on much the same frames.
      const frames = range(ours.length / RECORD_WORDS);
      const differing = frames.filter((i) => ours[RECORD_WORDS * i] > 0 !== model[RECORD_WORDS * i] > 0);
      return differing.length <= Math.ceil(frames.length / 10);
    },
  };
}
