import { largest } from "../../../math/integer";

export const MAX_COLUMNS = 262_144;
export const MAX_EDGES = 2_000_000;

/** A binary parity-check matrix. Row r has its ones at `columns[rowStart[r]]` up to `rowStart[r + 1]`. */
export interface SparseMatrix {
  readonly n: number;
  readonly m: number;
  readonly rowStart: Int32Array;
  /** Rising within each row. */
  readonly columns: Int32Array;
}

export function matrixOfRows(n: number, rows: readonly ArrayLike<number>[]): SparseMatrix {
  const rowStart = new Int32Array(rows.length + 1);
  for (const [r, row] of rows.entries()) rowStart[r + 1] = rowStart[r] + row.length;
  const columns = new Int32Array(rowStart[rows.length]);
  for (const [r, row] of rows.entries()) columns.set(Int32Array.from(row).sort(), rowStart[r]);
  return { n, m: rows.length, rowStart, columns };
}

export function rowOf({ rowStart, columns }: SparseMatrix, row: number): Int32Array {
  return columns.subarray(rowStart[row], rowStart[row + 1]);
}

export function transpose(matrix: SparseMatrix): SparseMatrix {
  const rows = Array.from({ length: matrix.n }, (): number[] => []);
  for (let r = 0; r < matrix.m; r++) for (const column of rowOf(matrix, r)) rows[column].push(r);
  return matrixOfRows(matrix.m, rows);
}

export function maxRowDegree({ rowStart }: SparseMatrix): number {
  return largest(rowStart.subarray(1).map((end, row) => end - rowStart[row]));
}

export function maxColumnDegree({ n, columns }: SparseMatrix): number {
  const degrees = new Int32Array(n);
  for (const column of columns) degrees[column]++;
  return largest(degrees);
}
