/** A polar code of length 2^m, sent whole. */
import { KeyError } from "../../../errors";
import { type Crc, NO_CRC, NR_CRCS } from "../../../math/crc";
import { range } from "../../../math/integer";
import type { FileReader } from "../../family";
import type { FrozenSetSettings, PlainSettings } from "../design";
import { BlockCode } from "./block";
import type { Chain } from "./code";
import { type FileContent, readFrozenSet } from "./file";
import { NR_MAX_LENGTH, nrOrder } from "./nr";
import { defaultDesignSnr, reliabilities } from "./reliability";

export interface FrozenSet extends FileContent {
  readonly construction: NonNullable<FrozenSetSettings["construction"]>;
  readonly designSnr?: number;
  readonly warnings: readonly string[];
}

export function crcNamed(given: PlainSettings["crc"]): Crc {
  if (typeof given === "string") return given === "none" ? NO_CRC : NR_CRCS[given];
  const span = 2 ** given.bits;
  for (const [key, limit] of [
    ["polynomial", 2 * span],
    ["init", span],
    ["xorOut", span],
  ] as const) {
    if (given[key] >= limit) {
      throw new KeyError(`code.crc.${key}`, `too wide for a CRC of ${given.bits} bits. Correct it, or bits`);
    }
  }
  if (given.polynomial % 2 === 0) {
    const problem = "a generator ends in + 1, so this is a reversed or Koopman form";
    throw new KeyError("code.crc.polynomial", `${problem}. Give the normal one, such as 0x1021`);
  }
  return { ...given, polynomial: given.polynomial % span };
}

/** `prefix` is what stands before the settings' keys in an error. */
export function frozenSetOf(
  settings: FrozenSetSettings,
  crcBits: number,
  read: FileReader,
  prefix: string,
): FrozenSet {
  const { n, k, file } = settings;
  const count = k + crcBits;
  const refuse = (key: string, problem: string): KeyError => new KeyError(prefix + key, problem);
  if (count > n) {
    const remedy = crcBits < n ? `Give ${n - crcBits} or less` : "Choose a shorter CRC";
    throw refuse("k", `${k} payload bits and ${crcBits} of CRC do not fit in ${n}. ${remedy}`);
  }
  const construction =
    settings.construction ?? (file !== undefined ? "file" : n <= NR_MAX_LENGTH ? "nr" : "gaussian");
  for (const key of ["file", "fileMarks", "firstIndex", "bitReversed"] as const) {
    if (construction !== "file" && settings[key] !== undefined) {
      throw refuse(
        key,
        `construction ${construction} reads no file. Remove this, or set construction to file`,
      );
    }
  }
  if (settings.designSnr !== undefined && (construction === "nr" || construction === "file")) {
    throw refuse(
      "designSnr",
      `construction ${construction} has no use for it. Remove it, or choose gaussian`,
    );
  }
  const best = (order: number[]): Omit<FrozenSet, "designSnr"> => ({
    construction,
    order,
    information: order.slice(n - count).sort((a, b) => a - b),
    warnings: [],
  });

  if (construction === "file") {
    if (file === undefined) throw refuse("construction", "no file is named. Give its path as file");
    const { text, label } = read(file);
    const content = readFrozenSet(text, label, settings, count);
    return { construction, ...content, warnings: orderWarnings(n, content.information) };
  }
  if (construction === "nr") {
    if (n > NR_MAX_LENGTH)
      throw refuse("construction", `the 5G sequence ends at n ${NR_MAX_LENGTH}. Use gaussian`);
    return best(nrOrder(n));
  }
  const designSnr = settings.designSnr ?? defaultDesignSnr(construction, n, k / n, count);
  return { ...best(reliabilities(construction, n, k / n, designSnr).order), designSnr };
}

/** Moving a 1 of an index up a place gives a better channel, whatever the noise. Bit reversal upsets that. */
function orderWarnings(n: number, information: readonly number[]): string[] {
  const used = new Set(information);
  const upset = information.filter((index) =>
    range(Math.log2(n) - 1).some((bit) => ((index >> bit) & 3) === 1 && !used.has(index + 2 ** bit)),
  ).length;
  if (upset * 10 <= Math.min(information.length, n - information.length)) return [];
  return [
    `The frozen set puts ${upset} bits on worse channels than some it freezes. Check bitReversed and firstIndex.`,
  ];
}

export function plainChain(settings: PlainSettings, read: FileReader): Chain {
  const { n, k, systematic } = settings;
  const crc = crcNamed(settings.crc);
  const { information, construction, designSnr, warnings } = frozenSetOf(settings, crc.bits, read, "code.");
  return {
    title: systematic ? "Systematic polar" : "Polar",
    block: new BlockCode({ n, crc, places: information, parities: [], systematic }),
    payloadBits: k,
    codedBits: n,
    blocks: 1,
    leadingZeros: 0,
    sent: range(n),
    shortened: [],
    facts: { construction, ...(designSnr === undefined ? {} : { designSnr }) },
    warnings,
  };
}
