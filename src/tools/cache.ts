import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { sha256 } from "../io/output";

/** Where a build product lives, named by everything that it depends on. The folder may not exist yet. */
export function cachePath(kind: string, inputs: readonly string[]): string {
  const root =
    process.env.BITTRUE_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "bittrue");
  return join(root, kind, sha256(JSON.stringify(inputs)).slice(0, 32));
}

/**
 * Copies files into the cache. An entry appears whole, by one rename, so concurrent runs see all of it or
 * none. A cache that cannot be written only costs time, so that is no error.
 */
export function store(entry: string, from: string, files: readonly string[]): void {
  if (existsSync(entry)) return;
  let staging: string | undefined;
  try {
    mkdirSync(dirname(entry), { recursive: true });
    staging = mkdtempSync(`${entry}-`);
    for (const file of files) cpSync(join(from, file), join(staging, file));
    renameSync(staging, entry);
  } catch {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}
