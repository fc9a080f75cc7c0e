/** Measures the models against each other. */
import { parseSweep } from "../design/sweep";
import { InputError } from "../errors";
import {
  type Measurement,
  type MetricData,
  MODELS,
  type Model,
  type Progress,
  type Workers,
} from "../metrics/metric";
import { type Design, systemOf } from "./design";
import { ENGINES, type EngineOptions, withEngine } from "./engine";
import { Notebook, type Plan } from "./notebook";
import { checkChoice, checkCount } from "./options";

export interface CompareOptions extends EngineOptions {
  /** Points in dB: "START:STEP:END", a list, or "auto". */
  readonly snr?: string | number | readonly number[];
  readonly models?: readonly Model[];
  /** Frame errors that end a point. */
  readonly errors?: number;
  readonly maxFrames?: number;
  /** The error rate at which losses are read. */
  readonly target?: number;
  readonly seed?: number;
  /** A file that keeps the counts as they grow. If it exists, the run goes on from it. */
  readonly checkpoint?: string;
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

export function planOf(design: Design, options: CompareOptions): Plan {
  checkCompareOptions(options);
  const { errors, maxFrames, target, seed = design.settings.seed } = options;
  const models = MODELS.filter((model) => options.models?.includes(model) ?? true);
  const snr = options.snr === undefined ? undefined : parseSweep(options.snr);
  return { design, options: { models, seed, snr, errors, maxFrames, target } };
}

/** Lends workers that write what they count into the notebook. */
export function withWorkers<T>(
  plan: Plan,
  notebook: Notebook,
  options: CompareOptions,
  work: (workers: Workers) => Promise<T>,
): Promise<T> {
  const progress = (update: Progress): void => {
    notebook.advance(update);
    options.onProgress?.(update);
  };
  return notebook.keep(() =>
    withEngine(plan.design, plan.options.models, options, (engine) =>
      work({ ...engine, page: (snr) => notebook.page(snr), progress }),
    ),
  );
}

/** Finishes the run that the notebook has begun. */
export async function measurePlan(
  plan: Plan,
  notebook: Notebook,
  options: CompareOptions,
): Promise<Measured> {
  const { metric } = systemOf(plan.design);
  const measurement = await withWorkers(plan, notebook, options, (workers) =>
    metric.measure(plan.options, workers),
  );
  return {
    ...measurement,
    data: { version: 1, name: plan.design.name, seed: plan.options.seed, ...measurement.data },
  };
}

/** The comparison, with its tables and charts. */
export async function measure(design: Design, options: CompareOptions = {}): Promise<Measured> {
  const plan = planOf(design, options);
  return measurePlan(plan, new Notebook(plan, null, options.checkpoint), options);
}

/** Curves or gains of each model, and the two losses. */
export async function compare(design: Design, options: CompareOptions = {}): Promise<Comparison> {
  return (await measure(design, options)).data;
}
