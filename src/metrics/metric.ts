/** How a family is measured. The `compare` flow supplies workers; the metric decides what they do. */
import type { Sweep } from "../design/sweep";
import type { Chart, CsvRow, Table } from "../report/content";

/** `fixed` is the hardware, `float` the same algorithm unquantized, `ideal` the best reference. */
export const MODELS = ["fixed", "float", "ideal"] as const;

export type Model = (typeof MODELS)[number];

/** What is left out falls back on the design. */
export interface MeasureOptions {
  readonly models: readonly Model[];
  readonly seed: number;
  readonly snr?: Sweep;
  readonly errors?: number;
  readonly maxFrames?: number;
  readonly target?: number;
}

export interface Progress {
  /** What is being measured, such as "2.5 dB". */
  readonly label: string;
  /** How much of that is done, from 0 to 1. */
  readonly fraction: number;
  readonly frames: number;
}

export interface Workers<Job, Batch> {
  /** How many jobs are worth having under way. */
  readonly capacity: number;
  /** Calls the metric's `simulate` on some thread. Jobs and batches are structured-cloned. */
  run(job: Job): Promise<Batch>;
  progress(update: Progress): void;
}

/** A difference in dB with its 95% interval, or the reason why it could not be read. */
export type Loss =
  | { readonly db: number; readonly low: number; readonly high: number }
  | { readonly db: null; readonly low: null; readonly high: null; readonly reason: string };

export interface Losses {
  /** Fixed against float. */
  readonly quantization: Loss;
  /** Float against ideal. */
  readonly algorithm: Loss;
}

/** The keys that metrics add to a comparison's JSON. Each metric declares its own by merging into this. */
export interface MetricData {
  readonly loss: Losses;
}

export interface Measurement {
  readonly data: MetricData;
  /** The findings, a sentence each. */
  readonly summary: readonly string[];
  /** Shown in the terminal and in the report. */
  readonly tables: readonly Table[];
  readonly charts: readonly Chart[];
  /** Header first. */
  readonly csv: readonly CsvRow[];
}

export interface Metric<Job = unknown, Batch = unknown> {
  /** Runs on a worker. The batch depends on the job alone. */
  simulate(job: Job): Batch;
  /** The result depends neither on the workers' capacity nor on their timing. */
  measure(options: MeasureOptions, workers: Workers<Job, Batch>): Promise<Measurement>;
}

/**
 * Keeps the workers busy with `next()` until it returns nothing, and hands each batch to `take` in the
 * order the jobs were made, which is what makes counts independent of the worker count.
 */
export async function runInOrder<Job, Batch>(
  workers: Workers<Job, Batch>,
  next: () => Job | undefined,
  take: (batch: Batch, job: Job) => void,
): Promise<void> {
  const pending: { job: Job; batch: Promise<Batch> }[] = [];
  for (;;) {
    while (pending.length < workers.capacity) {
      const job = next();
      if (job === undefined) break;
      const batch = workers.run(job);
      // A failure surfaces when its turn comes, not as an unhandled rejection before that.
      batch.catch(() => undefined);
      pending.push({ job, batch });
    }
    const oldest = pending.shift();
    if (!oldest) return;
    take(await oldest.batch, oldest.job);
  }
}

export function unknownLoss(reason: string): Loss {
  return { db: null, low: null, high: null, reason };
}

/** One sentence for each loss. `where` reads like " at FER 1e-2", or is empty. */
export function describeLosses({ quantization, algorithm }: Losses, where: string): string[] {
  const text = (loss: Loss): string =>
    loss.db === null
      ? `not measured: ${loss.reason}`
      : `${loss.db.toFixed(3)} dB (95% interval ${loss.low.toFixed(3)} to ${loss.high.toFixed(3)})`;
  return [
    `Quantization loss (fixed against float)${where}: ${text(quantization)}`,
    `Algorithm loss (float against ideal)${where}: ${text(algorithm)}`,
  ];
}
