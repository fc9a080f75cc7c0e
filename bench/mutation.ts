/**
 * How many single faults in a core the default vectors catch.
 *   npx ts-node bench/mutation.ts DESIGN [--set KEY=VALUE]... [--faults 50] [--simulator icarus] [--seed 1]
 *
 * A fault that they miss is run again on a far larger set from another seed. If it fails there, it changes
 * behaviour and counts as missed. If not, no change was seen, and it is listed but not counted.
 */
import { join } from "node:path";
import { parseArgs } from "node:util";
import { emit, loadDesign, verify, writeVectors } from "../src";
import { hardwareFiles } from "../src/flows/emit";
import { writeTogether } from "../src/io/output";
import { range } from "../src/math/integer";
import { randomWords } from "../src/math/random";
import { withScratch } from "../src/tools/process";
import type { SimulatorName } from "../src/tools/simulators";
import { allFaults, type Fault } from "./faults";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    set: { type: "string", multiple: true },
    faults: { type: "string", default: "50" },
    simulator: { type: "string", default: "icarus" },
    seed: { type: "string", default: "1" },
  },
});
const design = loadDesign(positionals[0], { set: values.set });
const LARGE_SET = 300;

/** Shuffled, then dealt one kind after another, so that rare kinds are tried too. */
function dealt(faults: readonly Fault[]): Fault[] {
  const words = randomWords({ seed: Number(values.seed), point: 0, frame: 0 }, 0, faults.length);
  const shuffled = range(faults.length)
    .sort((a, b) => words[a] - words[b])
    .map((i) => faults[i]);
  const turn = (fault: Fault): number => shuffled.filter(({ kind }) => kind === fault.kind).indexOf(fault);
  return shuffled.toSorted((a, b) => turn(a) - turn(b));
}

withScratch(async (scratch) => {
  const [hdl, standard, large] = ["hdl", "standard", "large"].map((name) => join(scratch, name));
  const files = hardwareFiles(design);
  emit(design, hdl);
  writeVectors(design, standard);
  writeVectors(design, large, { seed: design.settings.seed + 1000, frames: LARGE_SET });
  const simulator = values.simulator as SimulatorName;
  if (!(await verify(design, { hdl, vectors: standard, simulator })).passed)
    throw new Error("the core fails without a fault");

  const counts = { caught: 0, missed: 0, "no change seen": 0, "did not build": 0 };
  for (const fault of dealt(allFaults(files))) {
    if (counts.caught + counts.missed >= Number(values.faults)) break;
    writeTogether(hdl, { [fault.file]: fault.text });
    const { passed, failure } = await verify(design, { hdl, vectors: standard, simulator });
    const survives = passed && (await verify(design, { hdl, vectors: large, simulator: "verilator" })).passed;
    const outcome = survives
      ? "no change seen"
      : passed
        ? "missed"
        : failure?.startsWith("the build")
          ? "did not build"
          : "caught";
    counts[outcome]++;
    if (passed)
      console.log(
        `${outcome}: ${fault.file}:${fault.line} (${fault.kind})\n  - ${fault.before}\n  + ${fault.after}`,
      );
    writeTogether(hdl, { [fault.file]: files[fault.file] });
  }
  const share = counts.caught / (counts.caught + counts.missed);
  console.log(
    design.name,
    counts,
    `${(100 * share).toFixed(1)}% of the faults that change behaviour are caught`,
  );
  process.exitCode = share >= 0.95 ? 0 : 1;
});
