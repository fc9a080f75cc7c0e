/** Random kernels against exact rational arithmetic that shares no code with the datapath. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { BigintEvaluator } from "../../src/datapath/evaluate-bigint";
import { evaluatorOf } from "../../src/datapath/evaluator";
import { workingBits } from "../../src/datapath/graph";
import { type Datapath, defineKernel, kernelDesign, kernelModel, type Signal } from "../../src/datapath-api";
import { type Format, maxCode, minCode, OVERFLOWS, quantize } from "../../src/fixed/format";
import { ROUNDINGS, round } from "../../src/fixed/rounding";
import { expectVerified } from "../support/hardware";

const LANES = 3;
/** The oracle holds every value times 2^POINT. */
const POINT = 600n;
const exact = (x: number) => BigInt(x * 2 ** 100) << (POINT - 100n);
const real = (x: bigint) => Number(x) / 2 ** Number(POINT);

function requantized(x: bigint, format: Format) {
  const drop = POINT - BigInt(format.frac);
  // Only the sign, the parity and the place between two steps decide a rounding, so a small stand-in will do.
  const floor = x >> drop;
  const [rest, half] = [x - (floor << drop), 1n << (drop - 1n)];
  const small = Number(floor & 1n) - (x < 0n ? 2 : 0);
  const place = rest === 0n ? 0 : rest < half ? 0.25 : rest === half ? 0.5 : 0.75;
  const code = floor + BigInt(round(small + place, format.rounding) - small);
  const [min, max] = [BigInt(minCode(format)), BigInt(maxCode(format))];
  const span = max - min + 1n;
  if (format.overflow === "wrap") return (((((code - min) % span) + span) % span) + min) << drop;
  return (code < min ? min : code > max ? max : code) << drop;
}

const formats = (most: number) =>
  fc.record({
    bits: fc.oneof(fc.integer({ min: 2, max: 9 }), fc.integer({ min: 2, max: most })),
    frac: fc.integer({ min: -2, max: 10 }),
    rounding: fc.constantFrom(...ROUNDINGS),
    overflow: fc.constantFrom(...OVERFLOWS),
    unsigned: fc.boolean(),
  });

const index = fc.noBias(fc.nat(1000));
const programs = (steps: number, most: number) =>
  fc.record({
    inputs: fc.array(formats(most), { minLength: 3, maxLength: 3 }),
    steps: fc.array(fc.record({ op: index, a: index, b: index, c: index, format: formats(most) }), {
      minLength: steps,
      maxLength: steps,
    }),
  });
type Program = ReturnType<typeof programs> extends fc.Arbitrary<infer P> ? P : never;
type Step = Program["steps"][number];
interface Value {
  signal: Signal;
  lanes: (inputs: bigint[][], known: bigint[][]) => bigint[];
}

const whole = (bits: number, unsigned: boolean): Format => ({
  bits,
  frac: 0,
  rounding: "floor",
  overflow: "wrap",
  unsigned,
});
const flag = (truth: boolean) => (truth ? exact(1) : 0n);

/** Each gives the kernel's signal, and what one lane of it must be. */
function operations(
  d: Datapath,
  [a, b, c]: Signal[],
  step: Step,
): [() => Signal, (x: bigint, y: bigint, z: bigint, lane: number) => bigint][] {
  const { format } = step;
  const by = (step.c % 9) - 4;
  const constants = [step.a / 8 - 60, step.b, -step.c / 4];
  const amount = whole(2, step.c % 2 === 0);
  const address = { ...format, bits: 4 };
  const curve = (x: number) => 9 * Math.sin(x) + x;
  const less = (x: bigint, y: bigint) => x < y;
  return [
    [() => d.add(a, b), (x, y) => x + y],
    [() => d.subtract(a, b), (x, y) => x - y],
    [() => d.multiply(a, b), (x, y) => (x * y) >> POINT],
    [() => d.multiply(a, a), (x) => (x * x) >> POINT],
    [() => d.multiply(a, constants[0]), (x) => (x * exact(constants[0])) >> POINT],
    [() => d.subtract(d.constant(constants), a), (x, _, __, lane) => exact(constants[lane]) - x],
    [() => d.abs(a), (x) => (x < 0n ? -x : x)],
    [() => d.min(a, b), (x, y) => (less(x, y) ? x : y)],
    [() => d.max(a, by), (x) => (less(x, exact(by)) ? exact(by) : x)],
    [() => d.equal(a, b), (x, y) => flag(x === y)],
    [() => d.select(d.less(a, b), c, a), (x, y, z) => (less(x, y) ? z : x)],
    [() => d.shiftLeft(a, by), (x) => x << BigInt(by)],
    [() => d.shiftLeft(a, d.requantize(b, amount)), (x, y) => x << (requantized(y, amount) >> POINT)],
    [() => d.shiftRight(a, d.requantize(b, amount)), (x, y) => x >> (requantized(y, amount) >> POINT)],
    [
      () => d.exponent(d.max(a, 0.25)),
      (x) => exact((less(x, exact(0.25)) ? exact(0.25) : x).toString(2).length - 1 - Number(POINT)),
    ],
    [
      () => d.xor(d.requantize(a, whole(3, true)), d.requantize(b, whole(5, true))),
      (x, y) => requantized(x, whole(3, true)) ^ requantized(y, whole(5, true)),
    ],
    [
      () => d.table(d.requantize(a, address), curve, format),
      (x) => exact(quantize(curve(real(requantized(x, address))), format) * 2 ** -format.frac),
    ],
    [() => d.requantize(a, format), (x) => requantized(x, format)],
    [() => d.requantize(b, format), (_, y) => requantized(y, format)],
    [() => d.requantize(d.constant(constants[0]), format), () => requantized(exact(constants[0]), format)],
  ];
}

