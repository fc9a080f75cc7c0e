/** 802.11n and 802.16e. Both have 24 block columns. */
import { KeyError } from "../../../errors";
import { packageJson } from "../../../package";
import type { CodeSettings } from "../design";
import { fromShifts } from "./quasi-cyclic";
import { type CodeSource, sourceOf } from "./source";

interface Table {
  readonly codes: readonly { n?: number; rate: string; scaling?: "floor" | "mod"; base: number[][] }[];
}

const BLOCK_COLUMNS = 24;
const WIMAX_TABLE_Z = 96;

function lift(
  base: readonly number[][],
  z: number,
  shiftOf: (entry: number) => number,
): CodeSource["structure"] {
  return fromShifts(
    base.map((row) => row.map((entry) => (entry < 0 ? [] : [shiftOf(entry)]))),
    z,
  );
}

export function wifiSource({ n, rate }: CodeSettings<"wifi">): CodeSource {
  const [{ base }] = packageJson<Table>("data", "ldpc-wifi.json").codes.filter(
    (c) => c.n === n && c.rate === rate,
  );
  return sourceOf("802.11n", lift(base, n / BLOCK_COLUMNS, Number));
}

export function wimaxSource({ n, rate, table }: CodeSettings<"wimax">): CodeSource {
  const [{ base, scaling }] = packageJson<Table>("data", "ldpc-wimax.json").codes.filter(
    (c) => c.rate === rate,
  );
  if (table === "kaiserslautern") {
    if (rate !== "5/6")
      throw new KeyError("code.table", "the tables differ at rate 5/6 only. Remove this key");
    // The Kaiserslautern database, and AFF3CT after it, has 50 where the standard prints 68.
    base[3][0] = 50;
  }
  const z = n / BLOCK_COLUMNS;
  const scaled = (entry: number): number =>
    scaling === "mod" ? entry % z : Math.floor((entry * z) / WIMAX_TABLE_Z);
  return sourceOf("802.16e", lift(base, z, scaled));
}
