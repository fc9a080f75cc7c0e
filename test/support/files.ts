import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = join(__dirname, "..", "..");

/** A folder that holds the given files, and is removed when the test ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "bittrue-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const read = (...path: string[]) => readFileSync(join(...path), "utf8");

/** Rewrites a file, and refuses an edit that changes nothing: a test built on that would prove nothing. */
export function edit(path: string, change: (text: string) => string) {
  const before = read(path);
  const after = change(before);
  if (after === before) throw new Error(`the edit left ${path} as it was`);
  writeFileSync(path, after);
}

export const bits = (text: string) => Uint8Array.from(text, Number);
