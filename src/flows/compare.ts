/** Measures the models against each other, on worker threads. */
import { availableParallelism } from "node:os";
import { extname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Piscina } from "piscina";
import { parseSweep } from "../design/sweep";
import { InputError } from "../errors";
import { type Measurement, type MetricData, MODELS, type Model, type Progress } from "../metrics/metric";
import { type Design, systemOf } from "./design";
import { checkChoice, checkCount } from "./options";

export const ENGINES = ["model"] as const;

export interface CompareOptions {
  /** Points in dB: "START:STEP:END", a list, or "auto". */
  readonly snr?: string | number | readonly number[];
  readonly models?: readonly Model[];
  /** Frame errors that end a point. */
  readonly errors?: number;
  readonly maxFrames?: number;
  /** The error rate at which losses are read. */
  readonly target?: number;
  readonly seed?: number;
  /** Threads. The result is the same for any number. Default: one for each core. */
  readonly workers?: number;
  readonly engine?: (typeof ENGINES)[number];
  readonly onProgress?: (progress: Progress) => void;
}

export interface Comparison extends MetricData {
  readonly version: 1;
  readonly name: string;
  readonly seed: number;
}

export interface Measured extends Measurement {
  readonly data: Comparison;
}

const MAX_WORKERS = 256;

/** Throws for options that cannot run, before any time is spent. */
export function checkCompareOptions(options: CompareOptions): void {
  checkCount("errors", options.errors, 1);
  checkCount("max-frames", options.maxFrames, 1);
  checkCount("seed", options.seed, 0);
  checkCount("workers", options.workers, 1, MAX_WORKERS);
  checkChoice("engine", options.engine ?? "model", ENGINES);
  if (options.snr !== undefined) parseSweep(options.snr);
  for (const model of options.models ?? []) checkChoice("models", model, MODELS);
  if (options.models?.length === 0)
    throw new InputError(`models: give at least one of ${MODELS.join(", ")}.`);
  if (options.target !== undefined && !(options.target > 0 && options.target < 1)) {
    throw new InputError(
      `target: ${options.target} is no error rate. Give one between 0 and 1, such as 1e-3.`,
    );
  }
}

/** The comparison, with its tables and charts. */
export async function measure(design: Design, options: CompareOptions = {}): Promise<Measured> {
  checkCompareOptions(options);
  const { metric } = systemOf(design);
  const { errors, maxFrames, target, seed = design.settings.seed } = options;
  const models = MODELS.filter((model) => options.models?.includes(model) ?? true);
  const snr = options.snr === undefined ? undefined : parseSweep(options.snr);
  const threads = options.workers ?? availableParallelism();
  const pool = threads > 1 ? startPool(design, threads) : undefined;
  try {
    const measurement = await metric.measure(
      { models, seed, snr, errors, maxFrames, target },
      {
        capacity: pool ? 2 * threads : 1,
        // Yielding first keeps the progress bar and Ctrl-C alive on a single thread.
        run: (job: unknown) => pool?.run(job) ?? setImmediate().then(() => metric.simulate(job)),
        progress: (update: Progress) => options.onProgress?.(update),
      },
    );
    return { ...measurement, data: { version: 1, name: design.name, seed, ...measurement.data } };
  } finally {
    await pool?.destroy();
  }
}

/** Curves or gains of each model, and the two losses. */
export async function compare(design: Design, options: CompareOptions = {}): Promise<Comparison> {
  return (await measure(design, options)).data;
}

function startPool(design: Design, threads: number): Piscina {
  const extension = extname(__filename);
  return new Piscina({
    filename: join(__dirname, `compare-worker${extension}`),
    workerData: design,
    minThreads: threads,
    maxThreads: threads,
    execArgv: extension === ".ts" ? ["--require", require.resolve("ts-node/register/transpile-only")] : [],
  });
}
