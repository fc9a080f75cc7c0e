import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { z } from "zod";
import { InputError } from "../errors";
import { fileProblem } from "./text";

/** Generated text, by path within an output folder. Paths use "/". */
export type Files = Record<string, string>;

/** Records what was generated in a folder, so that a user's edit can be told from our own stale output. */
export const LEDGER = ".bittrue-files.json";

const ledgerSchema = z.object({
  version: z.literal(1),
  groups: z.record(z.string(), z.record(z.string(), z.string())),
});

type Ledger = z.infer<typeof ledgerSchema>;

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** One command's output in one folder. Several groups, such as vectors and RTL, can share a folder. */
export class Output {
  constructor(
    readonly folder: string,
    private readonly group: string,
    readonly files: Files,
  ) {}

  /** Files that writing would replace although they are not as we last wrote them. */
  edited(): string[] {
    const known = Object.values(this.ledger().groups);
    return Object.keys(this.files).filter((path) => {
      const hash = this.hashOnDisk(path);
      return hash !== undefined && hash !== sha256(this.files[path]) && !known.some((g) => g[path] === hash);
    });
  }

  /** Throws unless writing is safe. */
  guard(force: boolean = false): void {
    const edited = this.edited();
    if (force || edited.length === 0) return;
    const others = edited.length > 1 ? ` (and ${edited.length - 1} more)` : "";
    throw new InputError(
      `${join(this.folder, edited[0])}${others} was edited, or is not bittrue's. Nothing was written. ` +
        "Choose another folder, or pass --force to overwrite.",
    );
  }

  /** Writes every file or none, and removes this group's earlier files that are unedited and now stale. */
  write(force: boolean = false): string[] {
    this.guard(force);
    const ledger = this.ledger();
    const stale = Object.entries(ledger.groups[this.group] ?? {}).filter(
      ([path, hash]) => !(path in this.files) && isInside(path) && this.hashOnDisk(path) === hash,
    );
    const paths = Object.keys(this.files).sort();
    ledger.groups[this.group] = Object.fromEntries(paths.map((path) => [path, sha256(this.files[path])]));
    writeTogether(this.folder, { ...this.files, [LEDGER]: jsonText(ledger) });
    for (const [path] of stale) rmSync(join(this.folder, path));
    return paths;
  }

  /** A lost or damaged ledger vouches for nothing, so every differing file then counts as edited. */
  private ledger(): Ledger {
    try {
      return ledgerSchema.parse(JSON.parse(readFileSync(join(this.folder, LEDGER), "utf8")));
    } catch {
      return { version: 1, groups: {} };
    }
  }

  private hashOnDisk(path: string): string | undefined {
    const full = join(this.folder, path);
    try {
      // Git may check text out with either line ending, which is no edit.
      return existsSync(full) ? sha256(readFileSync(full, "utf8").replace(/\r\n/g, "\n")) : undefined;
    } catch (error) {
      throw new InputError(`${full}: ${fileProblem(error)}`);
    }
  }
}

function isInside(path: string): boolean {
  return !path.split(/[\\/]/).includes("..");
}

/** Stages all content first, so that a full disk or a bad path leaves the old files untouched. */
export function writeTogether(folder: string, files: Files): void {
  let staging: string | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    const stage = mkdtempSync(join(folder, ".bittrue-staging-"));
    staging = stage;
    const paths = Object.keys(files);
    for (const [index, path] of paths.entries()) writeFileSync(join(stage, String(index)), files[path]);
    for (const path of paths) mkdirSync(dirname(join(folder, path)), { recursive: true });
    for (const [index, path] of paths.entries()) renameSync(join(stage, String(index)), join(folder, path));
  } catch (error) {
    throw new InputError(`cannot write to ${folder}: ${fileProblem(error)}`);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}

/** Writes one file so that it appears whole or not at all. */
export function writeWhole(path: string, text: string): void {
  writeTogether(dirname(path), { [basename(path)]: text });
}

/** Copies a large file so that it appears whole or not at all. */
export function copyWhole(from: string, to: string): void {
  const partial = `${to}.${process.pid}.part`;
  try {
    mkdirSync(dirname(to), { recursive: true });
    copyFileSync(from, partial);
    renameSync(partial, to);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw new InputError(`cannot write ${to}: ${fileProblem(error)}`);
  }
}
