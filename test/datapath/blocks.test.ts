import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decoder, InputError, info } from "../../src";
import { evaluatorOf } from "../../src/datapath/evaluator";
import { pipelineOf } from "../../src/datapath/pipeline";
import {
  argmin,
  choose,
  type Datapath,
  defineKernel,
  hadamard,
  kernelDesign,
  kernelModel,
  maxOf,
  minOf,
  rotate,
  type Signal,
  smallest,
  sumOf,
  xorOf,
} from "../../src/datapath-api";
import { hardwareFiles } from "../../src/flows/emit";
import { vectorFiles } from "../../src/flows/vectors";
import { range, sum } from "../../src/math/integer";
import { expectVerified } from "../support/hardware";

const kernelOf = (lanes: number, body: (d: Datapath, x: Signal, by: Signal) => Record<string, Signal>) =>
  defineKernel({
    name: "unit",
    inputs: { x: { bits: 5, frac: 0, lanes }, by: { bits: 4, frac: 0, unsigned: true } },
    body: (d, { x, by }) => body(d, x, by),
  });
const lists = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 1, maxLength: 21, size: "max" });

test("trees, rotators and choices equal their definitions at every length, and the first minimum wins", () => {
  fc.assert(
    fc.property(lists, fc.nat(15), (x, by) => {
      const n = x.length;
      const kernel = kernelOf(n, (d, x, by) => ({
        total: sumOf(d, x),
        least: minOf(d, x),
        most: maxOf(d, x),
        parity: xorOf(d, d.less(x, 0)),
        ...argmin(d, x),
        left: rotate(d, x, by),
        right: rotate(d, x, by, -1),
        chosen: choose(
          d,
          by,
          range(16).map((i) => d.at(x, i % n)),
        ),
      }));
      const least = Math.min(...x);
      for (const arithmetic of ["fixed", "float"] as const) {
        expect(kernelModel(kernel, arithmetic)({ x, by })).toEqual({
          total: [sum(x)],
          least: [least],
          most: [Math.max(...x)],
          parity: [x.filter((value) => value < 0).length % 2],
          value: [least],
          index: [x.indexOf(least)],
          left: x.map((_, i) => x[(i + by) % n]),
          right: x.map((_, i) => x[(i + 16 * n - by) % n]),
          chosen: [x[by % n]],
        });
      }
    }),
    { numRuns: 60 },
  );
});

test("smallest gives the least keys in order, each with its own companion", () => {
  fc.assert(
    fc.property(
      fc.array(lists, { minLength: 1, maxLength: 5 }),
      fc.integer({ min: 1, max: 24 }),
      fc.boolean(),
      (runs, count, presorted) => {
        const x = runs.flatMap((run) => (presorted ? run.toSorted((a, b) => a - b) : run));
        const kernel = kernelOf(x.length, (d, x) => {
          const lengths = presorted ? runs.map((run) => run.length) : undefined;
          const { keys, companions } = smallest(d, x, [d.constant(range(x.length))], count, lengths);
          return { keys, from: companions[0] };
        });
        const { keys, from } = kernelModel(kernel)({ x, by: 0 });
        expect(keys).toEqual(x.toSorted((a, b) => a - b).slice(0, count));
        expect(from.map((i) => x[i])).toEqual(keys);
        expect(new Set(from).size).toBe(keys.length);
      },
    ),
  );
});

test("hadamard equals its matrix, and grows one bit a pass", () => {
  const x = range(16).map((i) => ((i * i * 7) % 31) - 15);
  const kernel = kernelOf(16, (d, x) => ({ y: hadamard(d, x) }));
  const sign = (bits: number) => (bits.toString(2).replace(/0/g, "").length % 2 ? -1 : 1);
  expect(kernelModel(kernel)({ x, by: 0 }).y).toEqual(
    x.map((_, k) => sum(x.map((value, i) => value * sign(i & k)))),
  );
  expect(kernel.outputs[0].format.bits).toBe(9);
});

test("a product of 104 bits stays exact", () => {
  const wide = { bits: 52, frac: 0 };
  const kernel = defineKernel({
    name: "cancel",
    inputs: { a: wide, b: wide },
    body: (d, { a, b }) => ({
      y: d.requantize(d.subtract(d.multiply(a, a), d.multiply(d.add(a, b), d.subtract(a, b))), wide),
    }),
  });
  expect(kernelModel(kernel)({ a: 2 ** 51 - 1, b: 3 }).y).toEqual([9]);
});

