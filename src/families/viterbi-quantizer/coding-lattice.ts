/** The coding lattice that the quantizer's lattice shapes. */
import { KeyError } from "../../errors";
import { lineError } from "../../io/frames";
import { NumberTable } from "../../io/table";
import { range } from "../../math/integer";
import type { FileReader } from "../family";
import { type Basis, NestedLattice } from "../nesting";
import { basisOf, type CodeLattice } from "./lattice";

const KEY = "code.codingLattice";

/** The integer lattice's code is made on demand. A file is read and checked at once. */
export function nestingOf(
  lattice: CodeLattice,
  path: string | undefined,
  read: FileReader,
): () => NestedLattice {
  const { dimensions, period } = lattice;
  let nested: NestedLattice | undefined;
  if (path !== undefined) {
    const { text, label } = read(path);
    nested = new NestedLattice(
      parseBasis(new NumberTable(text, label), dimensions),
      basisOf(lattice),
      period,
    );
    if (!nested.isNested()) {
      const remedy = "Give a code.scale that is a multiple of every denominator in the matrix's inverse";
      throw new KeyError(KEY, `this lattice does not hold the shaping lattice. ${remedy}`);
    }
  }
  const integers = (): Basis => range(dimensions).map((i) => [[i, 1]]);
  return () => {
    nested ??= new NestedLattice(integers(), basisOf(lattice), period);
    return nested;
  };
}

/** A row of the matrix a line, with the basis vectors as its columns. */
function parseBasis(table: NumberTable, dimensions: number): Basis {
  if (table.lines.length !== dimensions) {
    throw new KeyError(
      KEY,
      `the file has ${table.lines.length} rows. Give ${dimensions}, one for each dimension`,
    );
  }
  const basis = range(dimensions).map((): [number, number][] => []);
  table.lines.forEach((line, row) => {
    const values = table.integers(line);
    if (values.length !== dimensions) {
      throw lineError(table.label, line, `${values.length} values. Give ${dimensions} on each line.`);
    }
    if (values[row] <= 0 || values.some((value, column) => column > row && value !== 0)) {
      const remedy = "Give a lower-triangular matrix with a positive diagonal, its basis vectors in columns.";
      throw lineError(table.label, line, `this row must end at a positive value ${row + 1}. ${remedy}`);
    }
    values.forEach((value, column) => {
      if (value !== 0) basis[column].push([row, value]);
    });
  });
  return basis;
}
