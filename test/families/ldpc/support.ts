import fc from "fast-check";
import { type Design, parseDesign } from "../../../src";
import { partsOf } from "../../../src/families/ldpc";
import { rowOf, type SparseMatrix } from "../../../src/families/ldpc/code/matrix";
import { ldpcSchema } from "../../../src/families/ldpc/design";
import { OVERFLOWS } from "../../../src/fixed/format";
import { ROUNDINGS } from "../../../src/fixed/rounding";
import { sha256 } from "../../../src/io/output";
import { range } from "../../../src/math/integer";
import { randomBits } from "../../../src/math/random";
import { scratch } from "../../support/files";

export const design = (code: object, rest: object = {}) => parseDesign({ family: "ldpc", code, ...rest });

/** A design on a matrix file with the given content. */
export const designOn = (content: string | Uint8Array, code: object = {}, rest: object = {}) =>
  parseDesign(
    { family: "ldpc", code: { file: "h.txt", ...code }, ...rest },
    { folder: scratch({ "h.txt": content }) },
  );

export const parts = ({ settings, files }: Design) =>
  partsOf(ldpcSchema.parse(settings), (path) => ({ text: files[path], label: path }));

export const rowsOf = (matrix: SparseMatrix) => range(matrix.m).map((row) => [...rowOf(matrix, row)]);

export const edgesHash = (rows: number[][]) =>
  sha256(rows.flatMap((row, r) => row.map((column) => `${r} ${column}\n`)).join(""));

export const unsatisfied = (rows: number[][], word: ArrayLike<number>) =>
  rows.filter((row) => row.reduce((parity, bit) => parity ^ word[bit], 0)).length;

export const someBits = (count: number, frame = 0) => randomBits({ seed: 7, point: 0, frame }, 0, count);

export const grid = (rows: unknown[][], separator = " ") =>
  rows.map((row) => `${row.join(separator)}\n`).join("");

const format = (minBits: number, maxBits: number, frac: fc.Arbitrary<number>, overflows = [...OVERFLOWS]) =>
  fc.record({
    bits: fc.integer({ min: minBits, max: maxBits }),
    frac,
    rounding: fc.constantFrom(...ROUNDINGS),
    overflow: fc.constantFrom(...overflows),
  });

/** Any small base matrix, with empty rows and columns and multiple circulants, and any decoder on it. */
export const anyDesign = fc.noBias(
  fc
    .record({
      z: fc.constantFrom(1, 1, 2, 3, 4, 6, 7, 8, 9),
      rows: fc.integer({ min: 1, max: 5 }),
      frac: fc.integer({ min: -1, max: 3 }),
    })
    .chain(({ z, rows, frac }) => {
      const shift = fc.nat(z - 1);
      const cell = fc.oneof(
        { weight: 6, arbitrary: fc.constant("-1") },
        { weight: 9, arbitrary: shift.map(String) },
        {
          weight: 1,
          arbitrary: fc
            .uniqueArray(shift, { minLength: 1, maxLength: Math.min(z, 3) })
            .map((s) => s.join("+")),
        },
      );
      const base = fc.integer({ min: rows + 1, max: rows + 5 }).chain((columns) =>
        fc.array(fc.array(cell, { minLength: columns, maxLength: columns }), {
          minLength: rows,
          maxLength: rows,
        }),
      );
      return fc.record({
        base: base.filter((table) => table.flat().some((entry) => entry !== "-1")),
        z: fc.constant(z),
        decoder: fc.record({
          rule: fc.constantFrom("min-sum", "offset-min-sum", "normalized-min-sum"),
          offset: fc.constantFrom(0.25, 0.5, 1, 2),
          scale: fc.constantFrom(0.5, 0.75, 0.8, 0.875, 1),
          schedule: fc.constantFrom("layered", "layered", "flooding"),
          iterations: fc.integer({ min: 1, max: 5 }),
          earlyStop: fc.boolean(),
          saturatedPosterior: fc.constantFrom("freeze", "clip"),
        }),
        formats: fc.record({
          input: format(2, 10, fc.integer({ min: -1, max: 4 })),
          message: format(2, 8, fc.constant(frac), ["symmetric"]),
          posterior: format(2, 11, fc.integer({ min: frac, max: frac + 2 })),
        }),
        hardware: fc.record({
          lanes: fc.constantFrom(z, ...range(z + 1).filter((lanes) => z % lanes === 0)),
          rom: fc.constantFrom("case", "array"),
        }),
      });
    }),
);

export const built = ({ base, z, ...rest }) => designOn(grid(base), { z, dialect: "base" }, rest);
