/** 5G NR: 3GPP TS 38.212, 5.3.2 (the code) and 5.4.2 (rate matching), for one code block. */
import { KeyError } from "../../../errors";
import { largest, range } from "../../../math/integer";
import { packageJson } from "../../../package";
import type { CodeSettings } from "../design";
import type { Block, QuasiCyclic } from "./quasi-cyclic";
import { type CodeSource, sourceOf } from "./source";

interface Table {
  readonly liftingSets: readonly number[][];
  readonly baseGraphs: readonly number[][][];
}

/** `starts` is where each redundancy version begins in the full buffer, in blocks. */
const GRAPHS = {
  1: { informationColumns: 22, bufferColumns: 66, starts: [0, 17, 33, 56] },
  2: { informationColumns: 10, bufferColumns: 50, starts: [0, 13, 25, 43] },
} as const;

const UNSENT_COLUMNS = 2;
const CORE_ROWS = 4;

function table(): Table {
  return packageJson<Table>("data", "ldpc-nr.json");
}

/** Lifts entries of the standard's table: row, column, then a shift for each lifting set. */
export function liftEntries(entries: readonly (readonly number[])[], z: number): QuasiCyclic {
  const { liftingSets } = table();
  const set = liftingSets.findIndex((sizes) => sizes.includes(z));
  if (set < 0) {
    const sizes = liftingSets.flat().sort((a, b) => a - b);
    throw new KeyError("code.z", `${z} is no 5G lifting size. Choose from: ${sizes.join(", ")}`);
  }
  const rows = range(largest(entries.map(([row]) => row)) + 1).map((): Block[] => []);
  for (const [row, column, ...shifts] of entries) rows[row].push({ column, shift: shifts[set] % z });
  return { z, columns: largest(entries.map(([, column]) => column)) + 1, rows };
}

export function nrSource(settings: CodeSettings<"nr">, bitsPerSymbol: number): CodeSource {
  const { baseGraph, z, fillers } = settings;
  const { informationColumns, bufferColumns } = GRAPHS[baseGraph];
  const full = liftEntries(table().baseGraphs[baseGraph - 1], z);
  if (fillers >= (informationColumns - UNSENT_COLUMNS) * z) {
    const most = (informationColumns - UNSENT_COLUMNS) * z - 1;
    throw new KeyError("code.fillers", `too many for this block. Give at most ${most}, or a smaller z`);
  }
  const sent = rateMatch(settings, bitsPerSymbol);
  // Each row past the core has a parity column of its own. If none of that is sent, the row says nothing.
  const columns = Math.max(informationColumns + CORE_ROWS, Math.floor(largest(sent) / z) + 1);
  const structure = { z, columns, rows: full.rows.slice(0, columns - informationColumns) };
  return { ...sourceOf(`5G NR BG${baseGraph}`, structure), length: bufferColumns * z, sent, fillers };
}

/** Bit selection from the circular buffer, then interleaving, for each transmission in turn. */
function rateMatch(settings: CodeSettings<"nr">, bitsPerSymbol: number): number[] {
  const { baseGraph, z, fillers } = settings;
  const { informationColumns, bufferColumns, starts } = GRAPHS[baseGraph];
  const whole = bufferColumns * z;
  const systematic = (informationColumns - UNSENT_COLUMNS) * z;
  const ncb = settings.ncb ?? whole;
  if (ncb > whole || ncb <= systematic)
    throw new KeyError("code.ncb", `give ${systematic + 1} to ${whole} for this block`);
  const e = settings.e ?? ncb - fillers;
  const qm = settings.qm ?? bitsPerSymbol;
  if (e % qm !== 0) {
    throw new KeyError(
      "code.e",
      `${e} bits do not fill symbols of ${qm} bits. Give a multiple, such as ${e - (e % qm) || qm}`,
    );
  }
  return [settings.rv].flat().flatMap((rv) => {
    const selected: number[] = [];
    for (let at = Math.floor((starts[rv] * ncb) / whole) * z; selected.length < e; at = (at + 1) % ncb) {
      if (at < systematic - fillers || at >= systematic) selected.push(UNSENT_COLUMNS * z + at);
    }
    return selected.map((_, i) => selected[(i % qm) * (e / qm) + Math.floor(i / qm)]);
  });
}
