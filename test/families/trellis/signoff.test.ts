import { statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compareShard, diff, loadDesign, optimize, parseDesign, sweep, verify } from "../../../src";
import { edit, read, scratch } from "../../support/files";
import { generate } from "../../support/hardware";

const contract = (family: string, ...set: string[]) =>
  loadDesign(join(__dirname, "..", family, "contract.yaml"), { set });
const DECODER = contract("viterbi", "code.termination=truncated", "code.k=26", "code.puncture=");
const QUANTIZER = contract("viterbi-quantizer");
const QUICK = { engine: "model", workers: 1 } as const;

describe.each([
  ["decoder", DECODER],
  ["quantizer", QUANTIZER],
])("the %s", (_, design) => {
  const diffAfter = async (unit: string, right: string, wrong: string) => {
    const { hdl, vectors } = generate(design);
    const path = join(hdl, "rtl", `small_${unit}.v`);
    expect(read(path)).toContain(right);
    if (right) edit(path, (text) => text.replace(right, wrong));
    const waves = join(scratch(), "run.vcd");
    await verify(design, { hdl, vectors, simulator: "icarus", waves });
    return diff(design, waves);
  };

  test("has waveforms that equal the model's traces", async () => {
    const { passed, compared, totalFrames } = await diffAfter("acs", "", "");
    expect(passed).toBe(true);
    // Two costs, four decisions and four metrics a step, for 24 steps or more.
    expect(compared).toBeGreaterThan(240 * totalFrames);
  });

  test.each([
    ["acs", "= via1 - via0;", "= via1 - via0 - 1'b1;", "decision", /tie rule: equal sums/],
    ["best_state", "- metric[2*node];", "- metric[2*node] - 1'b1;", "output", /tie rule: of equal best/],
  ])("has a tie rule edited in %s placed and named", async (unit, right, wrong, signal, cause) => {
    const { difference, causes } = await diffAfter(unit, right, wrong);
    expect(difference?.signal).toBe(signal);
    // The run stops at its first wrong bit, which may be too early to rule out that both rules differ.
    expect(causes.filter((each) => !each.startsWith("two tie rules"))).toEqual([
      expect.stringMatching(cause),
    ]);
  });

  test("has vectors that reach every corner", () => {
    const { coverage } = generate(design).manifest;
    expect(Object.keys(coverage)).toContain("tie-decides-output");
    expect(Object.keys(coverage).filter((corner) => coverage[corner] === 0)).toEqual([]);
  });
});

test("optimize gives a decoder the 3 input bits that are known to lose a quarter of a dB or less", async () => {
  const design = contract("viterbi", "code.puncture=", "compare.maxFrames=", "formats.input.bits=6");
  const { formats, cost, reasons } = await optimize(design, { ...QUICK, maxLoss: 0.45 });
  expect(formats.input.bits).toBe(3);
  expect(reasons.input).toMatch(/^2 bits: loses/);
  expect(cost.after).toBeLessThan(cost.before);
});

describe("a quantizer's input", () => {
  const design = parseDesign({
    family: "viterbi-quantizer",
    code: { generators: [7, 5], n: 48 },
    formats: { input: { bits: 11, frac: 5 } },
  });

  test("loses about four times as much for each fraction bit less", async () => {
    const rows = await sweep(design, { "formats.input.frac": [2, 3, 4] }, { ...QUICK, maxFrames: 3000 });
    const [two, three, four] = rows.map(({ loss }) => Number(loss.db));
    for (const ratio of [two / three, three / four]) expect(Math.abs(ratio - 4)).toBeLessThan(0.6);
  });

  test("is optimized to the fewest fraction bits within the budget, and keeps its range", async () => {
    const { formats, loss } = await optimize(design, { ...QUICK, maxLoss: 0.1 });
    expect(formats.input).toMatchObject({ bits: 9, frac: 3 });
    expect(loss.high).toBeLessThan(0.1);
    await expect(optimize(design, { maxLoss: 0.1, target: 1e-3 })).rejects.toThrow(/no error rate/);
  });
});

test("a shard of a shaping gain holds sums, not frames", async () => {
  const design = parseDesign({
    family: "viterbi-quantizer",
    code: { generators: [3, 1], n: 4 },
    compare: { sweep: false },
  });
  const [short, long] = await Promise.all(
    [5000, 100_000].map(async (maxFrames) => {
      const options = { ...QUICK, maxFrames, models: ["fixed"] } as const;
      return statSync(await compareShard(design, { index: 1, count: 2 }, scratch(), options)).size;
    }),
  );
  // As for an error rate, only the number of stripes grows, with the logarithm.
  expect(long).toBeLessThan(3 * short);
});
