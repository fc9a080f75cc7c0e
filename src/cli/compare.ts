import { join } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../errors";
import { clusterWithDetails } from "../flows/cluster";
import { type CompareOptions, type Measured, measure } from "../flows/compare";
import type { Design } from "../flows/design";
import { ENGINES } from "../flows/engine";
import { guardReport, REPORT, reportOutput } from "../flows/report";
import { compareShard, parseShard } from "../flows/shards";
import { csvText } from "../report/content";
import { withProgress } from "./progress";
import {
  type DesignFlags,
  designCommand,
  designFrom,
  type JsonFlag,
  listArgument,
  numberArgument,
  print,
  repeatable,
} from "./shared";

export interface ResultFlags extends JsonFlag {
  readonly out?: string;
  readonly csv?: boolean;
  readonly force?: boolean;
}

type Flags = DesignFlags &
  CompareOptions &
  ResultFlags & { readonly shard?: string; readonly slurm?: number; readonly sbatch?: string[] };

export function withEngineFlags(command: Command): Command {
  return command
    .option("--workers <n>", "cores to use; the result is the same for any number", numberArgument)
    .option("--engine <name>", `${ENGINES.join(" or ")}; default: native if a C++ compiler is installed`);
}

export function withPointFlags(command: Command): Command {
  return withEngineFlags(command)
    .option("--snr <points>", "START:STEP:END or a list in dB, or auto")
    .option("--errors <n>", "frame errors that end a point", numberArgument)
    .option("--max-frames <n>", "frames that end a point", numberArgument)
    .option("--target <rate>", "the error rate at which losses are read", numberArgument)
    .option("--seed <n>", "default: the design's", numberArgument);
}

export function withCompareFlags(command: Command): Command {
  return withPointFlags(command)
    .option("--models <list>", "of fixed, float and ideal; default: all", listArgument)
    .option("--checkpoint <file>", "keep the counts in this file, and go on from it if it exists");
}

export function withResultFlags(command: Command): Command {
  return command
    .option("-o, --out <dir>", "also write compare.json, compare.csv, failures.json and report.html")
    .option("--csv", "print CSV in place of the tables")
    .option("--force", "overwrite edited files");
}

export async function showResult(design: Design, measured: Measured, flags: ResultFlags): Promise<void> {
  const { out, force } = flags;
  const tables = [...measured.tables, ...measured.summary, ...(out ? [`Report: ${join(out, REPORT)}`] : [])];
  // Printed first, so that a long run is not lost to a full disk.
  print(flags, measured.data, () => (flags.csv ? [csvText(measured.csv).trimEnd()] : tables));
  if (out) (await reportOutput(design, out, measured)).write(force);
}

export function compareCommand(program: Command): void {
  const command = designCommand(
    program,
    "compare",
    "measure the fixed, float and ideal models, and the losses in dB",
  );
  withResultFlags(withCompareFlags(command))
    .addOption(
      new Option("--shard <I/N>", "simulate part I of N into the folder, for merge").conflicts([
        "slurm",
        "checkpoint",
      ]),
    )
    .addOption(
      new Option("--slurm <tasks>", "run as a Slurm job array, and merge")
        .argParser(numberArgument)
        .conflicts("checkpoint"),
    )
    .option(
      "--sbatch <flag>",
      "pass a flag to sbatch, as in --sbatch=--partition=long; repeatable",
      repeatable,
    )
    .action(async (source: string, flags: Flags) => {
      const design = designFrom(source, flags);
      const { out, slurm, shard } = flags;
      const folder = (): string => {
        if (out === undefined)
          throw new InputError("--shard and --slurm write files. Give their folder with -o.");
        return out;
      };
      if (shard !== undefined) {
        const file = await withProgress((hooks) =>
          compareShard(design, parseShard(shard), folder(), { ...flags, ...hooks }),
        );
        print(flags, { file }, () => [`Wrote ${file}`]);
        return;
      }
      if (out) guardReport(out, flags.force);
      const measured = await withProgress((hooks) =>
        slurm === undefined
          ? measure(design, { ...flags, ...hooks })
          : clusterWithDetails(design, slurm, folder(), { ...flags, ...hooks }),
      );
      await showResult(design, measured, flags);
    });
}
