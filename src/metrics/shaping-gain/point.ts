/** One point: the second moments of every model on the same vectors. */
import type { Model, Records } from "../metric";
import type { Digests, Sampling } from "../sampling";
import { addPair, emptyRatio, type Ratio } from "./estimate";
import { labelOf, momentsOf } from "./trial";

export interface Tally {
  readonly gain: Ratio;
  /** Against `rivalOf` the model. It has no frames if that was not run. */
  readonly loss: Ratio;
}

export type Point = Partial<Record<Model, Tally>>;

export interface PointPlan {
  readonly seed: number;
  readonly models: readonly Model[];
  readonly maxFrames: number;
  /** The fixed-point input's fraction bits, if not the design's own. */
  readonly frac?: number;
}

export function rivalOf(model: Model): Model {
  return model === "fixed" ? "float" : "ideal";
}

/** A digest keeps each frame's moment, so the sums are the same however the frames were split. */
export function pointSampling({ frac, ...plan }: PointPlan): Sampling<Point, number[]> {
  return {
    ...plan,
    snr: labelOf(frac),
    label: frac === undefined ? "shaping gain" : `${frac} fraction bits`,
    events: Infinity,
    eventsIn: () => 0,
    digest: (records: Records) => Array.from(momentsOf(records)),
    join: (first: number[], second: number[]) => first.concat(second),
    start: () => ({}),
    done: (point: Point, model: Model) => (point[model]?.gain.frames ?? 0) / plan.maxFrames,
    take(point: Point, digests: Digests<number[]>): void {
      for (const model of plan.models) {
        point[model] ??= { gain: emptyRatio(), loss: emptyRatio() };
        const { gain, loss } = point[model];
        const rival = digests[rivalOf(model)];
        digests[model]?.forEach((moment, frame) => {
          addPair(gain, 1, moment);
          if (rival) addPair(loss, moment, rival[frame]);
        });
      }
    },
  };
}
