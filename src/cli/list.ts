import type { Command } from "commander";
import { listPresets } from "../flows/info";
import { type JsonFlag, plainCommand, print } from "./shared";

export function listCommand(program: Command): void {
  plainCommand(program, "list", "list the presets").action((flags: JsonFlag) => {
    const presets = listPresets();
    const rows = presets.map(({ name, family, hardware, title }) => [name, family, hardware, title]);
    print(flags, presets, () => [
      { title: "Presets", header: ["name", "family", "hardware", "what it is"], rows },
    ]);
  });
}
