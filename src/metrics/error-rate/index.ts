/** The metric of every decoder: error rates against SNR, and losses in dB at a target rate. */
import type { Link } from "../../channel/link";
import type { ErrorRateSettings } from "../../design/schema";
import { parseSweep, type SweepText } from "../../design/sweep";
import {
  describeLosses,
  type Measurement,
  type MeasureOptions,
  type Metric,
  type Model,
  type Workers,
} from "../metric";
import { type Curves, curveChart, curveCsv, curvePoint, curveTable, saturationTables } from "./curves";
import { lossBetween, type Target, tallyOf, targetText } from "./loss";
import { measurePoint, type Point } from "./point";
import { searchWaterfall } from "./search";
import { type Batch, type FrameDecoder, type Job, simulate } from "./trial";

declare module "../metric" {
  interface MetricData {
    readonly curves?: Curves;
    /** Payload bits for each transmitted bit, as used between Eb/N0 and Es/N0. */
    readonly rate?: number;
    /** Where the losses are read. */
    readonly target?: { readonly metric: "fer" | "ber"; readonly rate: number };
  }
}

/** Payload bits in one job: a fraction of a second's work, which hides the cost of passing it. */
const JOB_BITS = 60_000;

export class ErrorRateMetric implements Metric<Job, Batch> {
  private readonly decoders: Partial<Record<Model, FrameDecoder>> = {};

  constructor(
    private readonly link: Link,
    private readonly makeDecoder: (model: Model) => FrameDecoder,
    private readonly settings: ErrorRateSettings,
    private readonly snr: SweepText,
  ) {}

  simulate(job: Job): Batch {
    const decoders = job.models.map((model) => {
      this.decoders[model] ??= this.makeDecoder(model);
      return this.decoders[model];
    });
    return simulate(job, this.link, decoders);
  }

  async measure(options: MeasureOptions, workers: Workers<Job, Batch>): Promise<Measurement> {
    const { link, settings } = this;
    const { payloadBits } = link;
    const target: Target = { metric: settings.metric, rate: options.target ?? settings.target, payloadBits };
    const errors = options.errors ?? settings.errors;
    const plan = {
      seed: options.seed,
      models: options.models,
      errors,
      maxFrames: options.maxFrames ?? this.frameLimit(errors, target),
      largestJob: Math.ceil(JOB_BITS / payloadBits),
    };
    const measure = (snr: number): Promise<Point> => measurePoint(snr, plan, workers);
    const sweep = options.snr ?? parseSweep(this.snr);
    if (sweep === "auto")
      return this.present(await searchWaterfall(link, plan.models, target, measure), target);
    const points: Point[] = [];
    for (const snr of sweep) points.push(await measure(snr));
    return this.present(points, target);
  }

  private frameLimit(errors: number, target: Target): number {
    const { settings } = this;
    // A design's limit grows with a request for more errors or a lower target, which it would otherwise defeat.
    const growth = Math.max(1, (errors / settings.errors) * (settings.target / target.rate));
    if (settings.maxFrames) return Math.round(settings.maxFrames * growth);
    // A failed frame has some ten wrong bits, which turns a target BER into a rough FER.
    const fer =
      target.metric === "fer" ? target.rate : Math.min(0.5, (target.rate * target.payloadBits) / 10);
    return Math.round((2 * errors) / fer);
  }

  private present(points: readonly Point[], target: Target): Measurement {
    const { link } = this;
    const curves: Curves = {};
    for (const model of points[0].tallies.keys()) {
      curves[model] = points.map((point) => curvePoint(point.snr, tallyOf(point, model), link));
    }
    const loss = {
      quantization: lossBetween(points, "fixed", "float", target),
      algorithm: lossBetween(points, "float", "ideal", target),
    };
    return {
      data: { rate: link.rate, target: { metric: target.metric, rate: target.rate }, curves, loss },
      summary: [
        ...describeLosses(loss, ` at ${targetText(target)}`),
        `Rate used: ${Number(link.rate.toFixed(5))}, with ${link.payloadBits} payload bits a frame`,
      ],
      tables: [curveTable(curves), ...saturationTables(curves.fixed ?? [], link.axis)],
      charts: (["fer", "ber"] as const).map((metric) =>
        curveChart(curves, metric, link.axis, metric === target.metric ? target.rate : undefined),
      ),
      csv: curveCsv(curves, link.rate),
    };
  }
}
