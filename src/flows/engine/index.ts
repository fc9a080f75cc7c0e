/** Where jobs run: on native kernels where there are any, and on the TypeScript models otherwise. */
import { availableParallelism } from "node:os";
import { extname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Piscina } from "piscina";
import { InputError, MissingToolError, ToolError } from "../../errors";
import { range } from "../../math/integer";
import type { Job, Metric, Model, Records, Workers } from "../../metrics/metric";
import { hostCompiler } from "../../tools/compiler";
import { withScratch } from "../../tools/process";
import { type Design, systemOf } from "../design";
import { buildKernel, KernelProcess, type Program } from "./native";

export const ENGINES = ["native", "model"] as const;

export interface EngineOptions {
  /** Default: native where the family has kernels and a compiler is installed. */
  readonly engine?: (typeof ENGINES)[number];
  /** Threads or processes. The result is the same for any number. Default: one for each core. */
  readonly workers?: number;
  /** Told, in one line, when the slower engine has to stand in. */
  readonly onNotice?: (notice: string) => void;
}

export interface SearchEngineOptions extends EngineOptions {
  /** Build kernels that similar designs can share, at a little cost in speed. */
  readonly shared?: boolean;
}

export type Engine = Pick<Workers, "threads" | "capacity" | "grain" | "run">;

/** The most lanes that any kernel has. */
const NATIVE_GRAIN = 64;
const MODEL_GRAIN = 4;

type Programs = Partial<Record<Model, Program>>;

async function programsFor(
  design: Design,
  models: readonly Model[],
  options: SearchEngineOptions,
  scratch: string,
): Promise<Programs> {
  const { metric } = systemOf(design);
  if (options.engine === "model" || models.length === 0) return {};
  if (!metric.kernel) {
    if (options.engine === "native")
      throw new InputError(`engine: family ${design.family} has no native kernel. Use model.`);
    return {};
  }
  try {
    const compiler = await hostCompiler(scratch);
    // Every build ends before a failure is raised, since they all work in the scratch folder.
    const builds = models.map(async (model) => [
      model,
      await buildKernel(metric, model, compiler, scratch, options.shared),
    ]);
    await Promise.allSettled(builds);
    return Object.fromEntries(await Promise.all(builds));
  } catch (error) {
    if (options.engine === "native" || !(error instanceof MissingToolError || error instanceof ToolError))
      throw error;
    options.onNotice?.(`Using the slower TypeScript models: ${error.message}`);
    return {};
  }
}

/** Lends an engine for the design's models, and stops its threads and processes afterwards. */
export function withEngine<T>(
  design: Design,
  models: readonly Model[],
  options: SearchEngineOptions,
  work: (engine: Engine) => Promise<T>,
): Promise<T> {
  return withScratch(async (scratch) => {
    const programs = await programsFor(design, models, options, scratch);
    const threads = options.workers ?? availableParallelism();
    const runner = new Runner(design, programs, threads);
    const native = models.some((model) => programs[model]);
    try {
      return await work({
        threads,
        capacity: native ? 3 * threads : threads > 1 ? 2 * threads : 1,
        grain: models.every((model) => programs[model]) ? NATIVE_GRAIN : MODEL_GRAIN,
        run: (job: Job) => runner.run(job),
      });
    } finally {
      await runner.close();
    }
  });
}

/** One core's worth of work: a process for each model, of which one is busy at a time. */
interface Slot {
  readonly processes: Partial<Record<Model, KernelProcess>>;
}

class Runner {
  private readonly metric: Metric;
  private readonly slots: readonly Slot[];
  private readonly idle: Slot[];
  private readonly queue: ((slot: Slot) => void)[] = [];
  private pool?: Piscina;
  private closed: boolean = false;

  constructor(
    private readonly design: Design,
    private readonly programs: Programs,
    private readonly threads: number,
  ) {
    this.metric = systemOf(design).metric;
    this.slots = range(threads).map(() => ({ processes: {} }));
    // With one kernel, each process can hold a second request, and so never waits for this thread.
    const depth = Object.values(programs).length === 1 && Object.values(programs)[0] ? 2 : 1;
    this.idle = range(depth).flatMap(() => this.slots);
  }

  async run(job: Job): Promise<Records> {
    const slot = this.idle.pop() ?? (await new Promise<Slot>((resolve) => this.queue.push(resolve)));
    try {
      if (this.closed) throw new Error("the engine is closed");
      return await this.runOn(slot, job);
    } finally {
      const next = this.queue.shift();
      if (next) next(slot);
      else this.idle.push(slot);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const { processes } of this.slots) for (const child of Object.values(processes)) child.close();
    await this.pool?.destroy();
  }

  private runOn({ processes }: Slot, job: Job): Promise<Records> {
    const program = this.programs[job.model];
    if (program && this.metric.kernel) {
      const child = processes[job.model] ?? new KernelProcess(program, this.metric.kernel);
      processes[job.model] = child;
      return child.run(job);
    }
    // Yielding first keeps the progress bar and Ctrl-C alive on a single thread.
    if (this.threads === 1) return setImmediate().then(() => this.metric.simulate(job));
    const extension = extname(__filename);
    this.pool ??= new Piscina({
      filename: join(__dirname, `worker${extension}`),
      workerData: this.design,
      minThreads: this.threads,
      maxThreads: this.threads,
      execArgv: extension === ".ts" ? ["--require", require.resolve("ts-node/register/transpile-only")] : [],
    });
    return this.pool.run(job);
  }
}
