/** Shaping gains beside those in Zhou's thesis, from 1e7 coordinates each. Exits with 1 if one is 0.003 dB off. */
import { compare, parseDesign } from "../src";

const SAMPLES = 1e7;
const TOLERANCE = 0.003;
const PUBLISHED = [
  ["zero-tail", "7,5", 2304, 0.9707],
  ["zero-tail", "357,251", 2304, 1.25],
  ["zero-tail", "73,57,41", 2304, 1.1731],
  ["truncated", "37,26", 36, 0.8727],
  ["truncated", "7,6,5", 72, 0.8442],
  ["tail-biting", "7,5", 144, 0.9733],
] as const;

async function main(): Promise<void> {
  for (const [termination, taps, n, thesis] of PUBLISHED) {
    const code = { generators: taps.split(","), n, termination };
    const design = parseDesign({ family: "viterbi-quantizer", code, compare: { sweep: false } });
    const { gains, gainIntervals, loss } = await compare(design, {
      maxFrames: Math.ceil(SAMPLES / n),
      workers: 1,
    });
    console.log(JSON.stringify({ ...code, thesis, gains, ideal: gainIntervals?.ideal, loss }));
    if (!(Math.abs(Number(gains?.ideal) - thesis) <= TOLERANCE)) process.exitCode = 1;
  }
}

void main();
