/** The metric of every lattice quantizer: shaping gain over a cube, in dB. */
import { z } from "zod";
import { InputError } from "../../errors";
import { type Measurement, type MeasureOptions, type Metric, runInOrder, type Workers } from "../metric";
import { present, Tallies } from "./results";
import { type Batch, type Contender, type Job, type LatticeQuantizer, type Shaper, simulate } from "./trial";

/** Coordinates in a run by default, which gives a gain to about 0.001 dB. */
const RUN_SAMPLES = 10_000_000;
/** Below this many frames the normal approximation behind an interval is poor. */
const LEAST_DEFAULT_FRAMES = 30;
/** Coordinates in one job: a fraction of a second's work. */
const JOB_SAMPLES = 30_000;
/** The precision sweep gets one frame in this many. */
const SWEEP_SHARE = 10;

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

export class ShapingGainMetric implements Metric<Job, Batch> {
  private readonly quantizers: Map<Contender, LatticeQuantizer> = new Map();

  constructor(
    private readonly shaper: Shaper,
    private readonly settings: ShapingGainSettings,
  ) {}

  simulate(job: Job): Batch {
    return simulate(job, this.shaper, job.contenders.map(this.quantizerOf, this));
  }

  private quantizerOf(contender: Contender): LatticeQuantizer {
    const { shaper, quantizers } = this;
    const quantizer =
      quantizers.get(contender) ??
      (typeof contender === "string"
        ? shaper.quantizer(contender)
        : shaper.precisions.filter(({ frac }) => frac === contender)[0].quantizer());
    quantizers.set(contender, quantizer);
    return quantizer;
  }

  async measure(options: MeasureOptions, workers: Workers<Job, Batch>): Promise<Measurement> {
    const { shaper, settings } = this;
    const { models, seed } = options;
    const usual = Math.max(LEAST_DEFAULT_FRAMES, Math.ceil(RUN_SAMPLES / shaper.dimensions));
    const frames = options.maxFrames ?? settings.maxFrames ?? usual;
    if (frames < 2) throw new InputError("max-frames: one frame gives a gain no interval. Give 2 or more.");
    const swept = settings.sweep && models.includes("fixed") ? shaper.precisions.map(({ frac }) => frac) : [];
    const sweepFrames = Math.min(frames, Math.max(LEAST_DEFAULT_FRAMES, Math.ceil(frames / SWEEP_SHARE)));
    const tallies = new Tallies();
    let issued = 0;

    const next = (): Job | undefined => {
      const first = issued;
      const sweeping = first < sweepFrames;
      issued = Math.min(first + Math.ceil(JOB_SAMPLES / shaper.dimensions), sweeping ? sweepFrames : frames);
      const contenders = sweeping ? [...models, ...swept] : models;
      return first === frames ? undefined : { seed, first, count: issued - first, contenders };
    };
    await runInOrder(workers, next, (batch, job) => {
      tallies.add(job.contenders, batch);
      const done = job.first + job.count;
      workers.progress({ label: "shaping gain", fraction: done / frames, frames: done });
    });

    const idle = (["snr", "errors", "target"] as const).filter((option) => options[option] !== undefined);
    const notes = idle.map(
      (option) => `--${option} has no effect on a shaping gain. --max-frames sets the run.`,
    );
    return present(tallies, shaper.dimensions, notes);
  }
}