function build(program: Program) {
  const values: Value[] = [];
  const ends: Format[] = [];
  const kernel = defineKernel({
    name: "random",
    inputs: Object.fromEntries(program.inputs.map((format, i) => [`x${i}`, { ...format, lanes: LANES }])),
    body(d, inputs) {
      Object.values(inputs).forEach((signal, i) => void values.push({ signal, lanes: (given) => given[i] }));
      for (const step of program.steps) {
        const from = [step.a, step.b, step.c].map((each) => each % values.length);
        const signals = from.map((i) => values[i].signal);
        const list = operations(d, signals, step);
        if (step.op % (list.length + 2) >= list.length) {
          const picks = [step.a % 6, step.b % 6, step.c % 6];
          const narrow = signals
            .slice(0, 2)
            .every(({ node }) => workingBits(node) < 60 && Math.abs(node.frac) < 30);
          if (narrow)
            values.push({
              signal: d.pick(d.concat(signals.slice(0, 2)), picks),
              lanes: (_, known) => picks.map((i) => [...known[from[0]], ...known[from[1]]][i]),
            });
          continue;
        }
        const [make, oracle] = list[step.op % (list.length + 2)];
        try {
          const made = make();
          const signal = made.length === 1 ? d.pick(made, [0, 0, 0]) : made;
          if (Math.abs(signal.node.frac) > 45 || workingBits(signal.node) > 110) continue;
          values.push({
            signal,
            lanes: (_, known) =>
              [0, 1, 2].map((i) => oracle(known[from[0]][i], known[from[1]][i], known[from[2]][i], i)),
          });
        } catch (error) {
          expect((error as Error).message).toMatch(/needs more than 126 bits/);
        }
      }
      // Every value is an output, so no fault is masked. A wide one shows its top and its bottom bits.
      const outputs = values.flatMap(({ signal }) => {
        const { frac } = signal.node;
        const bits = workingBits(signal.node);
        const parts = (bits > 32 ? [frac, frac - bits + 32] : [frac]).map((at) => ({
          ...whole(32, false),
          frac: at,
        }));
        ends.push(...parts);
        return parts.map((format) => d.requantize(signal, format));
      });
      return Object.fromEntries(outputs.map((signal, i) => [`y${i}`, signal]));
    },
  });
  const oracle = (inputs: number[][]) => {
    const known: bigint[][] = [];
    for (const value of values)
      known.push(
        value.lanes(
          inputs.map((lanes) => lanes.map(exact)),
          known,
        ),
      );
    const sources = values.flatMap(({ signal }, i) => (workingBits(signal.node) > 32 ? [i, i] : [i]));
    return sources.map((source, i) => known[source].map((x) => real(requantized(x, ends[i]))));
  };
  return { kernel, oracle };
}

test("both evaluators equal exact arithmetic, and no value leaves its range", () => {
  const draws = fc.array(
    fc.oneof(
      fc.constantFrom(0, 1, 0.5),
      fc.noBias(fc.nat(2 ** 30)).map((n) => n / 2 ** 30),
    ),
    { minLength: 9, maxLength: 9 },
  );
  const kinds = new Set<string>();
  fc.assert(
    fc.property(
      fc.oneof(programs(25, 10), programs(25, 40)),
      fc.array(draws, { minLength: 4, maxLength: 4 }),
      (program, frames) => {
        const { kernel, oracle } = build(program);
        const model = kernelModel(kernel);
        const big = new BigintEvaluator(kernel, {});
        kinds.add(evaluatorOf(kernel, "fixed").constructor.name);
        for (const frame of frames) {
          const inputs = program.inputs.map((format, i) =>
            frame
              .slice(3 * i, 3 * i + 3)
              .map(
                (u) =>
                  (Math.round(minCode(format) + u * (maxCode(format) - minCode(format))) + 0) *
                  2 ** -format.frac,
              ),
          );
          const expected = oracle(inputs);
          expect(Object.values(model({ x0: inputs[0], x1: inputs[1], x2: inputs[2] }))).toEqual(expected);
          const outputs = new Float64Array(expected.length * LANES);
          big.inputs.set(inputs.flat());
          big.run(outputs);
          expect([...outputs]).toEqual(expected.flat());
          const outside = kernel.nodes.filter((node) =>
            big
              .valuesOf(node)
              .some((x) => x * 2 ** node.frac < Number(node.lo) || x * 2 ** node.frac > Number(node.hi)),
          );
          expect(outside).toEqual([]);
        }
      },
    ),
    { numRuns: 150, endOnFailure: true },
  );
  expect(kinds.size).toBe(2);
});

const ROUNDS = Number(process.env.BITTRUE_TEST_GRAPHS ?? 4);

test.each(fc.sample(programs(50, 40), ROUNDS).map((program, i) => ({ program, i })))(
  "random graph $i is lint-clean and matches under the simulators",
  async ({ program, i }) => {
    const design = kernelDesign(build(program).kernel, { levels: [8, 1, 1000, 4][i % 4], frames: 20 });
    await expectVerified(design, i % 4 === 0 ? ["icarus", "hls", "verilator"] : ["icarus", "hls"]);
  },
);
