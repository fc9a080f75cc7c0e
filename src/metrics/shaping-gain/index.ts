/** The metric of every lattice quantizer: shaping gain over a cube, in dB. */
import { z } from "zod";
import { InputError } from "../../errors";
import type {
  Job,
  Kernel,
  Measurement,
  MeasureOptions,
  Measurer,
  Metric,
  Records,
  Workers,
  Yardstick,
} from "../metric";
import { type Sampling, sample } from "../sampling";
import { shapingKernel } from "./kernel";
import { type Point, type PointPlan, pointSampling } from "./point";
import { present } from "./results";
import { type LatticeQuantizer, quantizerFor, type Shaper, simulate, uniformVector } from "./trial";
import { shapingYardstick } from "./yardstick";

/** Coordinates in a run by default, which gives a gain to about 0.001 dB. */
const RUN_SAMPLES = 10_000_000;
/** Below this many frames the normal approximation behind an interval is poor. */
const LEAST_DEFAULT_FRAMES = 30;
/** The precision sweep gets one frame in this many. */
const SWEEP_SHARE = 20;

/** The `compare` section of a family that is measured by shaping gain. */
export const shapingGainSchema = z
  .strictObject({
    maxFrames: z
      .int()
      .min(2)
      .optional()
      .describe("Vectors to quantize. Default: ten million coordinates' worth."),
    sweep: z.boolean().default(true).describe("Also measure the fixed-point gain at other input precisions."),
  })
  .prefault({});

export type ShapingGainSettings = z.infer<typeof shapingGainSchema>;

export class ShapingGainMetric implements Metric {
  readonly kernel?: Kernel;
  private readonly quantizers: Record<string, LatticeQuantizer> = {};

  constructor(
    private readonly shaper: Shaper,
    private readonly settings: ShapingGainSettings,
    kernelSource?: Kernel["source"],
  ) {
    this.kernel = kernelSource && shapingKernel(shaper, kernelSource);
  }

  simulate(job: Job): Records {
    const key = `${job.model} ${job.snr}`;
    this.quantizers[key] ??= quantizerFor(this.shaper, job);
    return simulate(job, this.shaper, this.quantizers[key]);
  }

  frame(seed: number, _snr: number, index: number): Float64Array {
    return uniformVector(this.shaper, seed, index);
  }

  points(options: MeasureOptions): Sampling<unknown, unknown>[] {
    return this.plans(options).map(pointSampling);
  }

  async measure(options: MeasureOptions, workers: Workers): Promise<Measurement> {
    const [plan, ...others] = this.plans(options);
    const own = await sample(pointSampling(plan), workers);
    const sweep = new Map<number, Point>();
    for (const other of others) sweep.set(Number(other.frac), await sample(pointSampling(other), workers));
    const idle = (["snr", "errors", "target"] as const).filter((option) => options[option] !== undefined);
    const notes = idle.map(
      (option) => `--${option} has no effect on a shaping gain. --max-frames sets the run.`,
    );
    return present(own, sweep, this.shaper.dimensions, notes);
  }

  yardstick(budget: number, target: number | undefined, reference: Measurer): Promise<Yardstick> {
    return shapingYardstick(budget, target, reference, (samples) => this.framesFor(samples));
  }

  private framesFor(samples: number): number {
    return Math.max(LEAST_DEFAULT_FRAMES, Math.ceil(samples / this.shaper.dimensions));
  }

  /** The design's own point, then those of the sweep. */
  private plans({ models, seed, maxFrames: given, bare }: MeasureOptions): PointPlan[] {
    const { shaper, settings } = this;
    const maxFrames = given ?? settings.maxFrames ?? this.framesFor(RUN_SAMPLES);
    if (maxFrames < 2)
      throw new InputError("max-frames: one frame gives a gain no interval. Give 2 or more.");
    const swept = settings.sweep && !bare && models.includes("fixed") ? shaper.precisions : [];
    const shorter = {
      seed,
      models: models.filter((model) => model !== "ideal"),
      maxFrames: Math.min(maxFrames, Math.max(LEAST_DEFAULT_FRAMES, Math.ceil(maxFrames / SWEEP_SHARE))),
    };
    return [{ seed, models, maxFrames }, ...swept.map(({ frac }) => ({ ...shorter, frac }))];
  }
}
