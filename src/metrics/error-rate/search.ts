/** Chooses SNR points for a design that names none. */
import type { Link } from "../../channel/link";
import { roundSnr } from "../../design/sweep";
import type { Model } from "../metric";
import { firstBelow, MIN_ERRORS, type Target } from "./loss";
import { type Point, tallyOf } from "./point";

const MAX_STEPS = 60;
const MAX_REFINEMENTS = 4;

/** Climbs from the Shannon limit until every model is under the target, then fills in steep crossings. */
export async function searchWaterfall(
  link: Link,
  models: readonly Model[],
  target: Target,
  measure: (snr: number) => Promise<Point>,
): Promise<Point[]> {
  // Longer codes fall more steeply.
  const step = link.payloadBits > 4000 ? 0.25 : 0.5;
  const start = Math.floor(link.lowestSnr / step) * step;
  const points: Point[] = [];
  do {
    points.push(await measure(roundSnr(start + points.length * step)));
  } while (points.length < MAX_STEPS && models.some((m) => firstBelow(points, m, target) === points.length));

  for (const model of models) {
    for (let round = 0; round < MAX_REFINEMENTS; round++) {
      const index = firstBelow(points, model, target);
      if (index === 0 || index === points.length) break;
      if (tallyOf(points[index], model).frameErrors >= 2 * MIN_ERRORS) break;
      const middle = roundSnr((points[index - 1].snr + points[index].snr) / 2);
      if (points.some((point) => point.snr === middle)) break;
      points.splice(index, 0, await measure(middle));
    }
  }
  return points;
}
