import type { Command } from "commander";
import { type SynthOptions, synth } from "../flows/synth";
import { DEVICES, TARGETS } from "../tools/devices";
import { type DesignFlags, designCommand, designFrom, print } from "./shared";

export function synthCommand(program: Command): void {
  designCommand(program, "synth", "report the area and depth that Yosys finds")
    .option("--target <family>", TARGETS.join(", "), "xilinx")
    .option("--hdl <dir>", "use this hardware as it is")
    .option("--no-fmax", "for ice40, skip placing and routing")
    .action(async (source: string, flags: DesignFlags & SynthOptions) => {
      const area = await synth(designFrom(source, flags), flags);
      const rows = [
        ["LUTs", `${area.luts} (${area.logicLuts} logic, ${area.memoryLuts} memory)`],
        ["flip-flops", String(area.flipFlops)],
        ["block RAMs", String(area.blockRams)],
        ["DSPs", String(area.dsps)],
        ["memory bits", String(area.memoryBits)],
        ["logic depth", `${area.logicDepth} LUTs`],
        ["Fmax", area.fmaxMhz === null ? area.fmaxNote : `${area.fmaxMhz} MHz (${area.fmaxNote})`],
      ];
      print(flags, area, () => [
        { title: `${DEVICES[area.target].title}, Yosys ${area.yosys}`, header: [], rows },
      ]);
    });
}
