/** The metric on lattices that have no trellis, and whose second moments are known in closed form. */
import { expect, test } from "vitest";
import type { MeasureOptions } from "../src/metrics/metric";
import { ShapingGainMetric } from "../src/metrics/shaping-gain";
import type { Shaper } from "../src/metrics/shaping-gain/trial";

/** Conway and Sloane's rule: round, and if the sum is odd, round the worst coordinate the other way. */
function nearestD4(vector: Float64Array) {
  const point = vector.map(Math.round);
  if (point.reduce((sum, value) => sum + value) % 2 === 0) return point;
  const errors = vector.map((value, i) => Math.abs(value - point[i]));
  const worst = errors.indexOf(Math.max(...errors));
  point[worst] += vector[worst] > point[worst] ? 1 : -1;
  return point;
}

const D4: Shaper = {
  dimensions: 4,
  period: 2,
  cellSide: 2 ** 0.25,
  quantizer: () => nearestD4,
  precisions: [],
};
const D4_GAIN = -10 * Math.log10((12 * 13) / (120 * Math.SQRT2));

/** A cell that is off centre by d = 2^-frac, which adds d squared to the second moment. */
const shifted = (frac: number) => (vector: Float64Array) =>
  vector.map((value) => Math.round(value + 2 ** -frac));
const INTEGERS: Shaper = {
  dimensions: 8,
  period: 1,
  cellSide: 1,
  quantizer: (model) => shifted(model === "fixed" ? 3 : Infinity),
  precisions: [2, 3].map((frac) => ({ frac, quantizer: () => shifted(frac) })),
};

function measure(shaper: Shaper, options: Partial<MeasureOptions>, capacity = 1) {
  const metric = new ShapingGainMetric(shaper, { sweep: true });
  const page = () => ({ frontier: 0, stripes: [] });
  const workers = {
    threads: 1,
    capacity,
    grain: capacity,
    page,
    run: async (job) => metric.simulate(job),
    progress() {},
  };
  return metric.measure({ models: ["fixed", "float", "ideal"], seed: 1, ...options }, workers);
}

test("the intervals of a gain and of a loss hold the truth about 95 times in 100", async () => {
  const loss = 10 * Math.log10(1 + 12 / 64);
  const held = [0, 0];
  for (let seed = 0; seed < 300; seed++) {
    const gain = (await measure(D4, { models: ["ideal"], seed, maxFrames: 150 })).data.gainIntervals?.ideal;
    const { low, high } = (await measure(INTEGERS, { seed, maxFrames: 100 })).data.loss.quantization;
    held[0] += Number(Number(gain?.low) < D4_GAIN && D4_GAIN < Number(gain?.high));
    held[1] += Number(Number(low) < loss && loss < Number(high));
  }
  // 285 give or take 3.3 standard deviations.
  for (const count of held) expect(Math.abs(count - 285)).toBeLessThan(13);
});

test("each precision is plotted with its own loss, whatever the workers' capacity", async () => {
  const { data, charts } = await measure(INTEGERS, { maxFrames: 32_000 });
  expect(data.precisions?.map(({ frac }) => frac)).toEqual([2, 3]);
  for (const { frac, loss } of data.precisions ?? []) {
    expect(Math.abs(Number(loss.db) - 10 * Math.log10(1 + 12 / 4 ** frac))).toBeLessThan(0.07);
  }
  expect(charts[0].series.map(({ name }) => name)).toEqual(["fixed", "float", "ideal"]);
  expect((await measure(INTEGERS, { maxFrames: 32_000 }, 4)).data).toEqual(data);
});

test("a loss without its two models, and a flag without effect, are said to be so", async () => {
  const { data, summary } = await measure(D4, { models: ["fixed"], maxFrames: 10, errors: 5 });
  expect(data.loss.quantization).toMatchObject({ db: null, reason: "it needs the fixed and float models" });
  expect(summary.join()).toContain("--errors has no effect");
  await expect(measure(D4, { maxFrames: 1 })).rejects.toThrow(/2 or more/);
});
