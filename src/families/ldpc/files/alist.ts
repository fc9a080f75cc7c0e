/** MacKay's alist: sizes, largest degrees, all degrees, then the entries by column and again by row. */
import type { NumberTable } from "../../../io/table";
import type { Line } from "../../../io/text";
import { range, sum } from "../../../math/integer";
import { matrixOfRows, rowOf, type SparseMatrix, transpose } from "../code/matrix";
import { checkSize } from "./size";

interface Entry {
  readonly value: number;
  readonly line: Line;
}

/** Numbers are taken in order, whatever the line breaks: tools differ in how they wrap and pad. */
function* entriesOf(table: NumberTable): Generator<Entry, undefined> {
  for (const line of table.lines) for (const value of table.integers(line)) yield { value, line };
  return undefined;
}

/** Returns the matrix that has a row for each list of the file's first half: H transposed, as a rule. */
export function readAlist(table: NumberTable): SparseMatrix {
  const entries = entriesOf(table);
  const next = (): Entry => {
    const entry = entries.next().value;
    if (entry) return entry;
    throw table.error(
      table.lines[table.lines.length - 1],
      "the alist ends early. Is it cut short, or counted from 0?",
    );
  };
  const sizes = [next().value, next().value];
  checkSize(table, table.lines[0], sizes[1], sizes[0]);
  const largest = [next().value, next().value];
  const degrees = sizes.map((size, half) =>
    range(size).map(() => {
      const { value, line } = next();
      if (value >= 0 && value <= largest[half]) return value;
      throw table.error(
        line,
        `a degree of ${value}, but the largest is given as ${largest[half]}. Correct one of them.`,
      );
    }),
  );
  checkSize(table, table.lines[0], sizes[1], sizes[0], Math.max(...degrees.map(sum)));

  const lines: Line[][] = [[], []];
  const [first, second] = degrees.map((ofHalf, half) => {
    const limit = sizes[1 - half];
    const lists = ofHalf.map((degree, index) => {
      const list = new Set<number>();
      while (list.size < degree) {
        const { value, line } = next();
        // A zero is padding.
        if (value === 0) continue;
        if (value < 0 || value > limit)
          throw table.error(line, `index ${value} is outside 1 to ${limit}. Correct it.`);
        if (list.has(value - 1))
          throw table.error(line, `index ${value} is repeated. Check this list and its degree.`);
        list.add(value - 1);
        lines[half][index] ??= line;
      }
      return [...list];
    });
    return matrixOfRows(limit, lists);
  });
  for (const { value, line } of entries) {
    if (value !== 0)
      throw table.error(line, "more entries than the degrees announce. Correct them, or remove the rest.");
  }

  const wanted = transpose(first);
  for (let index = 0; index < second.m; index++) {
    const [given, implied] = [second, wanted].map((matrix) =>
      rowOf(matrix, index)
        .map((i) => i + 1)
        .join(" "),
    );
    if (given === implied) continue;
    const problem = `list ${index + 1} of the second half is "${given}", but the first half implies "${implied}"`;
    throw table.error(lines[1][index] ?? table.lines[0], `${problem}. Correct one of them.`);
  }
  return first;
}
