import type { Command } from "commander";
import { type SweepOptions, sweep } from "../flows/sweep";
import { parseSpace } from "../flows/variant";
import { csvText } from "../report/content";
import { withPointFlags } from "./compare";
import { withProgress } from "./progress";
import { type DesignFlags, designCommand, designFrom, print, repeatable } from "./shared";

type Flags = DesignFlags & SweepOptions & { readonly vary: string[]; readonly csv?: boolean };

export function sweepCommand(program: Command): void {
  withPointFlags(designCommand(program, "sweep", "tabulate loss and memory for chosen widths"))
    .requiredOption(
      "--vary <key=values>",
      "as in input=4:6 or decoder.offset=0.25,0.5; repeatable",
      repeatable,
    )
    .option("--csv", "print CSV in place of the table")
    .action(async (source: string, flags: Flags) => {
      const [design, vary] = [designFrom(source, flags), parseSpace(flags.vary)];
      const result = await withProgress((hooks) => sweep(design, vary, { ...flags, ...hooks }));
      const header = [...Object.keys(vary), "loss (dB)", "low", "high", "memory bits", "note"];
      const cells = result.map(({ changes, loss, memoryBits }) => [
        ...Object.values(changes),
        ...[loss.db, loss.low, loss.high].map((db) => (db === null ? null : Number(db.toFixed(3)))),
        memoryBits,
        loss.db === null ? loss.reason : "",
      ]);
      const rows = cells.map((row) => row.map((cell) => String(cell ?? "-")));
      print(flags, { rows: result }, () => [
        flags.csv ? csvText([header, ...cells]).trimEnd() : { title: "Quantization loss", header, rows },
      ]);
    });
}