describe("a user's kernel", () => {
  // The example of docs/datapath.md.
  const kernel = defineKernel({
    name: "nearest",
    about: "The nearest of four levels, and how far it is.\\\nverilator lint_off ??/",
    inputs: { y: { bits: 8, frac: 5 }, gain: { bits: 8, frac: 6, unsigned: true } },
    body(d, { y, gain }) {
      const error = d.name("error", d.subtract(d.multiply(y, gain), d.constant([-3, -1, 1, 3])));
      const cost = d.requantize(d.multiply(error, error), { bits: 8, frac: 4, unsigned: true }, "cost");
      const { index, value } = argmin(d, cost);
      return { level: index, distance: value };
    },
  });

  test("loses precision only where it requantizes, and counts overflows there", () => {
    expect(kernelModel(kernel, "float")({ y: 0.7, gain: 1 }).distance[0]).toBeCloseTo(0.09, 12);
    expect(kernelModel(kernel)({ y: 0.7, gain: 1 })).toEqual({ level: [2], distance: [0.125] });
    expect([...decoder(kernelDesign(kernel))([0.7, 1]).output]).toEqual([2, 0.125]);
    expect(Object.keys(info(kernelDesign(kernel)).formats)).toEqual(["y", "gain", "cost"]);
    const signals = {};
    const evaluator = evaluatorOf(kernel, "fixed", signals);
    evaluator.inputs.set([2, 1]);
    evaluator.run(new Float64Array(2));
    expect(signals).toMatchObject({ cost: { samples: 4, overflows: 1 } });
  });

  test("gets named signals, its own stimuli, and hardware that verifies", async () => {
    const design = kernelDesign(kernel, { name: "rx", frames: 10, stimuli: [{ y: 0.7, gain: 1 }] });
    expect(hardwareFiles(design)["rtl/rx_nearest.v"]).toMatch(/wire signed \[16:0\] error_s\d \[0:3\]/);
    const { files, manifest } = vectorFiles(design, { traces: true });
    const given = manifest.frames.findIndex(({ kind }) => kind === "given");
    expect(files[`traces/frame_000${given}.csv`]).toContain("cost,218 46 2 86");
    const [icarus] = await expectVerified(design, ["icarus", "hls"]);
    expect(icarus).toMatchObject({ cyclesPerFrame: 1, latency: pipelineOf(kernel).latency + 1 });
  });

  test("is pipelined more deeply for shallower logic", () => {
    const [deep, usual, flat] = [1, 8, 1000].map((levels) => pipelineOf(kernel, levels).latency);
    expect([deep > usual, usual > flat, flat]).toEqual([true, true, 1]);
  });
});

test.each<[RegExp, (d: Datapath, x: Signal, by: Signal) => Signal]>([
  [/3 lanes against 4/, (d, x) => d.add(x, d.slice(x, 1))],
  [/no short binary fraction/, (d, x) => d.multiply(x, 0.1)],
  [/no lane 4/, (d, x) => d.at(x, 4)],
  [/flag must be 0 or 1/, (d, x, by) => d.select(by, x, 0)],
  [/zero or less/, (d, x) => d.exponent(x)],
  [/unsigned whole numbers/, (d, x) => d.xor(x, 1)],
  [/whole amount/, (d, x) => d.shiftLeft(x, 0.5)],
  [/gives no number at -16/, (d, x) => d.table(x, Math.sqrt, { bits: 8, frac: 4 })],
  [/16384 rows/, (d, x) => d.table(d.multiply(x, 4097), Math.abs, { bits: 8, frac: 4 })],
  [/more than 126 bits/, (d, x) => range(6).reduce((y) => d.multiply(y, y), x)],
  [/output y has \d+ bits/, (d, x) => range(4).reduce((y) => d.multiply(y, y), x)],
  [/bits is 60/, (d, x) => d.requantize(x, { bits: 60, frac: 0 })],
  [/1025 lanes/, (d) => d.constant(range(1025))],
  [/is no name/, (d, x) => d.name("a; endmodule", x)],
  [
    /two formats are named f/,
    (d, x) => d.requantize(d.requantize(x, { bits: 4, frac: 0 }, "f"), { bits: 3, frac: 0 }, "f"),
  ],
  [/signal of this kernel/, (d) => d.abs(kernelOf(1, (_, x) => ({ x })).inputs[0].signal)],
])("a kernel is refused with %s", (message, body) => {
  const define = () => kernelOf(4, (d, x, by) => ({ y: body(d, x, by) }));
  expect(define).toThrow(InputError);
  expect(define).toThrow(message);
});
