/** Files that list entries one a line: MatrixMarket, and 3GPP's table of shifts. */
import type { NumberTable } from "../../../io/table";
import { largest, range } from "../../../math/integer";
import { matrixOfRows, type SparseMatrix } from "../code/matrix";
import { liftEntries } from "../code/nr";
import type { QuasiCyclic } from "../code/quasi-cyclic";
import { checkSize } from "./size";

export const LIFTING_SETS = 8;

export function readMatrixMarket(table: NumberTable, banner: string): SparseMatrix {
  const [header, ...body] = table.lines;
  if (/array|complex|symmetric|hermitian/i.test(banner)) {
    throw table.error(
      { number: 1, text: banner },
      'only "coordinate" and "general" MatrixMarket is read. Save it so.',
    );
  }
  const [m, n = 0, count] = table.integers(header);
  checkSize(table, header, m, n, count);
  if (body.length !== count) {
    throw table.error(
      header,
      `${count ?? "no"} entries are announced, but ${body.length} follow. Is the file cut short?`,
    );
  }
  const rows = range(m).map(() => new Set<number>());
  for (const line of body) {
    const [row, column, value = 1, ...rest] = table.integers(line);
    if (rest.length > 0 || !(row >= 1 && row <= m && column >= 1 && column <= n)) {
      throw table.error(
        line,
        `expected a row from 1 to ${m}, a column from 1 to ${n} and a value. Correct it.`,
      );
    }
    if (value !== 0 && value !== 1)
      throw table.error(line, `${value} is not a bit. Family ldpc takes binary matrices.`);
    if (rows[row - 1].has(column - 1))
      throw table.error(line, `entry ${row} ${column} is repeated. Keep one.`);
    if (value === 1) rows[row - 1].add(column - 1);
  }
  return matrixOfRows(
    n,
    rows.map((row) => [...row]),
  );
}

/** Row (on its first entry at least), column, then a shift for each lifting set. */
export function read3gppTable(table: NumberTable, z: number): QuasiCyclic {
  const entries: number[][] = [];
  const seen = new Set<string>();
  for (const line of table.lines) {
    const cells = table.cells(line);
    const values = cells
      .slice(cells.findIndex((cell) => cell !== ""))
      .map((cell) => table.integer(cell, line));
    // The header's second line numbers the sets.
    if (entries.length === 0 && values.length === LIFTING_SETS) continue;
    if (values.length === LIFTING_SETS + 1 && entries.length > 0)
      values.unshift(entries[entries.length - 1][0]);
    if (values.length !== LIFTING_SETS + 2 || values.some((value) => value < 0)) {
      throw table.error(
        line,
        `expected a row, a column and ${LIFTING_SETS} shifts, none negative. Correct it.`,
      );
    }
    const [row, column] = values;
    if (seen.has(`${row} ${column}`))
      throw table.error(line, `block ${row}, ${column} is repeated. Is a row index missing?`);
    seen.add(`${row} ${column}`);
    entries.push(values);
  }
  const extent = (axis: number): number =>
    (entries.length ? largest(entries.map((entry) => entry[axis])) + 1 : 0) * z;
  checkSize(table, table.lines[0], extent(0), extent(1), entries.length * z);
  return liftEntries(entries, z);
}
