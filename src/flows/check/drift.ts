/** Committed vectors and hardware must be what the designs generate now. */
import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { LEDGER, type Output } from "../../io/output";
import { isFile } from "../design";

const KEPT = ".edited";

export interface Drift {
  readonly design: string;
  readonly file: string;
  readonly kind: "missing" | "changed" | "extra";
  readonly detail: string;
}

function extraFiles({ folder, files }: Output): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => path.replace(/\\/g, "/"))
    .filter((path) => !Object.hasOwn(files, path) && path !== LEDGER && !path.endsWith(KEPT))
    .filter((path) => isFile(join(folder, path)))
    .sort();
}

export function driftOf(output: Output): Omit<Drift, "design">[] {
  const edited = output.edited();
  const drift: Omit<Drift, "design">[] = [];
  for (const [path, fresh] of Object.entries(output.files)) {
    const file = join(output.folder, path);
    if (!existsSync(file)) {
      drift.push({ file, kind: "missing", detail: "is generated, but not in the folder" });
      continue;
    }
    // Git may check text out with either line ending.
    const stored = readFileSync(file, "utf8").replace(/\r\n/g, "\n");
    if (stored === fresh) continue;
    const cause = edited.includes(path) ? "was edited" : "is out of date";
    drift.push({ file, kind: "changed", detail: `${cause}; ${difference(stored, fresh)}` });
  }
  for (const path of extraFiles(output)) {
    drift.push({
      file: join(output.folder, path),
      kind: "extra",
      detail: "is in the folder, but not generated",
    });
  }
  return drift;
}

function difference(stored: string, fresh: string): string {
  const [before, after] = [stored.split("\n"), fresh.split("\n")];
  const at = before.findIndex((line, i) => line !== after[i]);
  const line = at < 0 ? before.length : at;
  const [was, now] = [before[line] ?? "", after[line] ?? ""];
  let column = 0;
  while (column < was.length && was[column] === now[column]) column++;
  const start = Math.max(0, column - 50);
  const near = (text: string): string => `${start > 0 ? "..." : ""}${text.slice(start, start + 90)}`;
  const size = before.length === after.length ? "" : ` (${before.length - 1} lines, now ${after.length - 1})`;
  return `first at line ${line + 1}, column ${column + 1}${size}\n    stored:    ${near(was)}\n    generated: ${near(now)}`;
}

/** Writes the new files. What the user edited or added is moved aside, never overwritten. */
export function accept(output: Output): string[] {
  const moveAside = (path: string): string => {
    const from = join(output.folder, path);
    let to = from + KEPT;
    for (let copy = 2; existsSync(to); copy++) to = `${from}.${copy}${KEPT}`;
    renameSync(from, to);
    return to;
  };
  const kept = output.edited().map(moveAside);
  output.write();
  return [...kept, ...extraFiles(output).map(moveAside)];
}
