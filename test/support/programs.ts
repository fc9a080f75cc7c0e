import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { scratch } from "./files";

const OPTIONS = { encoding: "utf8", maxBuffer: 2 ** 28, stdio: "pipe" } as const;

/** Builds main.cpp among the files, runs it, and returns what it prints. */
export function runCpp(files: Record<string, string>, flags: string[] = []) {
  const cwd = scratch(files);
  execFileSync("g++", ["-std=c++17", "-o", "main", "main.cpp", ...flags], { ...OPTIONS, cwd });
  return execFileSync(join(cwd, "main"), { ...OPTIONS, env: { SC_COPYRIGHT_MESSAGE: "DISABLE" } });
}

/** Runs Verilog files under Icarus, and returns what they print. */
export function runVerilog(files: Record<string, string>, plusargs: string[] = []) {
  const cwd = scratch(files);
  const sources = Object.keys(files).filter((path) => path.endsWith(".v"));
  execFileSync("iverilog", ["-g2005", "-o", "main.vvp", ...sources], { ...OPTIONS, cwd });
  return execFileSync("vvp", ["-n", "main.vvp", ...plusargs], { ...OPTIONS, cwd });
}
