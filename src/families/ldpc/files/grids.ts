/** Files laid out like the matrix itself: dense 0/1, base matrices of shifts, and .qc. */
import type { NumberTable } from "../../../io/table";
import type { Line } from "../../../io/text";
import { mod, sum } from "../../../math/integer";
import { matrixOfRows, type SparseMatrix } from "../code/matrix";
import { fromShifts, type QuasiCyclic } from "../code/quasi-cyclic";
import type { FileSettings } from "../design";
import { checkSize } from "./size";

type ShiftSettings = Pick<FileSettings, "shifts" | "wrapShifts">;

/** A row's cells. Bits may also be written with nothing between them. */
export function gridCells(table: NumberTable, line: Line): string[] {
  const cells = table.cells(line);
  return cells.length === 1 && /^[01]+$/.test(cells[0]) ? [...cells[0]] : cells;
}

function rowCells(table: NumberTable, line: Line, width: number): string[] {
  const cells = gridCells(table, line);
  if (cells.length === width) return cells;
  throw table.error(
    line,
    `${cells.length} entries, where ${width} are expected. Put one whole row on each line.`,
  );
}

function bitOf(table: NumberTable, cell: string, line: Line): number {
  const value = table.integer(cell, line);
  if (value === 0 || value === 1) return value;
  throw table.error(line, `${value} is not a bit. Write 0 or 1.`);
}

export function readDense(table: NumberTable): SparseMatrix {
  const width = gridCells(table, table.lines[0]).length;
  let edges = 0;
  const rows = table.lines.map((line) => {
    const ones: number[] = [];
    rowCells(table, line, width).forEach((cell, column) => {
      if (cell !== "0" && bitOf(table, cell, line)) ones.push(column);
    });
    edges += ones.length;
    checkSize(table, line, table.lines.length, width, edges);
    return ones;
  });
  return matrixOfRows(width, rows);
}

/** Any negative number, or a dash, is a zero block. "3+17" is a sum of circulants. */
function shiftsOf(
  table: NumberTable,
  cell: string,
  line: Line,
  z: number,
  settings: ShiftSettings,
): number[] {
  if (cell === "-") return [];
  const entries = cell.split(/(?<=\d)[+&]/).map((part) => table.integer(part, line));
  const shifts = entries
    .filter((entry) => entry >= 0)
    .map((entry) => {
      if (entry < z || settings.wrapShifts) return mod(settings.shifts === "left" ? -entry : entry, z);
      throw table.error(
        line,
        `shift ${entry} is not below z, ${z}. Correct z, or set code.wrapShifts to take it modulo z.`,
      );
    });
  if (new Set(shifts).size < shifts.length)
    throw table.error(line, `${cell} repeats a shift, which cancels it. Remove both.`);
  return shifts;
}

export function readBase(
  table: NumberTable,
  z: number,
  settings: ShiftSettings,
  lines: readonly Line[] = table.lines,
  width: number = gridCells(table, lines[0]).length,
): QuasiCyclic {
  checkSize(table, table.lines[0], lines.length * z, width * z);
  let edges = 0;
  const shifts = lines.map((line) => {
    const row = rowCells(table, line, width).map((cell) => shiftsOf(table, cell, line, z, settings));
    edges += z * sum(row.map((cell) => cell.length));
    checkSize(table, line, lines.length * z, width * z, edges);
    return row;
  });
  return fromShifts(shifts, z);
}

/** "columns rows z", the base matrix, and perhaps a last line with 0 under each block column that is not sent. */
export function readQc(
  table: NumberTable,
  settings: ShiftSettings,
): { structure: QuasiCyclic; mask?: number[] } {
  const [header, ...body] = table.lines;
  const sizes = table.integers(header);
  if (sizes.length !== 3 || Math.min(...sizes) < 1)
    throw table.error(header, 'a .qc file starts with "columns rows z".');
  const [width, rows, z] = sizes;
  checkSize(table, header, rows * z, width * z);
  if (body.length !== rows && body.length !== rows + 1) {
    throw table.error(
      header,
      `${rows} block rows are announced, but ${body.length} lines follow. Correct one of them.`,
    );
  }
  const structure = readBase(table, z, settings, body.slice(0, rows), width);
  const last = body.at(rows);
  return { structure, mask: last && rowCells(table, last, width).map((cell) => bitOf(table, cell, last)) };
}
