import type { Command } from "commander";
import { info, infoTables } from "../flows/info";
import { type DesignFlags, designCommand, designFrom, print } from "./shared";

export function infoCommand(program: Command): void {
  designCommand(program, "info", "show code and datapath facts").action(
    (source: string, flags: DesignFlags) => {
      const design = designFrom(source, flags);
      const facts = info(design);
      print(flags, facts, () => [`${facts.name}: ${facts.title}\n`, ...infoTables(design)]);
    },
  );
}
