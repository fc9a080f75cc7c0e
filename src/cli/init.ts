import type { Command } from "commander";
import { init } from "../flows/init";
import { type JsonFlag, plainCommand, print } from "./shared";

export function initCommand(program: Command): void {
  plainCommand(program, "init", "write a preset's commented design file, to edit")
    .argument("<preset>", 'a name from "bittrue list"')
    .argument("[file]", "default: PRESET.yaml")
    .option("--force", "overwrite the file")
    .action((preset: string, given: string | undefined, flags: JsonFlag & { force?: boolean }) => {
      const file = given ?? `${preset}.yaml`;
      init(preset, file, flags);
      print(flags, { file }, () => [`Wrote ${file}`]);
    });
}
