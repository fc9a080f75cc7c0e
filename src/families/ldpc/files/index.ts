/** A user's matrix file. Its dialect is told from its content, not from its name. */
import { InputError, KeyError } from "../../../errors";
import { NumberTable } from "../../../io/table";
import { range } from "../../../math/integer";
import type { FileReader } from "../../family";
import { type SparseMatrix, transpose } from "../code/matrix";
import { asCirculants, findStructure } from "../code/quasi-cyclic";
import { type CodeSource, sourceOf } from "../code/source";
import { type FileSettings, MATRIX_DIALECTS } from "../design";
import { readAlist } from "./alist";
import { gridCells, readBase, readDense, readQc } from "./grids";
import { LIFTING_SETS, read3gppTable, readMatrixMarket } from "./lists";

type Dialect = (typeof MATRIX_DIALECTS)[number];

const TITLE = "LDPC";

export function fileSource(settings: FileSettings, read: FileReader): CodeSource {
  const { text, label } = read(settings.file);
  const table = new NumberTable(text, label);
  if (table.lines.length === 0) {
    throw new InputError(`${label}: holds no matrix. The dialects read are ${MATRIX_DIALECTS.join(", ")}.`);
  }
  const banner = /^[ \t"]*%%MatrixMarket.*/im.exec(text)?.[0];
  const needZ = (): number => {
    if (settings.z !== undefined) return settings.z;
    throw new KeyError(
      "code.z",
      `missing. ${label} holds shifts, but not the size of its circulants. Give it`,
    );
  };

  switch (settings.dialect ?? (banner ? "matrixmarket" : dialectOf(table))) {
    case "alist":
      return alistSource(table, settings);
    case "dense":
      return structured(
        readDense(table),
        settings,
        ". If its 0s and 1s are shifts, set code.dialect to base",
      );
    case "matrixmarket":
      return structured(readMatrixMarket(table, banner ?? ""), settings);
    case "base":
      return sourceOf(TITLE, readBase(table, needZ(), settings));
    case "3gpp":
      return sourceOf(TITLE, read3gppTable(table, needZ()));
    case "qc": {
      const { structure, mask } = readQc(table, settings);
      const { z, columns } = structure;
      if ((settings.z ?? z) !== z)
        throw new KeyError("code.z", `${label} says that z is ${z}. Remove this key`);
      return {
        ...sourceOf(TITLE, structure),
        sent: mask && range(columns * z).filter((i) => mask[Math.floor(i / z)]),
      };
    }
  }
}

function dialectOf(table: NumberTable): Dialect {
  const [first, second = [], third = []] = table.lines.slice(0, 3).map((line) => gridCells(table, line));
  const filled = (cells: string[]): number => cells.filter((cell) => cell !== "").length;
  const isBit = (cell: string): boolean => cell === "0" || Number(cell) === 0 || Number(cell) === 1;
  if (first.length === 2 && !first.every(isBit) && third.length !== 2) return "alist";
  // A table leaves the row's index out after its first entry, and may number its sets in a header line.
  const setsLine = filled(first) === LIFTING_SETS && filled(second) === LIFTING_SETS + 2;
  if (setsLine || (first.length === LIFTING_SETS + 2 && filled(second) === LIFTING_SETS + 1)) return "3gpp";
  if (first.length === 3 && second.length > 0) {
    const [n, m, q] = first.map(Number);
    const fits = second.length === n && [m, m + 1].includes(table.lines.length - 1);
    const degreesFollow = second.length === 2 || (second.length === n && third.length === m);
    if (!fits && degreesFollow && Number.isInteger(Math.log2(q))) {
      throw table.error(
        table.lines[0],
        `this is a matrix over GF(${q}). Family ldpc takes binary matrices only.`,
      );
    }
    if (fits || second.length !== 3) return "qc";
  }
  return table.lines.every((line) => gridCells(table, line).every(isBit)) ? "dense" : "base";
}

function alistSource(table: NumberTable, settings: FileSettings): CodeSource {
  const lists = readAlist(table);
  const rowsFirst = settings.rowsFirst ?? lists.m < lists.n;
  const guess =
    `The alist's first size is the smaller, so it is read rows first, as ${lists.m} checks on ${lists.n} bits. ` +
    "Set code.rowsFirst to true to confirm that, or to false.";
  const warnings = rowsFirst && settings.rowsFirst === undefined ? [guess] : [];
  return { ...structured(rowsFirst ? lists : transpose(lists), settings), warnings };
}

function structured(matrix: SparseMatrix, { z }: FileSettings, hint: string = ""): CodeSource {
  const structure = z === undefined ? findStructure(matrix) : asCirculants(matrix, z);
  if (!structure)
    throw new KeyError("code.z", `the matrix is not made of circulants of size ${z}. Remove this key${hint}`);
  return { title: TITLE, matrix, structure };
}
