/**
 * Bennatan and Burshtein's GF(4) code on 4-PAM at N = 10000. They report a BER of about 1e-5 at 0.55 dB
 * from the channel's limit, over 100 frames.
 *   npx ts-node bench/nb-gap.ts [--frames 1000] [--gap 0.55] [--seeds 1,2,3] [--grown]
 * --grown places the same degrees and labels so that symbols of low degree form no short cycles.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { construct, parseDesign } from "../src";
import { NbCode } from "../src/families/nb-ldpc/code/code";
import { alistText } from "../src/families/nb-ldpc/code/matrix";
import { systemOf } from "../src/flows/design";
import { withEngine } from "../src/flows/engine";
import { range, sum } from "../src/math/integer";
import { Verdict } from "../src/metrics/error-rate/trial";
import { RECORD_WORDS } from "../src/metrics/metric";
import { withScratch } from "../src/tools/process";
import { regrown } from "./nb-support/grow";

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

/** A frame with more wrong bits has failed as a whole, and not on a short cycle. */
const MANY = 50;

const { values } = parseArgs({
  options: {
    frames: { type: "string", default: "1000" },
    gap: { type: "string", default: "0.55" },
    seeds: { type: "string", default: "1,2,3" },
    grown: { type: "boolean", default: false },
  },
});

function codeOf(seed: number, folder: string): object {
  const code = { q: 4, n: 10_000, lambda, rho: { 7: 1 }, coset: "random", seed } as const;
  if (!values.grown) return code;
  const file = join(folder, `${seed}.alist`);
  const { matrix } = new NbCode(code, () => ({ text: "", label: "" }));
  writeFileSync(file, alistText(regrown(matrix, seed)));
  return { file, values: "integer", coset: "random", seed };
}

void withScratch(async (folder) => {
  const limit = Number((await construct("capacity", { q: 4, modulation: "pam", bits: 1 })).limit);
  const snr = Number((limit + Number(values.gap)).toFixed(2));
  const count = Number(values.frames);
  for (const seed of values.seeds.split(",").map(Number)) {
    const design = parseDesign({
      family: "nb-ldpc",
      code: codeOf(seed, folder),
      decoder: { schedule: "layered", iterations: 500 },
      channel: { modulation: "pam", unit: "snr" },
    });
    const job = { model: "float", seed: 1, snr, first: 0, count } as const;
    const records = await withEngine(design, ["float"], { workers: 1 }, (engine) => engine.run(job));
    const bits = Number(systemOf(design).facts.payloadBits);
    const errors = range(count).map((i) => records[RECORD_WORDS * i]);
    const converged = (i: number): boolean => (records[RECORD_WORDS * i + 1] & 3) === Verdict.accepted;
    const ber = (list: number[]): string => (sum(list) / list.length / bits).toExponential(1);
    const failures = errors.filter((wrong) => wrong > MANY);
    console.log(
      `seed ${seed}: BER ${ber(errors)}, or ${ber(errors.filter((wrong) => wrong <= MANY))} without the`,
    );
    console.log(`  ${failures.length} frames of over ${MANY} wrong bits: ${failures.join(" ")}`);
    console.log(`  ${errors.filter((wrong, i) => wrong > 0 && converged(i)).length} wrong codewords`);
    const hundreds = range(Math.floor(count / 100)).map((i) => ber(errors.slice(100 * i, 100 * i + 100)));
    console.log(`  by hundreds: ${hundreds.join(" ")}`);
  }
});
