import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  compare,
  compareShard,
  construct,
  decoder,
  info,
  loadDesign,
  merge,
  parseDesign,
} from "../../../src";
import { scratch } from "../../support/files";
import { Z999 } from "../../support/statistics";
import { codebook, convolve, costOf, distance, least, noise, unrolled } from "../trellis/brute-force";
import { BLOCKS, between, codes } from "../trellis/designs";

const MODELS = ["fixed", "float", "ideal"] as const;
// A kernel would take longer to build than these runs do.
const ON_MODEL = { engine: "model", workers: 1 } as const;
const design = (code: object, rest: object = {}) =>
  parseDesign({ family: "viterbi-quantizer", code, ...rest });

describe("Zhou's examples", () => {
  const y = [-16.82, 2.06, 0.15, -41.27, -18.57, -48.61, -58.04, -1.87, -24.99, 26.37];

  // The thesis names (7,5), but its codeword 1101010011 belongs to (17,13).
  test.each(MODELS)("6.7, %s", (model) => {
    const nearest = (generators: string[]) => [...decoder(design({ generators, n: 10 }), model)(y).output];
    expect(nearest(["17", "13"])).toEqual([-17, 3, 0, -41, -18, -49, -58, -2, -25, 27]);
    expect(nearest(["7", "5"])).toEqual([-17, 3, 0, -41, -19, -48, -58, -1, -25, 27]);
  });

  test.each(MODELS)("4.4, %s", (model) => {
    const x = [2, 4, 1, 8, -2, -9, 3, -7, -5, 2];
    const { output } = decoder(design({ generators: ["7", "5"], n: 10, scale: 4 }), model)(x);
    expect(x.map((value, i) => value - output[i])).toEqual([-2, 0, -3, 0, -2, -1, -1, 1, -1, -2]);
  });
});

test.each(BLOCKS)("a %s lattice's nearest point equals brute force", (termination) => {
  const scales = fc.constantFrom(1, 3, 20, 24, 332);
  fc.assert(
    fc.property(codes(4), between(4, 7), scales, fc.nat(1e6), ({ generators, memory }, k, scale, seed) => {
      const words = codebook(generators, k, termination, memory).map(({ word }) => word);
      const n = words[0].length;
      const made = design({ generators, n, termination, scale }, { formats: { input: { frac: 2 } } });
      const real = noise(seed, n).map((value) => 9 * scale * value);
      for (const model of MODELS) {
        const y = model === "fixed" ? real.map((value) => Math.round(4 * value) / 4) : real;
        const cosets = words.map((word) =>
          word.map((bit, i) => scale * (bit + 2 * Math.round((y[i] / scale - bit) / 2)) + 0),
        );
        const best = least(cosets, (point) => distance(point, y));
        const point = [...decoder(made, model)(y).output];
        expect(words).toContainEqual(point.map((value) => Math.abs((value / scale) % 2)));
        // Wrap-around gives a lattice point, but not always the nearest.
        if (termination === "tail-biting" && model !== "ideal") continue;
        if (model === "fixed") expect(distance(point, y)).toBe(distance(best, y));
        else expect(point).toEqual(best);
      }
    }),
    { numRuns: 30 },
  );
});

test("wrap-around takes its inputs from the cheapest path of the unrolled frame, and closes them", () => {
  const generators = ["7", "5"];
  const quantize = decoder(
    design({ generators, n: 10, termination: "tail-biting" }, { decoder: { wrap: 2 } }),
    "float",
  );
  const book = codebook(generators, 9, "continuous", 2);
  for (let seed = 0; seed < 30; seed++) {
    const y = noise(seed, 10).map((value) => 5 * value);
    const nearest = (value: number, bit: number) => bit + 2 * Math.round((value - bit) / 2) + 0;
    const costs = unrolled(
      y.map((value) => (value - nearest(value, 1)) ** 2 - (value - nearest(value, 0)) ** 2),
      4,
    );
    const cheapest = Math.min(...book.map(({ word }) => costOf(word, costs)));
    // Costs come round again, so paths can tie.
    const points = book
      .filter(({ word }) => costOf(word, costs) < cheapest + 1e-9)
      .map(({ payload }) =>
        convolve(generators, payload.slice(2, 7), "tail-biting").map((bit, i) => nearest(y[i], bit)),
      );
    expect(points).toContainEqual([...quantize(y).output]);
  }
});

test.each(MODELS)("a coordinate midway in its coset goes up, in %s", (model) => {
  const y = [...new Array(9).fill(0), -20, ...new Array(10).fill(40)];
  const { output } = decoder(design({ generators: ["7", "5"], n: 20, scale: 20 }), model)(y);
  expect([...output]).toEqual([...new Array(10).fill(0), ...new Array(10).fill(40)]);
});

