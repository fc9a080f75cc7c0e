import { join } from "node:path";
import type { Command } from "commander";
import { type CompareOptions, ENGINES, measure } from "../flows/compare";
import { guardReport, REPORT, reportOutput } from "../flows/report";
import { csvText } from "../report/content";
import { withProgress } from "./progress";
import { type DesignFlags, designCommand, designFrom, listArgument, numberArgument, print } from "./shared";

type Flags = DesignFlags &
  CompareOptions & { readonly out?: string; readonly csv?: boolean; readonly force?: boolean };

export function withCompareFlags(command: Command): Command {
  return command
    .option("--snr <points>", "START:STEP:END or a list in dB, or auto")
    .option("--models <list>", "of fixed, float and ideal; default: all", listArgument)
    .option("--errors <n>", "frame errors that end a point", numberArgument)
    .option("--max-frames <n>", "frames that end a point", numberArgument)
    .option("--target <rate>", "the error rate at which losses are read", numberArgument)
    .option("--seed <n>", "default: the design's", numberArgument)
    .option("--workers <n>", "threads; the result is the same for any number", numberArgument)
    .option("--engine <name>", ENGINES.join(", "))
    .option("--force", "overwrite edited files");
}

export function compareCommand(program: Command): void {
  withCompareFlags(
    designCommand(program, "compare", "measure the fixed, float and ideal models, and the losses in dB"),
  )
    .option("-o, --out <dir>", "also write compare.json, compare.csv and report.html")
    .option("--csv", "print CSV in place of the tables")
    .action(async (source: string, flags: Flags) => {
      const design = designFrom(source, flags);
      const { out, force } = flags;
      if (out) guardReport(out, force);
      const measured = await withProgress((onProgress) => measure(design, { ...flags, onProgress }));
      const tables = [
        ...measured.tables,
        ...measured.summary,
        ...(out ? [`Report: ${join(out, REPORT)}`] : []),
      ];
      // Printed first, so that a long run is not lost to a full disk.
      print(flags, measured.data, () => (flags.csv ? [csvText(measured.csv).trimEnd()] : tables));
      if (out) (await reportOutput(design, out, measured)).write(force);
    });
}
