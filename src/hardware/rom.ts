/** A table as an inline Verilog ROM with one named output for each column. */
import type { Files } from "../io/output";
import { bitsFor, sum } from "../math/integer";
import { hexDigits, packFields } from "./beats";
import { render } from "./render";

export type RomStyle = "auto" | "case" | "array";

/** Simulators search a `case` row by row, so longer tables become initialized arrays. */
const LONGEST_CASE = 2048;

export interface RomColumn<Row> {
  readonly name: string;
  readonly bits: number;
  readonly meaning: string;
  value(row: Row): number | boolean;
}

export interface Rom<Row> {
  /** The module is `<name>_<unit>`. */
  readonly unit: string;
  /** Comment lines that say what the table is. */
  readonly about: readonly string[];
  readonly columns: readonly RomColumn<Row>[];
  /** A gap reads as all zeros. */
  readonly rows: readonly (Row | undefined)[];
  readonly style: RomStyle;
  comment?(row: Row): string | undefined;
}

export function renderRom<Row>(rom: Rom<Row>, context: { name: string; title: string }): Files {
  const { unit, columns, rows, style } = rom;
  const width = sum(columns.map(({ bits }) => bits));
  const addressBits = bitsFor(rows.length - 1);
  const asCase = style === "case" || (style === "auto" && rows.length <= LONGEST_CASE);
  const entries = Array.from(rows, (row, address) => {
    const fields = columns.map(
      (column) => [row === undefined ? 0 : Number(column.value(row)), column.bits] as const,
    );
    // Packing also proves that every value fits its column.
    const word = `${width}'h${hexDigits(packFields(fields.toReversed()), width)}`;
    const spelled = fields.map(([value, bits]) =>
      `${bits}'d${value}`.padStart(`${bits}'d${2 ** bits - 1}`.length),
    );
    const comment = row === undefined ? undefined : rom.comment?.(row);
    return {
      address: asCase
        ? `${addressBits}'d${address}`.padStart(`${addressBits}'d${rows.length - 1}`.length)
        : address,
      word: asCase && row !== undefined ? `{${spelled.join(", ")}}` : asCase ? `${width}'d0` : word,
      comment: comment ? `  // ${comment}` : "",
    };
  });
  const longest = Math.max(...columns.map(({ name }) => name.length));
  const ports = columns.map(({ name, bits, meaning }, i) => ({
    range: (bits === 1 ? "" : `[${bits - 1}:0]`).padEnd(6),
    name: `${name}${i < columns.length - 1 ? "," : ""}`.padEnd(longest + 1),
    meaning,
  }));
  const names = columns.map(({ name }) => name).join(", ");
  const addressRange = `[${addressBits - 1}:0]`.padEnd(6);
  const view = { ...context, ...rom, asCase, width, depth: rows.length, addressRange, ports, names, entries };
  return { [`rtl/${context.name}_${unit}.v`]: render("common/rom.v", view) };
}
