/**
 * Simulation speed against peers, on one thread, in information Mb/s.
 *   AFF3CT=path/to/aff3ct npx ts-node bench/speed.ts [CASE...]
 * Ours is the whole of `compare` on random codewords, timed from its first result to its last, as AFF3CT
 * leaves out its own set-up. Runs alternate between the two
 * sides, since machines drift, and each figure is a median.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type CompareOptions, compare, type Design, info, loadDesign, type Progress } from "../src";
import { partsOf } from "../src/families/ldpc";
import { ldpcSchema } from "../src/families/ldpc/design";
import { range } from "../src/math/integer";
import { execute, withScratch } from "../src/tools/process";
import { libfecDecoder } from "./viterbi-libfec";

interface Run {
  readonly mbps: number;
  readonly frames?: number;
  readonly errors?: number;
}

type Side = () => Promise<Run>;

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const SECONDS = 3;

/** Times a run that is sized, by a first one, to take about `SECONDS`. */
async function ours(design: Design, options: CompareOptions): Promise<Side> {
  const { n, k } = info(design);
  let [maxFrames, seed] = [16, 0];
  const side: Side = async () => {
    const marks: { at: number; frames: number }[] = [];
    const onProgress = ({ frames }: Progress): void => void marks.push({ at: performance.now(), frames });
    const result = await compare(design, {
      models: ["fixed"],
      errors: 1e9,
      workers: 1,
      ...options,
      maxFrames,
      seed: seed++,
      onProgress,
    });
    const [first, last] = [marks[0], marks[marks.length - 1]];
    const seconds = Math.max(1e-3, (last.at - first.at) / 1000);
    const point = result.curves?.fixed?.[0];
    const run = {
      mbps: ((last.frames - first.frames) * (point ? k : n)) / seconds / 1e6,
      frames: point?.frames,
      errors: point?.frameErrors,
    };
    maxFrames = Math.ceil(maxFrames * Math.min(30, SECONDS / seconds));
    return run;
  };
  for (let before = 0, tries = 0; tries < 2 || (maxFrames > 1.3 * before && tries < 8); tries++) {
    before = maxFrames;
    await side();
  }
  return side;
}

function aff3ct(scratch: string, args: string): Side {
  const program = process.env.AFF3CT;
  if (!program) throw new Error("set AFF3CT to the path of its binary");
  const common = `-t 1 -e 1000000000 --ter-freq 0 --sim-stop-time ${SECONDS} --chn-implem FAST --mdm-implem FAST`;
  let seed = 0;
  return async () => {
    const { output } = await execute(program, `${common} --sim-seed ${seed++} ${args}`.split(" "), scratch);
    const cells = /^\s*-?\d.*\|.*$/m.exec(output)?.[0].split(/\|+/).map(Number);
    if (!cells) throw new Error(output);
    return { frames: cells[2], errors: cells[4], mbps: cells[7] };
  };
}

/** AFF3CT's 16-bit layered offset min-sum on the all-zero word, which leaves out its encoder. */
function aff3ctLdpc(scratch: string, design: Design, snr: number): Side {
  const { code } = partsOf(ldpcSchema.parse(design.settings), () => ({ text: "", label: "" }));
  const { z, columns, rows } = code.source.structure;
  const base = rows.map((row) =>
    range(columns)
      .map((c) => row.find(({ column }) => column === c)?.shift ?? -1)
      .join(" "),
  );
  const sent = new Set(code.sent);
  const mask = range(columns).map((c) => Number(sent.has(c * z)));
  writeFileSync(
    join(scratch, "h.qc"),
    `${columns} ${rows.length} ${z}\n\n${base.join("\n")}\n${mask.includes(0) ? `\n${mask.join(" ")}\n` : ""}`,
  );
  const decoder =
    "-i 10 --dec-type BP_HORIZONTAL_LAYERED --dec-simd INTER --dec-implem OMS --dec-off 2 --dec-h-path h.qc";
  const format = "-p 16 --qnt-implem FAST --qnt-bits 6 --qnt-dec 2 --src-type AZCW --enc-type AZCW";
  return aff3ct(
    scratch,
    `-C LDPC -K ${code.payloadBits} -N ${code.codedBits} -m ${snr} -M ${snr} ${decoder} ${format}`,
  );
}

const POLAR =
  "-C POLAR -m 2 -M 2 -N 1024 -K 512 --enc-fb-gen-method 5G -p 32 --crc-type 11-5G --crc-implem FAST -L 8 --dec-type SCL " +
  "--dec-implem FAST --dec-simd INTRA --dec-polar-nodes {R0,R0L,R1,REP,REPL,SPC_4} --src-type RAND --src-implem FAST";

type Case = (scratch: string) => Promise<[ours: Side, peer: Side]>;

const native = { engine: "native" } as const;
const ldpcCase =
  (name: string, snr: number): Case =>
  async (scratch) => [
    await ours(loadDesign(name), { ...native, snr }),
    aff3ctLdpc(scratch, loadDesign(name), snr),
  ];
const modelCase =
  (design: () => Design, options: CompareOptions): Case =>
  async () => [
    await ours(design(), { ...options, ...native }),
    await ours(design(), { ...options, engine: "model" }),
  ];

const CASES: Record<string, Case> = {
  "wifi-648": ldpcCase("wifi-648", 2.5),
  "nr-bg1-8448": ldpcCase("nr-bg1-8448", 1),
  "polar-1024-scl8": async (scratch) => [
    await ours(loadDesign("polar-1024-scl8"), { ...native, snr: 2 }),
    aff3ct(scratch, POLAR),
  ],
  "viterbi-k7": async (scratch) => {
    const peer = await libfecDecoder(scratch);
    return [
      await ours(loadDesign("viterbi-k7"), { ...native, snr: 4 }),
      async () => ({ mbps: await peer() }),
    ];
  },
  "beidou-gf64": modelCase(() => loadDesign("beidou-gf64"), { snr: 2 }),
  "viterbi-quantizer-2304": modelCase(
    () => loadDesign("viterbi-quantizer-2304", { set: ["compare.sweep=false"] }),
    {},
  ),
  "two-workers": async () => [
    await ours(loadDesign("wifi-648"), { ...native, snr: 2.5, workers: 2 }),
    await ours(loadDesign("wifi-648"), { ...native, snr: 2.5 }),
  ],
};

function summary(runs: readonly Run[]): { mbps: number; fer: string } {
  const total = (key: "frames" | "errors"): number => runs.reduce((all, run) => all + (run[key] ?? NaN), 0);
  const fer = total("errors") / total("frames");
  return {
    mbps: runs.map(({ mbps }) => mbps).sort((a, b) => a - b)[runs.length >> 1],
    fer: Number.isNaN(fer) ? "-" : `${fer.toExponential(2)} (${total("errors")} errors)`,
  };
}

withScratch(async (scratch) => {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) {
    const sides = await CASES[name](scratch);
    const runs: Run[][] = [[], []];
    for (const _ of range(ROUNDS)) for (const [i, side] of sides.entries()) runs[i].push(await side());
    const [we, they] = runs.map(summary);
    console.log(
      `${name}: ${we.mbps.toPrecision(3)} against ${they.mbps.toPrecision(3)} Mb/s, ${(we.mbps / they.mbps).toFixed(2)}x; FER ${we.fer} against ${they.fer}`,
    );
  }
});
