/**
 * Our unquantized LDPC curves against AFF3CT's published ones, point by point down to FER 1e-3.
 *   BITTRUE_OUTSIDE_DATA=path npx ts-node bench/ldpc-curves.ts
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compare, type Model, parseDesign } from "../src";

const outside = process.env.BITTRUE_OUTSIDE_DATA;
if (!outside) throw new Error("set BITTRUE_OUTSIDE_DATA to the folder of outside matrices and curves");

const LOWEST_FER = 1e-3;
/** Over about sixty points, chance passes this many standard errors in one run of thirty. */
const LIMIT = 3.5;

interface Point {
  readonly snr: number;
  readonly frames: number;
  readonly errors: number;
}

function published(name: string): Point[] {
  const rows =
    readFileSync(join(outside ?? "", "curves", `LDPC_${name}.txt`), "utf8").match(/^\s*-?\d.*\|.*$/gm) ?? [];
  return rows
    .map((row) => row.split(/\|+/).map(Number))
    .map(([, snr, frames, , errors]) => ({ snr, frames, errors }))
    .filter(({ frames, errors }) => errors / frames >= LOWEST_FER && errors / frames < 0.7);
}

const file = (name: string): object => ({ file: join(outside, name) });
const [wifi, wimax] = ["WIFI_540_648", "WIMAX_288_576"].map((name) => file(`matrices/${name}.alist`));
const half = { standard: "wifi", n: 648, rate: "1/2" };
/** A rate that was measured once, with about this many errors behind it. */
const measured = (snr: number, fer: number, errors: number): Point[] => [
  { snr, errors, frames: errors / fer },
];

const CURVES: [string, object, object, Model, Point[]?][] = [
  ["N648_K540_hlayered_NMS_i10_Wi-Fi", wifi, { rule: "min-sum" }, "float"],
  ["N648_K540_hlayered_SPA_i10_Wi-Fi", wifi, {}, "ideal"],
  ["N128_K64_hlayered_SPA_i50_CCSDS", file("matrices/CCSDS_64_128.alist"), { iterations: 50 }, "ideal"],
  ["N576_K288_flooding_SPA_i100_WiMAX", wimax, { iterations: 100, schedule: "flooding" }, "ideal"],
  ["N576_K288_hlayered_SPA_i100_WiMAX", wimax, { iterations: 100 }, "ideal"],
  [
    "N576_K288_hlayered_NMS_i100_WiMAX",
    wimax,
    { rule: "normalized-min-sum", scale: 0.825, iterations: 100 },
    "float",
  ],
  ["N8000_K4000_hlayered_SPA_i20_MacKay", file("curves/MACKAY_4000_8000.alist"), { iterations: 20 }, "ideal"],
  ["802.11n (648,324), offset 0.5", half, {}, "float", measured(2.5, 8.8e-4, 200)],
  [
    "802.11n (648,324), normalized 0.75",
    half,
    { rule: "normalized-min-sum" },
    "float",
    measured(2.5, 3.3e-3, 200),
  ],
];

async function main(): Promise<void> {
  for (const [name, code, decoder, model, points = published(name)] of CURVES) {
    const design = parseDesign({ family: "ldpc", code, decoder });
    const { curves } = await compare(design, {
      models: [model],
      snr: points.map(({ snr }) => snr),
      errors: 100,
      maxFrames: 1e6,
    });
    const apart = points.map((theirs, i) => {
      const { frames, frameErrors } = curves?.[model]?.[i] ?? { frames: NaN, frameErrors: NaN };
      const pooled = (frameErrors + theirs.errors) / (frames + theirs.frames);
      return (
        (frameErrors / frames - theirs.errors / theirs.frames) /
        Math.sqrt(pooled * (1 - pooled) * (1 / frames + 1 / theirs.frames))
      );
    });
    if (!apart.every((z) => Math.abs(z) < LIMIT)) process.exitCode = 1;
    console.log(`${name}: standard errors apart: ${apart.map((z) => z.toFixed(1)).join(" ")}`);
  }
}

void main();
