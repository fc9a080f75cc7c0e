/** Area from Yosys. */
import { join } from "node:path";
import type { Files } from "../io/output";
import { MEBIBYTE, readText } from "../io/text";
import { sum } from "../math/integer";
import { type Cost, DEVICES, TARGETS, type Target } from "../tools/devices";
import { runYosys } from "../tools/yosys";
import { type Design, systemOf } from "./design";
import { checkChoice } from "./options";
import { requireFolder, verilogSources } from "./sources";

export interface SynthOptions {
  /** Default: xilinx. */
  readonly target?: Target;
  /** A hardware folder, used as it is. Default: freshly emitted. */
  readonly hdl?: string;
}

export interface Area extends Required<Cost> {
  readonly target: Target;
  readonly yosys: string;
  /** Logic and memory LUTs together. */
  readonly luts: number;
  /** Bits in the RTL's inferred RAMs and ROMs, before mapping. */
  readonly memoryBits: number;
  readonly cells: Record<string, number>;
}

interface Statistics {
  readonly creator: string;
  readonly design: { readonly num_memory_bits: number; readonly num_cells_by_type: Record<string, number> };
}

export async function synth(design: Design, options: SynthOptions = {}): Promise<Area> {
  const target = checkChoice("target", options.target ?? "xilinx", TARGETS);
  const device = DEVICES[target];
  const core = systemOf(design).core();
  const sources = options.hdl === undefined ? core.files() : readSources(options.hdl);
  // Numbered names keep the user's file names out of the script.
  const files: Files = {};
  Object.entries(sources).forEach(([path, text], index) => {
    const extension = /\.s?v$/.exec(path)?.[0];
    if (extension) files[`source${index}${extension}`] = text;
  });
  const script = [
    ...Object.keys(files).map((name) => `read_verilog -defer ${name.endsWith(".sv") ? "-sv " : ""}${name}`),
    `hierarchy -check -top ${core.top}`,
    "proc -norom",
    "flatten",
    "opt_clean",
    `tee -q -o before.json stat -json -top ${core.top}`,
    "design -reset",
    ...Object.keys(files).map((name) => `read_verilog -defer ${name.endsWith(".sv") ? "-sv " : ""}${name}`),
    `${device.command} -top ${core.top}`,
    `tee -q -o after.json stat -json -top ${core.top}`,
  ];
  const [before, after] = (await runYosys(script, files, ["before.json", "after.json"])).map(
    (text): Statistics => JSON.parse(text),
  );
  const cells = after.design.num_cells_by_type;
  const total = (kind: keyof Cost): number =>
    sum(
      Object.entries(cells).map(
        ([cell, n]) => n * (device.costs.find(([like]) => like.test(cell))?.[1][kind] ?? 0),
      ),
    );
  const [logicLuts, memoryLuts] = [total("logicLuts"), total("memoryLuts")];
  return {
    target,
    yosys: /Yosys ([\d.]+)/.exec(after.creator)?.[1] ?? after.creator,
    luts: logicLuts + memoryLuts,
    logicLuts,
    memoryLuts,
    flipFlops: total("flipFlops"),
    memoryBits: before.design.num_memory_bits,
    blockRams: total("blockRams"),
    dsps: total("dsps"),
    cells,
  };
}

function readSources(folder: string): Files {
  requireFolder(folder, 'Make one with "bittrue emit".');
  return Object.fromEntries(
    verilogSources(folder).map((path) => [path, readText(join(folder, path), 64 * MEBIBYTE)]),
  );
}
