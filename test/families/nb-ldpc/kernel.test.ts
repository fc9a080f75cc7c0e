import fc from "fast-check";
import { expect, test } from "vitest";
import { ROUNDINGS } from "../../../src/fixed/rounding";
import { systemOf } from "../../../src/flows/design";
import { bothEngines, WIDTHS } from "../../support/native";
import { design, parts, small } from "./support";

const RUNS = Number(process.env.BITTRUE_TEST_RUNS ?? 1);
const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const oneOf = <T>(...values: T[]) => fc.noBias(fc.constantFrom(...values));
const modes = { rounding: oneOf(...ROUNDINGS), overflow: oneOf("saturate", "symmetric") };
const costs = fc.record({ bits: between(4, 12), frac: between(-1, 3), ...modes });

function designs(fields: number[], checkNode: string, least: number, most: number) {
  const fraction = fc.record({ bits: between(least, most), ...modes });
  return oneOf(...fields).chain((q) =>
    fc.record({
      code: fc.record({
        q: fc.constant(q),
        n: between(20, 40),
        lambda: oneOf({ 2: 0.7, 3: 0.3 }, { 3: 1 }, { 2: 0.6, 9: 0.4 }),
        rho: oneOf({ 5: 1 }, { 2: 0.05, 3: 0.1, 7: 0.85 }),
        coset: oneOf("none", "random"),
        seed: between(1, 99),
      }),
      decoder: fc.record({
        checkNode: fc.constant(checkNode),
        schedule: oneOf("flooding", "layered"),
        iterations: between(2, 6),
        earlyStop: oneOf(true, true, false),
        keep: between(2, 8),
        offset: oneOf(0, 0.7, 2),
      }),
      formats: fc.record({
        input: costs,
        message: costs,
        probability: fraction,
        spectrum: fraction,
        product: fraction,
        twiddle: fc.record({ bits: between(5, 7) }),
      }),
      channel: fc.record(
        {
          modulation: q % 2 ? oneOf("pam", "shaped") : oneOf("bpsk", "pam", "qam", "shaped"),
          assumedSnr: between(3, 9),
        },
        { requiredKeys: ["modulation"] },
      ),
    }),
  );
}

const KINDS = {
  "the DFT node": designs([4, 8, 16, 32, 64, 128, 256], "dft", 6, 13),
  "a DFT node that needs 64-bit lanes": designs([3, 4, 5, 7, 8], "dft", 17, 22),
  "extended min-sum": designs([4, 5, 8, 11, 16], "ems", 8, 8),
};
const cases = Object.entries(KINDS).flatMap(([kind, all]) =>
  fc.sample(all, RUNS).map((keys) => ({ kind, keys })),
);

test.each(cases.map((each, i) => ({ ...each, i })))(
  "case $i, $kind, equals the model frame for frame",
  async ({ keys, i }) => {
    const built = design(keys);
    const snr = Math.round(parts(built).link.lowestSnr + 3);
    const { native, model } = await bothEngines(built, "fixed", {
      snr,
      count: 50,
      flags: WIDTHS[(i + Math.floor(i / 3)) % 3],
    });
    expect(native, JSON.stringify(keys)).toEqual(model);
    expect(new Set(model).size).toBeGreaterThan(2);
  },
);

const FLOATS = [
  {
    code: small(8, undefined, 30),
    decoder: { checkNode: "ems", keep: 4, schedule: "layered", iterations: 5 },
  },
  { code: small(7, undefined, 30), decoder: { iterations: 5 }, channel: { modulation: "pam" } },
  { code: small(32, { 2: 0.1, 5: 0.9 }, 30), decoder: { iterations: 5 }, channel: { modulation: "qam" } },
  { code: small(8), decoder: { iterations: 5 }, channel: { modulation: "pam", shares: [1, 1, 2, 2, 1, 1] } },
];

test.each(FLOATS.slice(0, RUNS))(
  "the float kernel gives nearly every frame the model's record: %j",
  async (keys) => {
    const built = design(keys);
    const snr = Math.round(parts(built).link.lowestSnr + 3);
    const { native, model } = await bothEngines(built, "float", { snr, count: 100 });
    expect(native.filter((word, i) => word !== model[i]).length).toBeLessThan(5);
    expect(new Set(model).size).toBeGreaterThan(4);
  },
);

test("a node too wide for the lanes has no kernel, so its model runs", () => {
  const { kernel } = systemOf(
    design({ code: small(4), formats: { spectrum: { bits: 24, frac: 2 }, product: { bits: 24 } } }),
  ).metric;
  expect([typeof kernel?.source("fixed"), typeof kernel?.source("float")]).toEqual(["undefined", "string"]);
});
