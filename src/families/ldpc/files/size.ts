import type { NumberTable } from "../../../io/table";
import type { Line } from "../../../io/text";
import { MAX_COLUMNS, MAX_EDGES } from "../code/matrix";

/** Refuses a size before anything is allocated for it. */
export function checkSize(
  table: NumberTable,
  line: Line,
  rows: number,
  columns: number,
  edges: number = 0,
): void {
  if (Math.min(rows, columns) < 1 || Math.max(rows, columns) > MAX_COLUMNS) {
    throw table.error(
      line,
      `a matrix of ${rows} by ${columns}. Each side must be from 1 to ${MAX_COLUMNS}; check the sizes.`,
    );
  }
  if (edges > MAX_EDGES)
    throw table.error(line, `${edges} ones, over the limit of ${MAX_EDGES}. Use a sparser matrix.`);
}
