import type { Command } from "commander";
import { type CheckResult, check } from "../flows/check";
import { PROJECT_FILE } from "../flows/project";
import { Exit, type JsonFlag, plainCommand, print } from "./shared";

export function checkCommand(program: Command): void {
  plainCommand(program, "check", "the CI gate: fail if committed vectors or hardware have drifted")
    .argument("[project]", "the project file", PROJECT_FILE)
    .option("--update", "accept the drift")
    .action(async (project: string, flags: JsonFlag & { update?: boolean }) => {
      const result = await check({ project, update: flags.update });
      print(flags, result, () => [
        ...result.drift.map(({ file, detail }) => `${file} ${detail}`),
        ...result.kept.map((file) => `Your version is kept as ${file}`),
        conclusion(result),
      ]);
      if (!result.passed) process.exitCode = Exit.failed;
    });
}

function conclusion({ passed, drift, files, designs }: CheckResult): string {
  if (drift.length === 0) return `No drift in the ${files} files of ${designs.join(", ")}.`;
  if (passed) return `Updated ${drift.length} of ${files} files.`;
  return `FAILED: drift in ${drift.length} of ${files} files. If it is intended, run "bittrue check --update".`;
}
