/**
 * The longest path between registers, in 6-input LUTs with no carry chains. Memories count as registers.
 * Run: npx ts-node bench/polar-depth.ts [DESIGN [KEY=VALUE ...]]
 */
import { loadDesign } from "../src";
import { systemOf } from "../src/flows/design";
import { runYosys } from "../src/tools/yosys";

async function main([source = "polar-1024-scl8", ...set]: string[]): Promise<void> {
  const core = systemOf(loadDesign(source, { set })).core();
  const verilog = Object.entries(core.files()).flatMap(([path, text]) => (path.endsWith(".v") ? [text] : []));
  const script = [
    "read_verilog -defer core.v",
    `synth -flatten -top ${core.top} -run :fine`,
    "opt -fast -full",
    "delete t:$mem_v2",
    "techmap",
    "opt -fast",
    "abc -lut 6",
    "opt_clean",
    "tee -q -o path.txt ltp -noff",
    "tee -q -o cells.txt stat",
  ];
  console.log(
    (await runYosys(script, { "core.v": verilog.join("\n") }, ["path.txt", "cells.txt"])).join("\n"),
  );
}

void main(process.argv.slice(2));
