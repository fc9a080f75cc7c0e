import type { Command } from "commander";
import { runTask } from "../flows/cluster";
import type { EngineOptions } from "../flows/engine";
import { withEngineFlags } from "./compare";
import { withProgress } from "./progress";

/** What `compare --slurm` runs on each node. It is not for users, so the help leaves it out. */
export function taskCommand(program: Command): void {
  withEngineFlags(program.command("task <folder> <index>", { hidden: true })).action(
    (folder: string, index: string, flags: EngineOptions) =>
      withProgress((hooks) => runTask(folder, Number(index), { ...flags, ...hooks })),
  );
}
