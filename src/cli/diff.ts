import type { Command } from "commander";
import { type DiffOptions, describeDiff, diff } from "../flows/diff";
import { type DesignFlags, designCommand, designFrom, Exit, numberArgument, print } from "./shared";

export function diffCommand(program: Command): void {
  designCommand(program, "diff", "name the first place where your simulation leaves the model")
    .argument("<dump>", "a VCD, or printed words or values in hex or decimal")
    .option("--vectors <dir>", "the vectors that were simulated; default: the design's own")
    .option("--map <file>", "names the signals in a VCD of your own RTL")
    .option("--signal <name>", "the inner signal that a text dump holds; default: the output")
    .option("--radix <name>", "hex or dec; default: told from the text")
    .option("--bits <n>", "the width of that signal's hex values", numberArgument)
    .option("--frame <n>", "the frame that a text dump starts at", numberArgument)
    .action((source: string, dump: string, flags: DesignFlags & DiffOptions) => {
      const result = diff(designFrom(source, flags), dump, flags);
      print(flags, result, () => describeDiff(result));
      if (!result.passed) process.exitCode = Exit.failed;
    });
}
