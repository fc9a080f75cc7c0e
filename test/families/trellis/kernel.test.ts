import fc from "fast-check";
import { expect, test } from "vitest";
import { loadDesign, parseDesign } from "../../../src";
import { ROUNDINGS } from "../../../src/fixed/rounding";
import { systemOf } from "../../../src/flows/design";
import { momentsOf } from "../../../src/metrics/shaping-gain/trial";
import { bothEngines, expectExactKernel, WIDTHS } from "../../support/native";
import { BLOCKS, between, decoders, maybe, quantizers } from "./designs";

const RUNS = Number(process.env.BITTRUE_TEST_RUNS ?? 1);
const seed = Number(fc.readConfigureGlobal().seed);
const rounding = fc.constantFrom(...ROUNDINGS);

/** `spare` bits over the safe width, or under it, so that metrics fill any lane type and may wrap wrongly. */
function withMetric(settings, spare?: number) {
  if (spare === undefined) return parseDesign(settings);
  const safe = Number(systemOf(parseDesign(settings)).facts.safeMetricBits);
  return parseDesign({
    ...settings,
    formats: { ...settings.formats, metric: { bits: Math.min(30, safe + spare) } },
  });
}

const named = (settings: object) => (error: Error) => {
  throw new Error(JSON.stringify(settings), { cause: error });
};

test("random decoders equal the model frame for frame", async () => {
  const cases = fc.record({
    base: fc.constantFrom(...BLOCKS, "continuous").chain((termination) => decoders(termination, 8)),
    input: fc.record({
      bits: fc.oneof(between(1, 4), between(1, 16)),
      rounding,
      overflow: fc.constantFrom("symmetric", "saturate", "wrap"),
    }),
    channel: fc.record({
      modulation: fc.constantFrom("bpsk", "qpsk", "qam16"),
      scale: fc.constantFrom(1, 1.25),
    }),
    spare: maybe(fc.constantFrom(-1, 5)),
  });
  for (const [run, { base, input, channel, spare }] of fc
    .sample(fc.noBias(cases), { numRuns: 2 * RUNS, seed })
    .entries()) {
    const settings = { ...base, channel, formats: { input } };
    const range = { snr: 1, count: 150, flags: WIDTHS[run % 3] };
    await expectExactKernel(withMetric(settings, spare), range).catch(named({ settings, spare }));
  }
});

// A build is also held to the model at every precision of its sweep before it is handed over.
test("random quantizers equal the model bit for bit", async () => {
  const cases = fc.record({
    base: fc.constantFrom(...BLOCKS).chain((termination) => quantizers(termination, 8)),
    rounding,
    spare: maybe(fc.constantFrom(-1, 5)),
  });
  for (const [run, { base, rounding, spare }] of fc
    .sample(fc.noBias(cases), { numRuns: RUNS, seed })
    .entries()) {
    const settings = { ...base, formats: { input: { ...base.formats.input, rounding } } };
    const range = { snr: 0, count: 150, flags: WIDTHS[(run + 2) % 3] };
    await expectExactKernel(withMetric(settings, spare), range).catch(named({ settings, spare }));
  }
});

test("the headline decoder's kernel is exact, where frames fail and where they pass", async () => {
  const { native, model } = await bothEngines(loadDesign("viterbi-k7"), "fixed", { snr: 2.5, count: 70 });
  expect(native).toEqual(model);
  expect(new Set(model.filter((_, i) => i % 2 === 0).map(Boolean)).size).toBe(2);
});

test("the ideal kernel finds the best closed loop of a tail-biting lattice", async () => {
  const code = { generators: [23, 35], n: 40, termination: "tail-biting", scale: 20 };
  const design = parseDesign({ family: "viterbi-quantizer", code });
  const { native, model } = await bothEngines(design, "ideal", { snr: 0, count: 200 });
  const expected = momentsOf(model);
  for (const [i, moment] of momentsOf(native).entries()) expect(moment).toBeCloseTo(expected[i], 5);
});
