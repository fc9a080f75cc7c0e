import { type Design, parseDesign } from "../../../src";
import { partsOf } from "../../../src/families/polar";
import { polarSchema } from "../../../src/families/polar/design";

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
