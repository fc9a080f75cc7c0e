import type { Command } from "commander";
import { guardReport } from "../flows/report";
import { type MergeOptions, mergeWithDetails } from "../flows/shards";
import { type ResultFlags, showResult, withEngineFlags, withResultFlags } from "./compare";
import { withProgress } from "./progress";
import { plainCommand } from "./shared";

export function mergeCommand(program: Command): void {
  withResultFlags(withEngineFlags(plainCommand(program, "merge", "join the shards of a comparison")))
    .argument("<shards...>", "shard files, or folders of them")
    .action(async (paths: string[], flags: ResultFlags & MergeOptions) => {
      if (flags.out) guardReport(flags.out, flags.force);
      const { design, measured } = await withProgress((hooks) =>
        mergeWithDetails(paths, { ...flags, ...hooks }),
      );
      await showResult(design, measured, flags);
    });
}
