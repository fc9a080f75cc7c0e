/**
 * Each LDPC preset's loss and clocks, and with --area its Xilinx LUTs and throughput.
 *   npx ts-node bench/ldpc-presets.ts [--area] [PRESET...]
 */
import { compare, info, listPresets, loadDesign, synth, verify } from "../src";

async function main(): Promise<void> {
  const named = process.argv.slice(2).filter((argument) => argument !== "--area");
  const all = listPresets().filter(({ family }) => family === "ldpc");
  for (const name of named.length > 0 ? named : all.map((preset) => preset.name)) {
    const design = loadDesign(name);
    const { k, datapath } = info(design);
    const { loss, target } = await compare(design, { models: ["fixed", "float"], errors: 400 });
    console.log(name, { target, loss: loss.quantization, ...datapath });
    if (!process.argv.includes("--area")) continue;
    const { luts, flipFlops, blockRams, logicDepth } = await synth(design);
    const { cyclesPerFrame } = await verify(loadDesign(name, { set: ["decoder.earlyStop=false"] }));
    const perKiloLut = k / Number(cyclesPerFrame) / (luts / 1000);
    console.log(name, { luts, flipFlops, blockRams, logicDepth, cyclesPerFrame, perKiloLut });
  }
}

void main();
