/** One point: the second moments of every model on the same vectors. */
import type { Model, Records } from "../metric";
import type { Digests, Sampling } from "../sampling";
import { type Batches, batchesOf, extend } from "./batches";
import { labelOf, momentsOf } from "./trial";

export type Point = Partial<Record<Model, Batches>>;

export interface PointPlan {
  readonly seed: number;
  readonly models: readonly Model[];
  readonly maxFrames: number;
  /** The fixed-point input's fraction bits, if not the design's own. */
  readonly frac?: number;
}

export function pointSampling({ frac, ...plan }: PointPlan): Sampling<Point, Batches> {
  return {
    ...plan,
    snr: labelOf(frac),
    label: frac === undefined ? "shaping gain" : `${frac} fraction bits`,
    events: Infinity,
    eventsIn: () => 0,
    digest: (records: Records) => batchesOf(momentsOf(records)),
    join: extend,
    start: () => ({}),
    done: (point: Point, model: Model) => (point[model]?.frames ?? 0) / plan.maxFrames,
    take(point: Point, digests: Digests<Batches>): void {
      for (const model of plan.models) {
        point[model] = extend(point[model] ?? batchesOf([]), digests[model] ?? batchesOf([]));
      }
    },
  };
}
