/** How a family's native kernel is held to its model, where the metric is a shaping gain. */
import type { Job, Kernel, Model, Records } from "../metric";
import { labelOf, momentsOf, type Shaper } from "./trial";

/** Coordinates in each job of the check: a fraction of a second for the model. */
const CHECKED_SAMPLES = 8000;
/** Single precision may take another of two paths that are all but equal. */
const TOLERANCE = 1e-4;

/** The kernel gets a job's label in place of a noise level. */
export function shapingKernel({ dimensions, precisions }: Shaper, source: Kernel["source"]): Kernel {
  const count = Math.min(100, Math.ceil(CHECKED_SAMPLES / dimensions));
  return {
    source,
    sigma: (label: number) => label,
    // Seed and frames go past 32 bits, and start off a lane boundary.
    checks: (model: Model) =>
      [undefined, ...(model === "fixed" ? precisions.map(({ frac }) => frac) : [])].map(
        (frac): Job => ({ model, seed: 2 ** 40 + 7, snr: labelOf(frac), first: 2 ** 32 - 3, count }),
      ),
    agrees(ours: Records, model: Records): boolean {
      const expected = momentsOf(model);
      const differing = momentsOf(ours).filter(
        (moment, i) => !(Math.abs(moment / expected[i] - 1) < TOLERANCE),
      );
      return differing.length <= expected.length / 10;
    },
  };
}
