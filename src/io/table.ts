/** Tables of whole numbers, as editors, scripts and spreadsheets save them. */
import type { InputError } from "../errors";
import { lineError } from "./frames";
import { dataLines, excerpt, type Line } from "./text";

const NUMBER = /^[+-]?\d+(\.\d*)?(e[+-]?\d+)?$/i;

export class NumberTable {
  /** The lines of data. Comments, blank lines and title rows above the data are gone. */
  readonly lines: readonly Line[];

  constructor(
    text: string,
    readonly label: string,
  ) {
    const lines = dataLines(text);
    const first = lines.findIndex((line) => !this.isTitle(line));
    this.lines = first < 0 ? [] : lines.slice(first);
  }

  /** Split at commas, semicolons, tabs or spaces. An empty cell stays, unless it is padding at the end. */
  cells({ text }: Line): string[] {
    const bare = text.replace(/["[\]]/g, "").replace(/[\u2212\u2013]/g, "-");
    let end = bare.length;
    while (end > 0 && /[\s,;]/.test(bare[end - 1])) end--;
    const data = bare.slice(0, end).trim();
    // Beside semicolons, as in "1,0;0,0", a comma is a decimal mark.
    if (data.includes(";")) return data.replace(/,/g, ".").split(/\s*;\s*|\s+/);
    return data.split(/\s*,\s*|\s+/);
  }

  integer(cell: string, line: Line): number {
    if (NUMBER.test(cell) && Number.isSafeInteger(Number(cell))) return Number(cell) + 0;
    if (cell === "") throw this.error(line, "a cell is empty. Give every cell a number.");
    throw this.error(line, `${excerpt(cell)} is not a whole number. Correct it, or start a comment with #.`);
  }

  integers(line: Line): number[] {
    return this.cells(line).map((cell) => this.integer(cell, line));
  }

  error(line: Line, problem: string): InputError {
    return lineError(this.label, line, problem);
  }

  /** Mostly words. A row of data with a slip in it must be reported, not skipped. */
  private isTitle(line: Line): boolean {
    const cells = this.cells(line).filter((cell) => cell !== "");
    const words = cells.filter((cell) => /\p{L}/u.test(cell) && !NUMBER.test(cell) && !/^[01]{4}/.test(cell));
    return cells.length === 0 || words.length * 2 > cells.length;
  }
}
