/**
 * beidou-gf64 against a separate implementation's floating-point FER, and its fixed point at high SNR.
 *   npx ts-node bench/nb-beidou.ts [float|floor]
 */
import { compare, loadDesign } from "../src";

/** Each rests on 400 frame errors. */
const REFERENCE = [
  { snr: 1.5, fer: 4.6e-2, errors: 400 },
  { snr: 2, fer: 2.9e-3, errors: 150 },
];

async function main([part]: string[]): Promise<void> {
  const design = loadDesign("beidou-gf64");
  for (const { snr, fer, errors } of part === "floor" ? [] : REFERENCE) {
    const { curves } = await compare(design, {
      models: ["float"],
      snr: [snr],
      errors,
      maxFrames: 1e6,
      workers: 1,
    });
    for (const point of curves?.float ?? []) {
      const apart = Math.log(point.fer / fer) / Math.sqrt(1 / point.frameErrors + 1 / 400);
      console.log(
        `float ${snr} dB: ${point.frameErrors}/${point.frames} = ${point.fer.toExponential(2)}, ${apart.toFixed(1)} standard errors from ${fer}`,
      );
    }
  }
  if (part === "float") return;
  const { curves } = await compare(design, {
    models: ["fixed"],
    snr: [3, 5, 10, 30],
    maxFrames: 3000,
    workers: 1,
  });
  for (const { snr, frameErrors, frames } of curves?.fixed ?? [])
    console.log(`fixed ${snr} dB: ${frameErrors}/${frames}`);
}

void main(process.argv.slice(2));
