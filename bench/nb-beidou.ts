/**
 * beidou-gf64 against a separate implementation's floating-point FER, in fixed point at high SNR, and
 * under every simulator.
 *   npx ts-node bench/nb-beidou.ts [float|floor|verify]
 */
import { compare, loadDesign, verify } from "../src";

/** Each rests on 400 frame errors. */
const REFERENCE = [
  { snr: 1.5, fer: 4.6e-2, errors: 400 },
  { snr: 2, fer: 2.9e-3, errors: 400 },
];

const design = loadDesign("beidou-gf64");

const PARTS: Record<string, () => Promise<void>> = {
  async float() {
    for (const { snr, fer, errors } of REFERENCE) {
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
          `float ${snr} dB: ${point.frameErrors}/${point.frames}, ${apart.toFixed(1)} standard errors from ${fer}`,
        );
      }
    }
  },
  async floor() {
    const { curves } = await compare(design, {
      models: ["fixed"],
      snr: [3, 4, 5, 10, 30],
      maxFrames: 2e5,
      workers: 1,
    });
    for (const { snr, frameErrors, frames } of curves?.fixed ?? [])
      console.log(`fixed ${snr} dB: ${frameErrors}/${frames}`);
    const float = await compare(design, { models: ["float"], snr: [3], maxFrames: 2e5, workers: 1 });
    console.log(`float 3 dB: ${float.curves?.float?.[0].frameErrors} on the same frames`);
  },
  async verify() {
    for (const simulator of ["verilator", "hls", "icarus"] as const)
      console.log(await verify(design, { simulator }));
  },
};

async function main(names: string[]): Promise<void> {
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) await PARTS[name]();
}

void main(process.argv.slice(2));
