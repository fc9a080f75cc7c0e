import { InputError } from "../errors";
import { dataLines, excerpt, type Line } from "./text";

const REAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;

/** One frame of `length` bits a line, with or without separators. */
export function parseBitFrames(text: string, length: number, label: string): Uint8Array[] {
  return dataLines(text).map((line) => {
    const digits = line.text.replace(/[\s,;"]/g, "");
    const stray = /[^01]/.exec(digits);
    if (stray) throw lineError(label, line, `${excerpt(stray[0])} is not a bit. Write 0 and 1 only.`);
    if (digits.length !== length) {
      throw lineError(
        label,
        line,
        `${digits.length} bits, but a frame has ${length}. Put one frame on a line.`,
      );
    }
    return Uint8Array.from(digits, Number);
  });
}

/** One frame of real numbers a line. A frame may have any of the given lengths. */
export function parseRealFrames(text: string, lengths: readonly number[], label: string): Float64Array[] {
  return dataLines(text).map((line) => {
    const cells = realCells(line.text, lengths);
    const frame = Float64Array.from(cells, (cell, index) => {
      if (REAL.test(cell)) return Number(cell);
      if (INFINITE.test(cell)) return cell.startsWith("-") ? -Infinity : Infinity;
      const problem = `value ${index + 1} is ${excerpt(cell)}, not a number. Start a title or comment with #.`;
      throw lineError(
        label,
        line,
        cell === "" ? `value ${index + 1} is empty. Write 0 for an erasure.` : problem,
      );
    });
    if (!lengths.includes(frame.length)) {
      const wanted = lengths.join(" or ");
      throw lineError(
        label,
        line,
        `${frame.length} values, but a frame has ${wanted}. Put one frame on a line.`,
      );
    }
    return frame;
  });
}

function realCells(raw: string, lengths: readonly number[]): string[] {
  const text = raw
    .replace(/["[\]]/g, "")
    .replace(/\u2212/g, "-")
    .replace(/[\s,;]+$/, "")
    .trim();
  // A comma between digits is a decimal mark only if something else separates a whole frame's values.
  const apart = text.split(/\s*;\s*|\s+/);
  if (!text.includes(".") && lengths.includes(apart.length) && apart.every((cell) => !/^,|,$/.test(cell))) {
    return apart.map((cell) => cell.replace(",", "."));
  }
  return text.split(/\s*[,;]\s*|\s+/);
}

export function lineError(label: string, line: Pick<Line, "number">, problem: string): InputError {
  return new InputError(`${label}:${line.number}: ${problem}`);
}
