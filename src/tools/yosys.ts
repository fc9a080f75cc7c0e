import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ToolError } from "../errors";
import { type Files, writeTogether } from "../io/output";
import { execute, findTool, type Tool, withScratch } from "./process";

export const YOSYS: Tool = { name: "Yosys", programs: ["yosys"], debianPackage: "yosys" };

/**
 * Runs a script on the files, and returns the named files that it writes. Uses the system's Yosys, or else
 * the slower WebAssembly build that comes with the package.
 */
export async function runYosys(
  script: readonly string[],
  files: Files,
  results: readonly string[],
): Promise<string[]> {
  const inputs = { ...files, "script.ys": `${script.join("\n")}\n` };
  const args = ["-q", "-s", "script.ys"];
  const program = findTool(YOSYS);
  if (!program) return runBundled(args, inputs, results);
  return withScratch(async (scratch) => {
    writeTogether(scratch, inputs);
    const { ok, output } = await execute(program, args, scratch);
    if (!ok) throw failure(output);
    return results.map((name) => readFileSync(join(scratch, name), "utf8"));
  });
}

async function runBundled(args: string[], inputs: Files, results: readonly string[]): Promise<string[]> {
  const bundled = await import("@yowasp/yosys");
  let output = "";
  const keep = (bytes: Uint8Array | null): void => {
    if (bytes) output += Buffer.from(bytes).toString();
  };
  try {
    const tree = await bundled.runYosys(args, inputs, { stdout: keep, stderr: keep, decodeASCII: false });
    return results.map((name) => Buffer.from(tree?.[name] as Uint8Array).toString());
  } catch (error) {
    throw failure(output || String(error));
  }
}

function failure(output: string): ToolError {
  return new ToolError(`Yosys failed:\n${output.trim().split("\n").slice(-10).join("\n")}`);
}
