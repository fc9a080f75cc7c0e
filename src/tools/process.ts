import { spawn } from "node:child_process";
import { accessSync, constants, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { MissingToolError } from "../errors";
import { onEarlyExit } from "./exit";

export interface Tool {
  readonly name: string;
  /** Programs that will do, best first. */
  readonly programs: readonly string[];
  readonly debianPackage: string;
}

export interface Finished {
  readonly ok: boolean;
  /** The end of standard output and standard error, as they came. */
  readonly output: string;
}

const KEPT_OUTPUT = 1_000_000;

export function findTool({ programs }: Tool): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const suffix = process.platform === "win32" ? ".exe" : "";
  const paths = programs.flatMap((program) => folders.map((folder) => resolve(folder, program + suffix)));
  return paths.find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function requireTool(tool: Tool): string {
  const path = findTool(tool);
  if (!path) throw new MissingToolError(tool.name, `sudo apt-get install ${tool.debianPackage}`);
  return path;
}

/** Runs a program with no shell between. */
export function execute(program: string, args: readonly string[], cwd: string): Promise<Finished> {
  return new Promise((done) => {
    const child = spawn(program, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
    let output = "";
    const keep = (chunk: Buffer): void => {
      output = (output + chunk.toString()).slice(-KEPT_OUTPUT);
    };
    child.stdout.on("data", keep);
    child.stderr.on("data", keep);
    child.on("error", (error) => done({ ok: false, output: error.message }));
    child.on("close", (status) => done({ ok: status === 0, output }));
  });
}

/** Lends a temporary folder, and removes it afterwards. */
export async function withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "bittrue-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  return onEarlyExit(remove, () => work(folder)).finally(remove);
}
