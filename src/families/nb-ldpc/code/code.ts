/** A coset code over a field: its matrix, and the way from payload bits to transmitted symbols. */
import type { Encoder } from "../../../channel/link";
import type { SymbolEncoder } from "../../../channel/symbol-link";
import { KeyError } from "../../../errors";
import { GaloisField } from "../../../math/galois";
import { bitsFor, largest } from "../../../math/integer";
import { packageJson } from "../../../package";
import type { FileReader } from "../../family";
import type { CodeSettings, OwnCodeSettings } from "../design";
import { CodeStream, distributionOf, sampleMatrix, uniformSource } from "./ensemble";
import { fieldOf, readMatrix } from "./files";
import { type FieldMatrix, MAX_DEGREE, rowsByColumn } from "./matrix";
import { Packing } from "./packing";
import { Solver } from "./solver";

interface BeidouTable {
  readonly q: number;
  readonly polynomial: number;
  readonly codes: readonly { n: number; columns: number[][]; values: number[][] }[];
}

function beidouMatrix(n: number): FieldMatrix {
  const { q, polynomial, codes } = packageJson<BeidouTable>("data", "nb-beidou.json");
  const { columns, values } = codes.filter((code) => code.n === n)[0];
  const rows = columns.map((row, i) => row.map((column, j) => ({ column, value: values[i][j] })));
  return { field: new GaloisField(q, polynomial), n, rows };
}

function ownMatrix(settings: OwnCodeSettings, read: FileReader): FieldMatrix {
  const { file, q, n, lambda, rho } = settings;
  const foreign =
    file === undefined
      ? (["values", "dialect", "rowsFirst"] as const)
      : (["q", "n", "lambda", "rho"] as const);
  const stray = foreign.find((key) => settings[key] !== undefined);
  if (stray)
    throw new KeyError(
      `code.${stray}`,
      file === undefined
        ? "it describes a file. Give code.file, or remove it"
        : "the file sets this. Remove it",
    );
  if (file !== undefined) {
    const { text, label } = read(file);
    return readMatrix(text, label, settings);
  }
  if (!q || !n || !lambda || !rho)
    throw new KeyError(
      "code",
      "give a file; or q, n, lambda and rho; or a standard, as in { standard: beidou, n: 88 }",
    );
  const degrees = { lambda: distributionOf(lambda, "code.lambda"), rho: distributionOf(rho, "code.rho") };
  return sampleMatrix({ field: fieldOf(q, settings.polynomial), n, ...degrees }, settings.seed);
}

function cosetOf({ coset, seed }: CodeSettings, { field, n }: FieldMatrix): Uint8Array {
  if (coset === "none") return new Uint8Array(n);
  const random = uniformSource(seed, CodeStream.coset);
  if (coset === "random") return Uint8Array.from({ length: n }, () => Math.floor(random() * field.q));
  if (coset.length === n && coset.every((symbol) => symbol < field.q)) return Uint8Array.from(coset);
  throw new KeyError("code.coset", `give ${n} symbols, each from 0 to ${field.q - 1}`);
}

export class NbCode implements Encoder, SymbolEncoder {
  readonly matrix: FieldMatrix;
  readonly field: GaloisField;
  readonly n: number;
  readonly coset: Uint8Array;
  /** The columns that carry the payload. */
  readonly payload: readonly number[];
  readonly payloadBits: number;
  readonly symbolBits: number;
  readonly codedBits: number;
  readonly maxRowDegree: number;
  readonly maxColumnDegree: number;
  readonly solver: Solver;
  readonly packing: Packing;

  constructor(settings: CodeSettings, read: FileReader) {
    const matrix = settings.standard === "beidou" ? beidouMatrix(settings.n) : ownMatrix(settings, read);
    const columnDegrees = rowsByColumn(matrix).map((rows) => rows.length);
    const short = matrix.rows.findIndex((row) => row.length < 2 || row.length > MAX_DEGREE);
    if (short >= 0)
      throw new KeyError(
        "code",
        `row ${short + 1} has ${matrix.rows[short].length} entries. Give every row 2 to ${MAX_DEGREE}`,
      );
    if (columnDegrees.includes(0))
      throw new KeyError("code", `column ${columnDegrees.indexOf(0) + 1} is in no check. Remove it`);
    this.matrix = matrix;
    this.field = matrix.field;
    this.n = matrix.n;
    this.coset = cosetOf(settings, matrix);
    this.solver = new Solver(matrix);
    this.payload = this.solver.payload;
    if (this.payload.length === 0)
      throw new KeyError("code", "the checks leave no symbol free. Give more columns than independent rows");
    this.packing = new Packing(this.field.q, this.payload.length);
    this.payloadBits = this.packing.bits;
    this.symbolBits = bitsFor(this.field.q - 1);
    this.codedBits = this.n * this.symbolBits;
    this.maxRowDegree = largest(matrix.rows.map((row) => row.length));
    this.maxColumnDegree = largest(columnDegrees);
  }

  /** Before the coset is added. */
  codeword(payload: Uint8Array): Uint8Array {
    return this.solver.codeword(this.packing.toSymbols(payload));
  }

  symbols(payload: Uint8Array): Uint8Array {
    return this.codeword(payload).map((symbol, i) => this.field.add(symbol, this.coset[i]));
  }

  /** Each transmitted symbol as a binary number, most significant bit first. */
  encode(payload: Uint8Array): Uint8Array {
    const { symbolBits: width } = this;
    const symbols = this.symbols(payload);
    return new Uint8Array(this.codedBits).map(
      (_, i) => (symbols[Math.floor(i / width)] >> (width - 1 - (i % width))) & 1,
    );
  }

  payloadOf(codeword: Uint8Array): Uint8Array {
    return this.packing.toBits(Uint8Array.from(this.payload, (column) => codeword[column]));
  }
}
