import fc from "fast-check";
import { expect, test } from "vitest";
import { loadDesign } from "../../../src";
import { MODULATIONS } from "../../../src/channel/modulation";
import { OVERFLOWS } from "../../../src/fixed/format";
import { scratch } from "../../support/files";
import { bothEngines, expectExactKernel, WIDTHS } from "../../support/native";
import { anyDesign, anyFormat, polar } from "./support";

const RUNS = Number(process.env.BITTRUE_TEST_RUNS ?? 1);

const formats = (input: number, internal: number, metric: number, frac?: number) =>
  fc.record({
    input: anyFormat(input, OVERFLOWS, frac),
    internal: anyFormat(internal, OVERFLOWS, frac),
    metric: anyFormat(metric, ["saturate"], frac),
  });

const anyRun = fc.record({
  design: anyDesign,
  list: fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 32 })),
  maxNode: fc.constantFrom(1, 2, 4, 8, 16),
  formats: fc.oneof(formats(7, 7, 8), formats(9, 12, 14), formats(16, 20, 24, 16)),
  channel: fc.record({ modulation: fc.constantFrom(...MODULATIONS), scale: fc.constantFrom(0.3, 1, 2.5) }),
  snr: fc.integer({ min: -2, max: 6 }),
  flags: fc.constantFrom(...WIDTHS),
});

test("the kernel equals the model on random designs, channels and vector widths", async () => {
  await fc.assert(
    fc.asyncProperty(fc.noBias(anyRun), ({ design, list, maxNode, formats, channel, snr, flags }) => {
      const rest = { decoder: { ...design.rest.decoder, list, maxNode }, formats, channel };
      const subject = polar(design.code, rest, scratch({ "mask.txt": design.mask ?? "" }));
      return expectExactKernel(subject, { snr, count: 300, flags });
    }),
    { numRuns: 2 * RUNS, endOnFailure: true },
  );
});

test.each([
  [
    "two shortened blocks, a filler and a bit left over",
    { standard: "nr-uplink", k: 1013, e: 1501 },
    2.5,
    70,
  ],
  ["parity-check bits and repetition", { standard: "nr-uplink", k: 15, e: 270 }, 1, 300],
  // Each takes a build, so the default run has the first two.
  ...(RUNS > 1
    ? [
        ["puncturing, padding and an RNTI", { standard: "nr-downlink", k: 5, e: 108, rnti: 77 }, 6, 300],
        ["a long systematic code", { n: 32768, k: 16000, crc: "crc24a", systematic: true }, 1, 4],
      ]
    : []),
])("the kernel equals the model with %s", (_, code, snr, count) =>
  expectExactKernel(polar(code), { snr, count }),
);

test.each(RUNS > 1 ? (["ideal", "float"] as const) : (["ideal"] as const))(
  "in single precision it fails on nearly the same frames as the %s model",
  async (name) => {
    const design = loadDesign("nr-polar-uplink", { set: ["code.k=40", "code.e=100", "decoder.list=4"] });
    const { native, model } = await bothEngines(design, name, { snr: 1, count: 1000 });
    expect(model.filter((errors, i) => i % 2 === 0 && errors > 0).length).toBeGreaterThan(200);
    expect(native.filter((word, i) => word !== model[i]).length).toBeLessThan(5);
  },
);

// Its costs fill a byte and its metrics saturate.
test.runIf(RUNS > 1)("the kernel equals the model on bytes at the edge of their range", () => {
  const set = ["formats.input.bits=7", "channel.scale=12", "decoder.normalize=false"];
  return expectExactKernel(loadDesign("nr-polar-downlink", { set }), { snr: 1, count: 500 });
});
