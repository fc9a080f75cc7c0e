/** Tallies of second moments, and those as JSON, tables and a chart. */
import type { Interval } from "../../math/statistics";
import type { Chart, CsvRow, Table } from "../../report/content";
import { describeLosses, type Loss, type Measurement, MODELS, type Model, unknownLoss } from "../metric";
import { cubeLike, excess } from "./batches";
import type { Estimate } from "./estimate";
import type { Point } from "./point";

/** The fixed-point quantizer with `frac` fraction bits at its input. */
export interface PrecisionPoint extends Interval {
  readonly frac: number;
  readonly frames: number;
  readonly gain: number;
  /** Against float, on the same frames. */
  readonly loss: Loss;
}

declare module "../metric" {
  interface MetricData {
    /** Shaping gain in dB. */
    readonly gains?: Partial<Record<Model, number>>;
    /** The 95% interval of each gain, and the vectors behind it. */
    readonly gainIntervals?: Partial<Record<Model, Interval & { readonly frames: number }>>;
    readonly precisions?: readonly PrecisionPoint[];
  }
}

interface Row extends Estimate {
  readonly model: Model;
  readonly frames: number;
}

function rowsOf(point: Point): Row[] {
  return MODELS.flatMap((model) => {
    const own = point[model];
    return own ? { model, frames: own.frames, ...excess(cubeLike(own), own) } : [];
  });
}

function lossOf(point: Point, model: "fixed" | "float"): Loss {
  const rival = model === "fixed" ? "float" : "ideal";
  const [own, better] = [point[model], point[rival]];
  return own && better ? excess(own, better) : unknownLoss(`it needs the ${model} and ${rival} models`);
}

/** `sweep` is keyed by the input's fraction bits. */
export function present(
  own: Point,
  sweep: ReadonlyMap<number, Point>,
  dimensions: number,
  notes: readonly string[],
): Measurement {
  const models = rowsOf(own);
  const precisions = [...sweep].map(([frac, point]): PrecisionPoint => {
    const [{ frames, db, low, high }] = rowsOf(point);
    return { frac, frames, gain: db, low, high, loss: lossOf(point, "fixed") };
  });
  const loss = { quantization: lossOf(own, "fixed"), algorithm: lossOf(own, "float") };
  const csv: CsvRow[] = [
    ...models.map(({ model, frames, db, low, high }) => [model, null, frames, db, low, high]),
    ...precisions.map(({ frac, frames, gain, low, high }) => ["fixed", frac, frames, gain, low, high]),
  ];
  return {
    data: {
      gains: Object.fromEntries(models.map(({ model, db }) => [model, db])),
      gainIntervals: Object.fromEntries(
        models.map(({ model, low, high, frames }) => [model, { low, high, frames }]),
      ),
      precisions,
      loss,
    },
    summary: [
      ...describeLosses(loss, ""),
      `Shaping gain, ${models[0].model}: ${models[0].db.toFixed(4)} dB in ${dimensions} dimensions`,
      ...notes,
    ],
    tables: [modelTable(models), ...(precisions.length > 0 ? [precisionTable(precisions)] : [])],
    charts: precisions.length > 0 ? charts(precisions, models) : [],
    csv: [["model", "frac", "frames", "gain", "low", "high"], ...csv],
  };
}

export function intervalText({ low, high }: Interval): string {
  return `${low.toFixed(4)}..${high.toFixed(4)}`;
}

function modelTable(models: readonly Row[]): Table {
  const rows = models.map((row) => [
    row.model,
    String(row.frames),
    row.db.toFixed(4),
    intervalText(row),
    (10 ** (-row.db / 10) / 12).toFixed(6),
  ]);
  return { title: "Shaping gain", header: ["model", "frames", "gain (dB)", "95%", "second moment"], rows };
}

function precisionTable(points: readonly PrecisionPoint[]): Table {
  const rows = points.map(({ frac, frames, gain, loss, ...interval }) => [
    String(frac),
    String(frames),
    gain.toFixed(4),
    intervalText(interval),
    ...(loss.db === null ? ["-", "-"] : [loss.db.toFixed(4), intervalText(loss)]),
  ]);
  const header = ["fraction bits", "frames", "gain (dB)", "95%", "loss (dB)", "95%"];
  return { title: "Fixed point at other input precisions", header, rows };
}

function charts(points: readonly PrecisionPoint[], models: readonly Row[]): Chart[] {
  const xLabel = "Fraction bits of the input";
  const ends = [points[0].frac, points[points.length - 1].frac];
  const series = [
    { name: "fixed", points: points.map(({ frac, gain, low, high }) => ({ x: frac, y: gain, low, high })) },
    ...models
      .filter(({ model }) => model !== "fixed")
      .map(({ model, db }) => ({ name: model, points: ends.map((x) => ({ x, y: db })) })),
  ];
  // A log axis has no place for a loss that may be zero. The table gives it.
  const losses = points.flatMap(({ frac, loss }) =>
    loss.db !== null && loss.low > 0 ? [{ x: frac, y: loss.db, low: loss.low, high: loss.high }] : [],
  );
  const lossSeries = [{ name: "fixed against float", points: losses }];
  return [
    { title: "Shaping gain against input bits", xLabel, yLabel: "Gain (dB)", logY: false, series },
    { title: "Loss against input bits", xLabel, yLabel: "Loss (dB)", logY: true, series: lossSeries },
  ];
}
