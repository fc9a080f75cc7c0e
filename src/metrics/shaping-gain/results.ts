/** Tallies of second moments, and those as JSON, tables and a chart. */
import type { Interval } from "../../math/statistics";
import type { Chart, CsvRow, Table } from "../../report/content";
import { describeLosses, type Loss, type Measurement, type Model, unknownLoss } from "../metric";
import { type Estimate, Ratio } from "./estimate";
import type { Batch, Contender } from "./trial";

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

/** The model that a contender's loss is taken against. */
function rivalOf(contender: Contender): Model {
  return contender === "float" || contender === "ideal" ? "ideal" : "float";
}

export class Tallies {
  readonly entries: Map<Contender, { readonly gain: Ratio; readonly loss: Ratio }> = new Map();

  /** Frame by frame, so that the sums do not depend on how the frames were split into jobs. */
  add(contenders: readonly Contender[], batch: Batch): void {
    contenders.forEach((contender, c) => {
      const entry = this.entries.get(contender) ?? { gain: new Ratio(), loss: new Ratio() };
      this.entries.set(contender, entry);
      const rival = contenders.indexOf(rivalOf(contender));
      batch[c].forEach((moment, frame) => {
        entry.gain.add(1, moment);
        if (rival >= 0) entry.loss.add(moment, batch[rival][frame]);
      });
    });
  }

  loss(contender: Contender): Loss {
    const ratio = this.entries.get(contender)?.loss;
    const own = typeof contender === "string" ? contender : "fixed";
    return ratio?.frames
      ? ratio.estimate()
      : unknownLoss(`it needs the ${own} and ${rivalOf(contender)} models`);
  }
}

interface Row<Key extends Contender = Contender> extends Estimate {
  readonly contender: Key;
  readonly frames: number;
}

export function present(tallies: Tallies, dimensions: number, notes: readonly string[]): Measurement {
  const rows = [...tallies.entries].map(
    ([contender, { gain }]): Row => ({ contender, frames: gain.frames, ...gain.estimate() }),
  );
  const models = rows.filter((row): row is Row<Model> => typeof row.contender === "string");
  const precisions = rows
    .filter((row): row is Row<number> => typeof row.contender === "number")
    .map(({ contender: frac, frames, db, low, high }) => ({
      frac,
      frames,
      gain: db,
      low,
      high,
      loss: tallies.loss(frac),
    }));
  const loss = { quantization: tallies.loss("fixed"), algorithm: tallies.loss("float") };
  const csv = rows.map(({ contender, frames, db, low, high }): CsvRow => {
    const named = typeof contender === "string" ? [contender, null] : ["fixed", contender];
    return [...named, frames, db, low, high];
  });
  return {
    data: {
      gains: Object.fromEntries(models.map(({ contender, db }) => [contender, db])),
      gainIntervals: Object.fromEntries(
        models.map(({ contender, low, high, frames }) => [contender, { low, high, frames }]),
      ),
      precisions,
      loss,
    },
    summary: [
      ...describeLosses(loss, ""),
      `Shaping gain, ${models[0].contender}: ${models[0].db.toFixed(4)} dB in ${dimensions} dimensions`,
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

function modelTable(models: readonly Row<Model>[]): Table {
  const rows = models.map((row) => [
    row.contender,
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

function charts(points: readonly PrecisionPoint[], models: readonly Row<Model>[]): Chart[] {
  const xLabel = "Fraction bits of the input";
  const ends = [points[0].frac, points[points.length - 1].frac];
  const series = [
    { name: "fixed", points: points.map(({ frac, gain, low, high }) => ({ x: frac, y: gain, low, high })) },
    ...models
      .filter(({ contender }) => contender !== "fixed")
      .map(({ contender, db }) => ({ name: contender, points: ends.map((x) => ({ x, y: db })) })),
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
