/** One SNR point: counts for every model on the same frames. */
import { type Model, runInOrder, type Workers } from "../metric";
import { type Batch, Field, type Job, type Records } from "./trial";

export interface Tally {
  frames: number;
  frameErrors: number;
  bitErrors: number;
  bitErrorsSquared: number;
  /** NaN where the decoder has no verdict, or no iterations. */
  undetected: number;
  iterations: number;
  readonly saturation: Record<string, { overflows: number; samples: number }>;
}

/** What two models share on the frames that both decoded. It gives the covariance of their rates. */
export interface Overlap {
  frames: number;
  bothFailed: number;
  bitErrorProducts: number;
}

export interface Point {
  readonly snr: number;
  readonly tallies: ReadonlyMap<Model, Tally>;
  /** Keyed by `pairKey`. */
  readonly overlaps: ReadonlyMap<string, Overlap>;
}

export interface PointPlan {
  readonly seed: number;
  readonly models: readonly Model[];
  readonly errors: number;
  readonly maxFrames: number;
  readonly largestJob: number;
}

export function pairKey(a: Model, b: Model): string {
  return [a, b].sort().join("/");
}

/** Each model stops at its own last error, so its counts do not depend on which others run beside it. */
export async function measurePoint(
  snr: number,
  plan: PointPlan,
  workers: Workers<Job, Batch>,
): Promise<Point> {
  const tallies = new Map(plan.models.map((model) => [model, emptyTally()]));
  const overlaps = new Map<string, Overlap>();
  const done = (tally: Tally): number =>
    Math.max(tally.frameErrors / plan.errors, tally.frames / plan.maxFrames);
  let issued = 0;

  const next = (): Job | undefined => {
    const models = [...tallies].filter(([, tally]) => done(tally) < 1).map(([model]) => model);
    // Jobs start small, so that little is wasted where nearly every frame fails.
    const count = Math.min(plan.largestJob, 4 + Math.floor(issued / 16), plan.maxFrames - issued);
    if (models.length === 0 || count === 0) return undefined;
    issued += count;
    return { seed: plan.seed, snr, first: issued - count, count, models };
  };

  const take = (batch: Batch, job: Job): void => {
    for (let frame = 0; frame < job.count; frame++) {
      const counted: [Model, number][] = [];
      job.models.forEach((model, m) => {
        const tally = tallies.get(model);
        if (!tally || done(tally) >= 1) return;
        const bitErrors = add(tally, batch[m], frame);
        for (const [other, otherErrors] of counted) {
          const key = pairKey(model, other);
          const overlap = overlaps.get(key) ?? { frames: 0, bothFailed: 0, bitErrorProducts: 0 };
          overlap.frames++;
          overlap.bothFailed += Number(bitErrors > 0 && otherErrors > 0);
          overlap.bitErrorProducts += bitErrors * otherErrors;
          overlaps.set(key, overlap);
        }
        counted.push([model, bitErrors]);
      });
    }
    const fraction = Math.min(1, ...[...tallies.values()].map(done));
    workers.progress({ label: `${snr} dB`, fraction, frames: job.first + job.count });
  };

  await runInOrder(workers, next, take);
  return { snr, tallies, overlaps };
}

function emptyTally(): Tally {
  return {
    frames: 0,
    frameErrors: 0,
    bitErrors: 0,
    bitErrorsSquared: 0,
    undetected: 0,
    iterations: 0,
    saturation: {},
  };
}

/** Counts one frame, and returns its bit errors. */
function add(tally: Tally, { signals, width, values }: Records, frame: number): number {
  const at = frame * width;
  const bitErrors = values[at + Field.bitErrors];
  const failed = Number(bitErrors > 0);
  tally.frames++;
  tally.frameErrors += failed;
  tally.bitErrors += bitErrors;
  tally.bitErrorsSquared += bitErrors * bitErrors;
  tally.undetected += failed * values[at + Field.accepted];
  tally.iterations += values[at + Field.iterations];
  signals.forEach((signal, s) => {
    tally.saturation[signal] ??= { overflows: 0, samples: 0 };
    tally.saturation[signal].overflows += values[at + Field.signals + 2 * s];
    tally.saturation[signal].samples += values[at + Field.signals + 2 * s + 1];
  });
  return bitErrors;
}
