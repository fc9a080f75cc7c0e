import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./files";

interface Options {
  cwd?: string;
  input?: string | Uint8Array;
  env?: Record<string, string>;
}

/** Runs the built command, as a user would. */
export function bittrue(args: string[], { cwd, input = "", env }: Options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, "bin", "bittrue.js"), ...args], {
    cwd,
    input,
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
