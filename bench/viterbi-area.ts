/** Xilinx area of the Viterbi presets, and their longest path in LUT6 levels. */
import { loadDesign, synth } from "../src";

const PRESETS = ["viterbi-k7", "viterbi-ccsds", "viterbi-quantizer-2304", "viterbi-shaping-20"];

async function main(): Promise<void> {
  for (const preset of process.argv.length > 2 ? process.argv.slice(2) : PRESETS) {
    const { luts, flipFlops, blockRams, logicDepth } = await synth(loadDesign(preset));
    console.log(JSON.stringify({ preset, luts, flipFlops, blockRams, logicDepth }));
  }
}

void main();
