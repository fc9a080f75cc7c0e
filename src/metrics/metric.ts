/** How a family is measured. The `compare` flow supplies workers; the metric decides what they do. */
import type { Sweep } from "../design/sweep";
import type { Chart, CsvRow, Table } from "../report/content";
import type { Page, Sampling } from "./sampling";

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
  /** Skip what only a reader needs, such as saturation counts. */
  readonly bare?: boolean;
}

export interface Progress {
  /** What is being measured, such as "2.5 dB". */
  readonly label: string;
  /** How much of that is done, from 0 to 1. */
  readonly fraction: number;
  readonly frames: number;
}

/** Some consecutive frames of one point through one model. */
export interface Job {
  readonly model: Model;
  readonly seed: number;
  /** Zero for a metric that has no SNR. */
  readonly snr: number;
  readonly first: number;
  readonly count: number;
}

export const RECORD_WORDS = 2;

/** `RECORD_WORDS` words for each frame of a job. The metric says what they mean. */
export type Records = Uint32Array;

export interface Workers {
  readonly threads: number;
  /** How many jobs are worth having under way. */
  readonly capacity: number;
  /** Jobs are best a multiple of this many frames. */
  readonly grain: number;
  run(job: Job): Promise<Records>;
  /** What is known of a point so far. It is changed in place, and saved as it stands at each `progress`. */
  page(snr: number): Page;
  progress(update: Progress): void;
}

/** Generated C++ that gives a metric's records quickly. templates/native/runtime.h has the protocol. */
export interface Kernel {
  /** Undefined for a model that has none. */
  source(model: Model): string | undefined;
  sigma(snr: number): number;
  /** Jobs on which a fresh build is compared with the model. */
  checks(model: Model): Job[];
  /** Whether an unquantized model's records are near enough. Fixed-point ones must be equal. */
  agrees(kernel: Records, model: Records): boolean;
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
  /** Frames that the fixed-point model got wrong, by point. */
  readonly failures?: readonly { readonly snr: number; readonly frames: readonly number[] }[];
}

export interface Metric {
  /** Runs on a worker. The records depend on the job alone. */
  simulate(job: Job): Records;
  readonly kernel?: Kernel;
  /** Calls `sample` for each point. */
  measure(options: MeasureOptions, workers: Workers): Promise<Measurement>;
  /** The points that `measure` will sample. Throws if they cannot be known beforehand. */
  points(options: MeasureOptions): Sampling<unknown, unknown>[];
  /** What the decoder is given in one frame of a point. */
  frame(seed: number, snr: number, index: number): Float64Array;
  /** Sets up the judging of other formats against this design's float model, which `reference` measures. */
  yardstick(budget: number, target: number | undefined, reference: Measurer): Promise<Yardstick>;
}

/** Measures one design. All of them see the same noise. */
export type Measurer = (options: Omit<MeasureOptions, "seed">) => Promise<MetricData>;

export interface Yardstick {
  /** Reads like " at FER 1e-3", or is empty. */
  readonly where: string;
  /** A candidate's loss in dB, roughly or more closely. A hopeless one takes few frames. */
  estimate(candidate: Measurer, closely: boolean): Promise<number>;
  /** What is wrong with a candidate at high SNR, if anything. */
  floor(candidate: Measurer): Promise<string | undefined>;
  /** A comparison of fixed and float that pins down a loss near `db`. */
  confirmation(db: number): Omit<MeasureOptions, "seed">;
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
