import type { Command } from "commander";
import { type OptimizeOptions, optimize } from "../flows/optimize";
import { COSTS } from "../flows/optimize/cost";
import { parseSpace } from "../flows/variant";
import { withEngineFlags } from "./compare";
import { withProgress } from "./progress";
import { type DesignFlags, designCommand, designFrom, numberArgument, print, repeatable } from "./shared";

type Flags = DesignFlags & Omit<OptimizeOptions, "vary"> & { readonly vary?: string[] };

export function optimizeCommand(program: Command): void {
  withEngineFlags(designCommand(program, "optimize", "find the cheapest formats within a loss"))
    .requiredOption("--max-loss <dB>", "the budget, against the design's float model", numberArgument)
    .option("--target <rate>", "the error rate at which it holds; default: the design's", numberArgument)
    .option("-o, --out <file>", "the design file to write; a plot goes beside it")
    .option("--cost <kind>", COSTS.join(" or "), "memory")
    .option(
      "--vary <key=values>",
      "search just these, as in input=4:6 or channel.scale=1,1.25; repeatable",
      repeatable,
    )
    .option("--seed <n>", "default: the design's", numberArgument)
    .option("--force", "overwrite the file")
    .action(async (source: string, flags: Flags) => {
      const design = designFrom(source, flags);
      const vary = flags.vary && parseSpace(flags.vary);
      const result = await withProgress((hooks) => optimize(design, { ...flags, ...hooks, vary }));
      const rows = Object.entries(result.changes)
        .map(([key, value]) => [key, String(value)])
        .sort();
      const table = { title: `Best of ${result.candidates} designs`, header: [], rows };
      print(flags, result, () => [table, ...result.summary, ...result.files.map((file) => `Wrote ${file}`)]);
    });
}
