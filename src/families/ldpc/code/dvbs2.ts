import { KeyError } from "../../../errors";
import { range } from "../../../math/integer";
import { packageJson } from "../../../package";
import type { CodeSettings } from "../design";
import { matrixOfRows, rowOf } from "./matrix";
import { type Block, expand } from "./quasi-cyclic";
import type { CodeSource } from "./source";

interface Table {
  readonly codes: readonly { n: number; rate: string; addresses: number[][] }[];
}

const Z = 360;

/** Taking every q-th check, and every q-th parity bit, turns the standard's matrix into circulants. */
export function dvbs2Source({ n, rate }: CodeSettings<"dvbs2">): CodeSource {
  const code = packageJson<Table>("data", "ldpc-dvbs2.json").codes.find((c) => c.n === n && c.rate === rate);
  if (!code)
    throw new KeyError("code.rate", `DVB-S2 has no rate ${rate} at n ${n}. Use n 64800, or rate 8/9`);
  const groups = code.addresses.length;
  const k = groups * Z;
  const q = (n - k) / Z;

  const rows = range(q).map((): Block[] => []);
  code.addresses.forEach((addresses, column) => {
    for (const x of addresses) rows[x % q].push({ column, shift: (Z - Math.floor(x / q)) % Z });
  });
  rows.forEach((row, i) => {
    // The accumulator wraps from the last block column to the first row, but check 0 has no bit before it.
    row.push(
      i === 0 ? { column: groups + q - 1, shift: Z - 1, absent: 1 } : { column: groups + i - 1, shift: 0 },
    );
    row.push({ column: groups + i, shift: 0 });
  });
  const structure = { z: Z, columns: n / Z, rows };

  const bitAt = (column: number): number =>
    column < k ? column : k + (column % Z) * q + Math.floor((column - k) / Z);
  const grouped = expand(structure);
  const checks = range(n - k).map((check) =>
    rowOf(grouped, (check % q) * Z + Math.floor(check / q)).map(bitAt),
  );
  return { title: "DVB-S2", matrix: matrixOfRows(n, checks), structure, bitAt };
}
