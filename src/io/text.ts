import { readFileSync, statSync } from "node:fs";
import { InputError } from "../errors";

export const MEBIBYTE = 2 ** 20;

export function readBytes(path: string, limit: number): Buffer {
  try {
    checkSize(statSync(path).size, limit, path);
    return readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${path}: ${fileProblem(error)}`);
  }
}

/** Reads a user's text file, whatever its encoding and line endings. */
export function readText(path: string, limit: number): string {
  return decodeText(readBytes(path, limit), path);
}

export function checkSize(size: number, limit: number, label: string): void {
  if (size > limit) {
    throw new InputError(`${label}: larger than the limit of ${limit / MEBIBYTE} MiB. Is it the right file?`);
  }
}

/** Why the file system refused, with what to do about it. */
export function fileProblem(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "ENOENT") return "no such file. Check the path.";
  if (code === "EISDIR") return "this is a folder. Give a file.";
  if (code === "ENOTDIR" || code === "EEXIST")
    return "a file is in the way of a folder. Choose another path.";
  if (code === "EACCES" || code === "EPERM" || code === "EROFS")
    return "permission denied. Check its access.";
  return message;
}

/** Text with "\n" line endings and no byte-order mark. */
export function decodeText(
  bytes: Uint8Array,
  label: string,
  remedy: string = "Save it as UTF-8 or UTF-16 text.",
): string {
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // Our formats give meaning to ASCII alone, so the exact code page matters to comments only.
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  if (text.includes("\0")) throw new InputError(`${label}: not a text file. ${remedy}`);
  return text.replace(/\r+\n|\r/g, "\n").replace(/\u00a0/g, " ");
}

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a mark, UTF-16 shows as a zero byte beside the first ASCII character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

export interface Line {
  /** Counted from 1, as an editor does. */
  readonly number: number;
  readonly text: string;
}

// A spreadsheet's error value is no comment: dropping the rest of its row would change the data unseen.
const COMMENT = /(#(?!N\/A|NAME\?|[A-Z][A-Z/0]+!)|%|\/\/).*/;

/** The lines that hold data: blank ones, empty spreadsheet rows and comments (#, %, //) are dropped. */
export function dataLines(text: string): Line[] {
  const lines: Line[] = [];
  text.split("\n").forEach((raw, index) => {
    const data = raw.replace(COMMENT, "");
    if (/[^\s,;"]/.test(data)) lines.push({ number: index + 1, text: data });
  });
  return lines;
}

/** A piece of the user's text, short and printable enough for an error message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 30 ? `${text.slice(0, 30)}...` : text);
}
