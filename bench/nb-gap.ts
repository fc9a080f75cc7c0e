/**
 * Bennatan and Burshtein's GF(4) code on 4-PAM at N = 10000. They report a BER of about 1e-5 at 0.55 dB
 * from the channel's limit, over 100 frames.
 *   npx ts-node bench/nb-gap.ts [FRAMES [GAP ...]]
 */
import { compare, construct, parseDesign } from "../src";

const lambda = {
  2: 0.341895,
  3: 0.172092,
  4: 0.081613,
  5: 0.064992,
  6: 0.043213,
  7: 0.000037,
  15: 0.029562,
  16: 0.140071,
  20: 0.000002,
  21: 0.126522,
};

async function main([maxFrames = 100, ...gaps]: number[]): Promise<void> {
  const limit = Number((await construct("capacity", { q: 4, modulation: "pam", bits: 1 })).limit);
  const design = parseDesign({
    family: "nb-ldpc",
    code: { q: 4, n: 10_000, lambda, rho: { 7: 1 }, coset: "random" },
    decoder: { schedule: "layered", iterations: 200 },
    channel: { modulation: "pam", unit: "snr" },
  });
  console.log(`limit ${limit.toFixed(3)} dB`);
  for (const gap of gaps.length > 0 ? gaps : [0.55]) {
    const snr = [Number((limit + gap).toFixed(2))];
    const { curves, rate } = await compare(design, {
      models: ["float"],
      snr,
      errors: maxFrames,
      maxFrames,
      workers: 1,
    });
    console.log(`gap ${gap} dB, rate ${rate}: ${JSON.stringify(curves?.float?.[0])}`);
  }
}

void main(process.argv.slice(2).map(Number));
