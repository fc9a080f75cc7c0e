import fc from "fast-check";
import { type Design, parseDesign } from "../../../src";
import { partsOf } from "../../../src/families/polar";
import { polarSchema } from "../../../src/families/polar/design";
import { OVERFLOWS } from "../../../src/fixed/format";
import { ROUNDINGS } from "../../../src/fixed/rounding";

export const polar = (code: object, rest: object = {}, folder?: string) =>
  parseDesign({ family: "polar", code, ...rest }, { folder });

export const parts = (design: Design) =>
  partsOf(polarSchema.parse(design.settings), (path) => ({ text: design.files[path], label: path }));

export const blockOf = (design: Design) => parts(design).code.chain.block;

export const text = (bits: ArrayLike<number>) => Array.from(bits).join("");

/** u G from the definition of the Kronecker power: G[i][j] is 1 where i has all the ones of j. */
export const multiply = (u: ArrayLike<number>) =>
  Uint8Array.from(u, (_, j) => Array.from(u).reduce((x, bit, i) => x ^ ((i & j) === j ? bit : 0), 0));

/** A payload that is the same in any language: bit i is that of i^2 + i / 3, over 5. */
export const pattern = (k: number) =>
  Uint8Array.from({ length: k }, (_, i) => Math.floor((i * i + Math.floor(i / 3)) / 5) % 2);

export const anyFormat = (most: number, overflows: readonly string[], mostFrac = 3) =>
  fc.record({
    bits: fc.integer({ min: 2, max: most }),
    frac: fc.integer({ min: -1, max: mostFrac }),
    rounding: fc.constantFrom(...ROUNDINGS),
    overflow: fc.constantFrom(...overflows),
  });

export const anyDesign = fc
  .record({
    n: fc.constantFrom(8, 16, 32, 64),
    shuffle: fc.option(fc.array(fc.nat(), { minLength: 64, maxLength: 64 }), { freq: 2 }),
    share: fc.integer({ min: 1, max: 10 }),
    crcBits: fc.integer({ min: 0, max: 5 }),
    systematic: fc.boolean(),
    list: fc.constantFrom(1, 2, 3, 4, 5, 8),
    normalize: fc.boolean(),
    lanes: fc.constantFrom(1, 2, 4, 8, 16, 32),
    maxNode: fc.constantFrom(1, 2, 4, 8, 16),
    rom: fc.constantFrom("case", "array"),
    formats: fc.record({
      input: anyFormat(9, OVERFLOWS),
      internal: anyFormat(10, OVERFLOWS),
      metric: anyFormat(12, ["saturate"]),
    }),
  })
  .map(({ n, shuffle, share, crcBits, systematic, list, normalize, lanes, maxNode, rom, formats }) => {
    const k = Math.max(1, Math.round(((n - crcBits) * share) / 10));
    const crc = crcBits ? { bits: crcBits, polynomial: 3, init: 1, xorOut: share % 2 } : "none";
    // Any set at all, to reach trees that no good code has.
    const indices =
      shuffle && [...Array(n).keys()].sort((a, b) => shuffle[a] - shuffle[b]).slice(0, k + crcBits);
    return {
      mask: indices && Array.from({ length: n }, (_, i) => Number(indices.includes(i))).join(""),
      code: { n, k, crc, systematic, ...(indices ? { file: "mask.txt", fileMarks: "information" } : {}) },
      rest: {
        decoder: { list, normalize, maxNode: Math.min(maxNode, lanes) },
        formats,
        hardware: { lanes, rom },
      },
    };
  });
