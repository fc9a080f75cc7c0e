/** Quantization loss of viterbi-k7 against input bits. */
import { compare, loadDesign } from "../src";

async function main(): Promise<void> {
  for (const [bits, snr] of [
    [1, "3.25,3.75,5.5,6"],
    [3, "3.25,3.75"],
    [4, "3.25,3.75"],
  ] as const) {
    const design = loadDesign("viterbi-k7", { set: [`formats.input.bits=${bits}`] });
    const { loss } = await compare(design, {
      snr,
      models: ["fixed", "float"],
      errors: 1000,
      maxFrames: 15_000,
      workers: 1,
    });
    console.log(JSON.stringify({ bits, loss: loss.quantization }));
  }
}

void main();
