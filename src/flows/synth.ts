/** Area from Yosys. */
import { join } from "node:path";
import { portWidths } from "../hardware/beats";
import { render } from "../hardware/render";
import type { Files } from "../io/output";
import { MEBIBYTE, readText } from "../io/text";
import { sum } from "../math/integer";
import { type Cost, DEVICES, TARGETS, type Target } from "../tools/devices";
import { logicDepth, type Netlist } from "../tools/netlist";
import { ICE40_HX8K, placeAndRoute, type Speed } from "../tools/nextpnr";
import { runYosys } from "../tools/yosys";
import { type Design, systemOf } from "./design";
import { checkChoice } from "./options";
import { requireFolder, verilogSources } from "./sources";

export interface SynthOptions {
  /** Default: xilinx. */
  readonly target?: Target;
  /** A hardware folder, used as it is. Default: freshly emitted. */
  readonly hdl?: string;
  /** False skips placing and routing for ice40. */
  readonly fmax?: boolean;
}

export interface Area extends Required<Cost>, Speed {
  readonly target: Target;
  readonly yosys: string;
  /** Logic and memory LUTs together. */
  readonly luts: number;
  /** Bits in the RTL's inferred RAMs and ROMs, before mapping. */
  readonly memoryBits: number;
  /** The most LUTs in series within a clock. Carry chains and wide multiplexers are not counted. */
  readonly logicDepth: number;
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
  const read = Object.keys(files).map(
    (name) => `read_verilog -defer ${name.endsWith(".sv") ? "-sv " : ""}${name}`,
  );
  const stat = (file: string): string => `tee -q -o ${file} stat -json -top ${core.top}`;
  const script = [
    ...[
      ...read,
      `hierarchy -check -top ${core.top}`,
      "proc -norom",
      "flatten",
      "opt_clean",
      stat("before.json"),
      "design -reset",
    ],
    ...[...read, `${device.command} -top ${core.top}`, stat("after.json")],
    // Names and source positions are most of a netlist's size.
    ...["opt_clean -purge", "rename -hide", "setattr -unset src -unset hdlname", "write_json netlist.json"],
  ];
  const results = await runYosys(script, files, ["before.json", "after.json", "netlist.json"]);
  const [before, after, netlist] = results.map((text) => JSON.parse(text)) as [
    Statistics,
    Statistics,
    Netlist,
  ];
  const cells = after.design.num_cells_by_type;
  const total = (kind: keyof Cost): number =>
    sum(
      Object.entries(cells).map(
        ([cell, n]) => n * (device.costs.find(([like]) => like.test(cell))?.[1][kind] ?? 0),
      ),
    );
  const [logicLuts, memoryLuts] = [total("logicLuts"), total("memoryLuts")];
  const harness = render("common/harness.v", { top: core.top, ...portWidths(core.ports) });
  const harnessed = async (): Promise<string> => {
    const steps = [...read, "read_verilog harness.v", `${device.command} -top harness -json netlist.json`];
    return (await runYosys(steps, { ...files, "harness.v": harness }, ["netlist.json"]))[0];
  };
  const fits = logicLuts <= ICE40_HX8K.luts && total("blockRams") <= ICE40_HX8K.blockRams;
  const excuse =
    target !== "ice40"
      ? "measured on ice40 only"
      : options.fmax === false
        ? "not asked for"
        : fits
          ? undefined
          : "not measured: the core does not fit an iCE40 HX8K";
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
    logicDepth: logicDepth(netlist, core.top, device),
    ...(excuse ? { fmaxMhz: null, fmaxNote: excuse } : await placeAndRoute(harnessed)),
    cells,
  };
}

function readSources(folder: string): Files {
  requireFolder(folder, 'Make one with "bittrue emit".');
  return Object.fromEntries(
    verilogSources(folder).map((path) => [path, readText(join(folder, path), 64 * MEBIBYTE)]),
  );
}
