import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadDesign } from "../../../src";
import { MODULATIONS } from "../../../src/channel/modulation";
import { bothEngines, expectExactKernel, WIDTHS } from "../../support/native";
import { anyDesign, built, design } from "./support";

const RUNS = Number(process.env.BITTRUE_TEST_RUNS ?? 1);

const anyChannel = fc.noBias(
  fc.record({
    modulation: fc.constantFrom(...MODULATIONS),
    demapper: fc.constantFrom("exact", "max-log"),
    scale: fc.constantFrom(0.3, 1, 1, 2.5),
    assumedSnr: fc.constantFrom(undefined, undefined, 4),
  }),
);

describe("the LDPC kernel", () => {
  test("equals the model on random designs, channels and vector widths", async () => {
    const range = fc.noBias(
      fc.record({
        snr: fc.integer({ min: -2, max: 12 }),
        count: fc.integer({ min: 300, max: 900 }),
        flags: fc.constantFrom(...WIDTHS),
      }),
    );
    await fc.assert(
      fc.asyncProperty(anyDesign, anyChannel, range, (sample, channel, frames) =>
        expectExactKernel(built({ ...sample, channel }), frames),
      ),
      { numRuns: 6 * RUNS, endOnFailure: true },
    );
  });

  test.each([
    [
      "wifi-648, on bytes at the edge of their range",
      () => loadDesign("wifi-648", { set: ["formats.message.bits=7", "channel.scale=3"] }),
      2,
      200,
    ],
    [
      "5G with fillers and repeats",
      () =>
        design(
          { standard: "nr", baseGraph: 2, z: 4, fillers: 7, e: 150, rv: [0, 2, 3] },
          { formats: { input: { bits: 16, frac: 11 } } },
        ),
      0,
      300,
    ],
    [
      "C2, whose encoder picks a subcode",
      () =>
        design({ standard: "ccsds", n: 8176 }, { decoder: { rule: "normalized-min-sum", iterations: 4 } }),
      3.7,
      10,
    ],
  ])("equals the model for %s", (_, make, snr, count) => expectExactKernel(make(), { snr, count }));

  test.each(["float", "ideal"] as const)(
    "in single precision fails on nearly the same frames as the %s model",
    async (name) => {
      const { native, model } = await bothEngines(
        loadDesign("ccsds-128", { set: ["decoder.iterations=8"] }),
        name,
        { snr: 2, count: 1000 },
      );
      const failed = (records: number[]) => records.filter((_, i) => i % 2 === 0).map((errors) => errors > 0);
      expect(failed(model).filter(Boolean).length).toBeGreaterThan(200);
      expect(failed(native).filter((value, i) => value !== failed(model)[i]).length).toBeLessThan(5);
    },
  );
});
