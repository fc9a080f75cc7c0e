/** Xilinx area of the Viterbi presets, and their longest path in LUT6 levels with no carry chains. */
import { loadDesign, synth } from "../src";
import { systemOf } from "../src/flows/design";
import { runYosys } from "../src/tools/yosys";

const PRESETS = ["viterbi-k7", "viterbi-ccsds", "viterbi-quantizer-2304", "viterbi-shaping-20"];

async function main(): Promise<void> {
  for (const preset of process.argv.length > 2 ? process.argv.slice(2) : PRESETS) {
    const design = loadDesign(preset);
    const core = systemOf(design).core();
    const files = Object.fromEntries(
      Object.entries(core.files())
        .filter(([path]) => path.startsWith("rtl/"))
        .map(([path, text]) => [path.slice("rtl/".length), text]),
    );
    const script = [
      `read_verilog -defer ${Object.keys(files).join(" ")}`,
      `synth -flatten -top ${core.top} -run :fine`,
      "techmap",
      "opt -fast",
      "abc -lut 6",
      "opt_clean",
      "tee -q -o depth.txt ltp t:$lut %x:+$lut",
    ];
    const [report] = await runYosys(script, files, ["depth.txt"]);
    const { luts, flipFlops, blockRams } = await synth(design);
    const levels = Number(/length=(\d+)/.exec(report)?.[1]);
    console.log(JSON.stringify({ preset, luts, flipFlops, blockRams, levels }));
  }
}

void main();
