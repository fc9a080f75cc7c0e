import { join } from "node:path";
import { type Design, loadDesign, parseDesign } from "../../../src";
import { partsOf } from "../../../src/families/nb-ldpc";
import { nbLdpcSchema } from "../../../src/families/nb-ldpc/design";
import { scratch } from "../../support/files";

export const design = (keys: object) => parseDesign({ family: "nb-ldpc", ...keys });

export const parts = ({ settings, files }: Design) =>
  partsOf(nbLdpcSchema.parse(settings), (path) => ({ text: files[path], label: path }));

export const beidou = (...set: string[]) => loadDesign("beidou-gf64", { set });

/** A short sampled code of rate about 1/2. */
export const small = (q: number, rho: object = { 4: 1 }, n = 10) => ({
  q,
  n,
  lambda: { 2: 0.7, 3: 0.3 },
  rho,
  coset: "random",
});

export const fromText = (text: string, keys: object = {}) =>
  design({
    code: { file: join(scratch({ "h.txt": text }), "h.txt"), ...keys },
    channel: { modulation: "pam" },
  });

/** Every list of `length` values below `q`. */
export function* words(q: number, length: number) {
  for (let i = 0; i < q ** length; i++)
    yield Array.from({ length }, (_, place) => Math.floor(i / q ** place) % q);
}
