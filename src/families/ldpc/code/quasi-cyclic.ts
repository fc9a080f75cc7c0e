/** Matrices made of z-by-z circulants. Any matrix is one, with z = 1. */
import { divisors, range } from "../../../math/integer";
import { matrixOfRows, rowOf, type SparseMatrix } from "./matrix";

/** An identity rotated right: lane r of its block row checks element (r + shift) mod z of its block column. */
export interface Block {
  readonly column: number;
  readonly shift: number;
  /** How many of the first lanes lack their edge. DVB-S2's accumulator lacks one. */
  readonly absent?: number;
}

export interface QuasiCyclic {
  readonly z: number;
  readonly columns: number;
  /** A block column may occur more than once in a row. */
  readonly rows: readonly (readonly Block[])[];
}

/** From a table in which each cell lists the shifts of its circulants. */
export function fromShifts(table: readonly (readonly (readonly number[])[])[], z: number): QuasiCyclic {
  const rows = table.map((row) =>
    row.flatMap((shifts, column) => shifts.map((shift) => ({ column, shift }))),
  );
  return { z, columns: table[0].length, rows };
}

export function expand({ z, columns, rows }: QuasiCyclic): SparseMatrix {
  const checks = rows.flatMap((row) =>
    range(z).map((lane) =>
      row.filter((b) => lane >= (b.absent ?? 0)).map((b) => b.column * z + ((lane + b.shift) % z)),
    ),
  );
  return matrixOfRows(columns * z, checks);
}

/** The matrix as circulants of size z, or undefined if it is not made of them. */
export function asCirculants(matrix: SparseMatrix, z: number): QuasiCyclic | undefined {
  if (matrix.n % z !== 0 || matrix.m % z !== 0) return undefined;
  const rows: Block[][] = [];
  for (let top = 0; top < matrix.m; top += z) {
    const blocks = Array.from(rowOf(matrix, top), (bit) => ({ column: Math.floor(bit / z), shift: bit % z }));
    for (let lane = 1; lane < z; lane++) {
      const row = rowOf(matrix, top + lane);
      const wanted = Int32Array.from(blocks, ({ column, shift }) => column * z + ((lane + shift) % z)).sort();
      if (row.length !== wanted.length || row.some((bit, i) => bit !== wanted[i])) return undefined;
    }
    rows.push(blocks);
  }
  return { z, columns: matrix.n / z, rows };
}

export function repeatsColumns({ rows }: Pick<QuasiCyclic, "rows">): boolean {
  return rows.some((row) => new Set(row.map(({ column }) => column)).size < row.length);
}

/**
 * The largest circulants that the matrix is made of. Only single ones count: then the checks of a block
 * row share no bit, and decoding them at once gives just what decoding them in turn would.
 */
export function findStructure(matrix: SparseMatrix): QuasiCyclic {
  for (const z of divisors(matrix.m).reverse()) {
    const found = asCirculants(matrix, z);
    if (found && !repeatsColumns(found)) return found;
  }
  throw new Error("every matrix is made of circulants of size 1");
}

/**
 * The same matrix in circulants of size `lanes`, which divides z. With d = z / lanes, every d-th row of a
 * block row makes a new block row, and likewise the columns: that keeps each block a circulant.
 */
export function narrow({ z, columns, rows }: QuasiCyclic, lanes: number): QuasiCyclic {
  const d = z / lanes;
  const part = (row: readonly Block[], phase: number): Block[] =>
    row.map(({ column, shift, absent = 0 }) => ({
      column: column * d + ((phase + shift) % d),
      shift: Math.floor((phase + shift) / d) % lanes,
      absent: Math.max(0, Math.ceil((absent - phase) / d)),
    }));
  return {
    z: lanes,
    columns: columns * d,
    rows: rows.flatMap((row) => range(d).map((phase) => part(row, phase))),
  };
}
