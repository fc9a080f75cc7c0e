import type { Command } from "commander";
import { type CheckOptions, check } from "../flows/check";
import { PROJECT_FILE } from "../flows/check/project";
import { withEngineFlags } from "./compare";
import { withProgress } from "./progress";
import { Exit, type JsonFlag, plainCommand, print } from "./shared";

export function checkCommand(program: Command): void {
  withEngineFlags(
    plainCommand(program, "check", "the CI gate: golden files, equivalence, clocks, loss and area"),
  )
    .argument("[project]", "the project file", PROJECT_FILE)
    .option("--update", "accept drift in the golden files")
    .option("--drift-only", "skip the gates that simulate or synthesize")
    .option("--junit <file>", "write JUnit XML")
    .option("--markdown <file>", "write a Markdown summary")
    .action(async (project: string, flags: JsonFlag & CheckOptions) => {
      const result = await withProgress((hooks) => check({ ...flags, ...hooks, project }));
      const { gates, drift, kept } = result;
      print(flags, result, () => [
        ...(flags.update ? drift.map(({ file, detail }) => `${file} ${detail.split("\n")[0]}`) : []),
        ...kept.map((file) => `Your version is kept as ${file}`),
        ...gates.map(
          ({ design, name, state, detail }) =>
            `${state === "passed" ? state : state.toUpperCase()}: ${design}, ${name}: ${detail}`,
        ),
      ]);
      if (!result.passed)
        process.exitCode = gates.some(({ state }) => state === "failed") ? Exit.failed : Exit.missingTool;
    });
}
