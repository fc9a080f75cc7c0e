import { InputError } from "../errors";
import { dataLines, excerpt, type Line } from "./text";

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

export function lineError(label: string, line: Pick<Line, "number">, problem: string): InputError {
  return new InputError(`${label}:${line.number}: ${problem}`);
}
