import type { Command } from "commander";
import { type EmitOptions, emit } from "../flows/emit";
import { type DesignFlags, designCommand, designFrom, print } from "./shared";

export function emitCommand(program: Command): void {
  designCommand(program, "emit", "write Verilog, HLS C++, testbenches and file lists")
    .requiredOption("-o, --out <dir>", "the folder to write")
    .option("--force", "overwrite edited files")
    .action((source: string, flags: DesignFlags & EmitOptions & { out: string }) => {
      const files = emit(designFrom(source, flags), flags.out, flags);
      print(flags, { folder: flags.out, files }, () => [
        `Wrote ${files.length} files to ${flags.out}. Start at its README.md.`,
      ]);
    });
}
