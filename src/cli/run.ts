import { join } from "node:path";
import type { Command } from "commander";
import { type RunOptions, runWithDetails } from "../flows/run";
import { withCompareFlags } from "./compare";
import { withProgress } from "./progress";
import { type DesignFlags, designCommand, designFrom, Exit, print } from "./shared";

type Flags = DesignFlags & RunOptions & { readonly out?: string; readonly skipMissingTools?: boolean };

export function runCommand(program: Command): void {
  withCompareFlags(
    designCommand(program, "run", "the main job: vectors, emit, verify, compare and an HTML report"),
  )
    .option("-o, --out <dir>", "the folder to write; default: out/NAME")
    .option("--simulator <name>", "verilator or icarus; default: the first installed")
    .option("--skip-missing-tools", "exit with 0, not 3, if a check was skipped for want of a simulator")
    .option("--force", "overwrite edited files")
    .action(async (source: string, flags: Flags) => {
      const design = designFrom(source, flags);
      const folder = flags.out ?? join("out", design.name);
      const onStep = (step: string): void => void process.stderr.write(`${step}\n`);
      const { result, measured, verdicts } = await withProgress((hooks) =>
        runWithDetails(design, folder, { ...flags, ...hooks, onStep }),
      );
      const checks = verdicts.map(({ text }) => text);
      print(flags, result, () => [
        ...measured.tables,
        ...measured.summary,
        ...checks,
        `Report: ${result.report}`,
      ]);
      if (result.verifications.some(({ passed }) => !passed)) process.exitCode = Exit.failed;
      else if (result.skipped.length > 0 && !flags.skipMissingTools) {
        process.stderr.write(`error: ${result.skipped[0]}\n`);
        process.exitCode = Exit.missingTool;
      }
    });
}