test("input beyond the format's range is counted, and an infinity refused", () => {
  const quantize = decoder(design({ generators: ["7", "5"], n: 6 }));
  expect(quantize([0, 500, 0, 0, -500, 0]).status).toEqual({ saturated: 2 });
  expect(quantize([0, 5, 0, 0, -5, 0]).status).toEqual({ saturated: 0 });
  expect(() => quantize([0, 0, Infinity, 0, 0, 0])).toThrow(/value 3 is Infinity/);
});

describe("shaping gain", () => {
  test.each([
    ["zero-tail", "7 5", 2304, 0.9707, 1000],
    ["zero-tail", "357 251", 2304, 1.25, 600],
    ["zero-tail", "73 57 41", 2304, 1.1731, 800],
    ["truncated", "37 26", 36, 0.8727, 100_000],
    ["tail-biting", "7 5", 144, 0.9733, 15_000],
  ])("of %s (%s), n = %i, is the thesis's %f dB", async (termination, taps, n, published, maxFrames) => {
    const made = design({ generators: taps.split(" "), n, termination });
    const { gains, gainIntervals } = await compare(made, { models: ["ideal"], maxFrames, ...ON_MODEL });
    const { low = 0, high = 1 } = gainIntervals?.ideal ?? {};
    expect(high - low).toBeLessThan(0.006);
    expect(Math.abs(Number(gains?.ideal) - published)).toBeLessThan((Z999 * (high - low)) / (2 * 1.96));
  });

  test("of the preset falls by at most 0.015 dB at 4 fraction bits", async () => {
    const preset = loadDesign("viterbi-quantizer-2304", { set: ["compare.sweep=false"] });
    const { loss } = await compare(preset, { models: ["fixed", "float"], maxFrames: 100, ...ON_MODEL });
    expect(info(preset).formats.input.frac).toBe(4);
    expect(loss.quantization.low).toBeGreaterThan(0.008);
    expect(loss.quantization.high).toBeLessThan(0.015);
  });

  test("is the same from merged shards, and from a checkpoint", async () => {
    const small = design({ generators: [7, 5], n: 24 });
    const [folder, options] = [scratch(), { maxFrames: 300, ...ON_MODEL }];
    const checkpoint = join(folder, "run.json");
    const whole = await compare(small, { ...options, checkpoint });
    for (const index of [1, 2, 3]) await compareShard(small, { index, count: 3 }, folder, options);
    expect(whole.precisions).toHaveLength(7);
    expect(await merge([folder], ON_MODEL)).toEqual(whole);
    expect(await compare(small, { ...options, checkpoint })).toEqual(whole);
  });

  test("does not depend on the scale", async () => {
    const gainAt = async (scale: number) =>
      (
        await compare(design({ generators: [7, 5], n: 24, scale }), {
          models: ["float"],
          maxFrames: 200,
          ...ON_MODEL,
        })
      ).gains?.float;
    expect(await gainAt(332)).toBeCloseTo(Number(await gainAt(1)), 9);
  });
});

describe("the generator search", () => {
  test("finds the thesis's best code of memory 3, or its mirror image, and writes its design", async () => {
    const out = scratch();
    const found = await construct("shaping-code", { memory: 3, n: 144, samples: 1e6, keep: 2 }, { out });
    const [{ generators, gain }] = found.best as { generators: string[]; gain: number }[];
    expect(found.exhaustive).toBe(true);
    expect(["17,13", "17,15"]).toContain(generators.join());
    expect(Math.abs(gain - 1.0026)).toBeLessThan(0.007);
    expect(info(loadDesign(join(out, "design.yaml"))).title).toContain(`(${generators.join()})`);
  });

  test("says when it tried only a sample, and refuses a length that does not fit", async () => {
    const given = { memory: 8, outputs: 4, n: 48, candidates: 6, samples: 1000 };
    expect(await construct("shaping-code", given)).toMatchObject({ exhaustive: false, candidates: 6 });
    await expect(construct("shaping-code", { ...given, n: 50 })).rejects.toThrow(/n: .*such as 52/);
  });
});

test.each([
  [["code.n=2305"], /code.n: .*such as 2306/],
  [["code.n=14"], /code.n: .*at least 16/],
  [["code.scale=2.5"], /code.scale: .*whole number/],
  [["code.termination=continuous"], /code.termination/],
  [["formats.input.bits=5"], /formats.input.bits: .*at least 6/],
  [["formats.input.frac=-1"], /formats.input.frac: .*0 to 16/],
  [["code.scale=1e6"], /formats.input.frac: .*0 to 2/],
])("a design is refused with %j", (set, message) => {
  expect(() => loadDesign("viterbi-quantizer-2304", { set })).toThrow(message);
});
