import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { info, loadDesign, parseDesign, shapingCode } from "../../../src";
import { bittrue } from "../../support/cli";
import { scratch } from "../../support/files";
import { distance, noise } from "../trellis/brute-force";
import { BLOCKS, quantizers } from "../trellis/designs";

const messageOf = (ranges: readonly number[], seed: number) =>
  noise(seed, ranges.length).map((value, i) => Math.floor(((value + 1) / 2) * ranges[i]));

test.each(BLOCKS)("index undoes shape on random %s designs", (termination) => {
  fc.assert(
    fc.property(
      quantizers(termination, 5),
      fc.nat(1e6),
      fc.constantFrom("fixed", "float", "ideal"),
      (settings, seed, model) => {
        const code = shapingCode(parseDesign(settings), model);
        for (const message of [messageOf(code.ranges, seed), code.ranges.map((limit) => limit - 1)]) {
          expect([...code.index(code.shape(message))]).toEqual(message);
        }
      },
    ),
    { numRuns: 25 },
  );
});

test.each([
  ["[73, 57, 41]", 20, 4.4074, 1.1731],
  ["[31, 23]", 24, 4.5034, 1.1186],
  ["[357, 251]", 332, 8.2947, 1.25],
])(
  "%s scaled by %i loses nothing in 2304 dimensions, and saves its gain in power",
  (taps, scale, rate, gain) => {
    const set = [`code.generators=${taps}`, `code.scale=${scale}`, "formats.input.bits="];
    const design = loadDesign("viterbi-shaping-20", { set });
    const code = shapingCode(design);
    const bits = code.ranges.reduce((total, limit) => total + Math.log2(limit), 0) / 2304;
    // The thesis's rates are for a coding lattice that takes 7/12 of a bit from each dimension.
    expect(bits - 7 / 12).toBeCloseTo(rate, 3);
    expect(info(design).shapedRate).toBeCloseTo(bits, 9);
    let power = 0;
    for (let seed = 0; seed < 20; seed++) {
      const message = messageOf(code.ranges, seed);
      const point = code.shape(message);
      expect(code.index(point).join()).toBe(message.join());
      power += distance(point, new Array(2304).fill(0)) / (20 * 2304);
    }
    expect(Math.abs(10 * Math.log10(4 ** bits / 12 / power) - gain)).toBeLessThan(0.03);
  },
);

describe("a coding lattice from a file", () => {
  /** It holds 4 times the integers, and has the diagonal of the thesis's Example 4.4. */
  const ROWS = [
    [1],
    [1, 1],
    [-3, 0, 1],
    [0, 1, 1, 2],
    [1, 0, 7, 2, 2],
    [0, 1, 0, 0, 2, 2],
    [1, 1, 1, -2, 0, 0, 2],
    [0, 0, 1, 2, 0, 2, 0, 4],
    [1, 0, 0, 0, 2, 0, 2, 0, 4],
    [3, 1, 0, 2, 0, 2, 2, 0, 4, 4],
  ].map((row) => [...row, ...new Array(10 - row.length).fill(0)]);
  const load = (rows: number[][], scale = 4) =>
    parseDesign(
      { family: "viterbi-quantizer", code: { generators: [7, 5], n: 10, scale, codingLattice: "basis.txt" } },
      { folder: scratch({ "basis.txt": rows.map((row) => row.join(" ")).join("\n") }) },
    );
  const times = (message: number[]) =>
    ROWS.map((row) => row.reduce((sum, value, i) => sum + value * message[i], 0));

  test("gives that example's ranges and rate, and indexes shaped and unshaped points alike", () => {
    const design = load(ROWS);
    const code = shapingCode(design);
    expect(code.ranges).toEqual([4, 8, 4, 4, 2, 4, 4, 2, 2, 2]);
    expect(info(design).shapedRate).toBeCloseTo(1.7, 9);
    for (let seed = 0; seed < 300; seed++) {
      const message = messageOf(code.ranges, seed);
      expect([...code.index(code.shape(message))]).toEqual(message);
      expect([...code.index(times(message))]).toEqual(message);
    }
    expect(() => code.index([0, 0, 0, 1, 0, 0, 0, 0, 0, 0])).toThrow(/no point of the coding lattice/);
  });

  test("is accepted just when exact substitution finds each shaping vector in it", () => {
    const unit = (at: number) => ROWS.map((_, i) => (i === at ? 8 : 0));
    const words = ["1110110000", "0011101100", "0000111011"].map((word) =>
      [...word].map((bit) => 4 * Number(bit)),
    );
    const verdicts = new Set();
    fc.assert(
      fc.property(fc.nat(9), fc.nat(9), fc.integer({ min: 1, max: 5 }), (a, b, value) => {
        const [row, column] = [Math.max(a, b), Math.min(a, b)];
        const rows = ROWS.with(row, ROWS[row].with(column, value));
        const holds = (point: number[]) => {
          const solved: number[] = [];
          for (const [i, entries] of rows.entries())
            solved.push(
              (point[i] - solved.reduce((sum, each, j) => sum + each * entries[j], 0)) / entries[i],
            );
          return solved.every(Number.isInteger);
        };
        const nested = [...words, ...ROWS.map((_, i) => unit(i))].every(holds);
        verdicts.add(nested);
        if (nested) load(rows);
        else expect(() => load(rows)).toThrow(/does not hold/);
      }),
    );
    expect(verdicts.size).toBe(2);
  });

  test("is refused unless it is triangular, whole and holds the shaping lattice", () => {
    expect(() => load(ROWS, 2)).toThrow(/does not hold the shaping lattice/);
    expect(() => load(ROWS.toReversed())).toThrow(/basis.txt:1: .*lower-triangular/);
    expect(() => load(ROWS.slice(1))).toThrow(/9 rows. Give 10/);
    expect(() => load(ROWS.with(2, [1, 0, 1]))).toThrow(/basis.txt:3: 3 values/);
  });
});

test("the commands make the round trip, and name the frame of a bad message", () => {
  const design = ["viterbi-shaping-20", "--set", "code.n=18"];
  const { ranges } = bittrue(["shape", ...design, "--ranges", "--json"]).json();
  const input = [1, 2].map((seed) => `${messageOf(ranges, seed).join(" ")}\n`).join("");
  const shaped = bittrue(["shape", ...design], { input }).stdout;
  expect(shaped).toContain("-");
  expect(bittrue(["index", ...design], { input: shaped }).stdout).toBe(input);
  expect(
    bittrue(["shape", ...design], { input: `${input}# too large\n${ranges.join(" ")}\n` }),
  ).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/standard input: frame 3: value 1 is 20. Give 0 to 19/),
  });
  expect(() => shapingCode(loadDesign("viterbi-k7"))).toThrow(/no nested lattice code/);
});
