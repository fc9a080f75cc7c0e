import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Design, info, loadDesign, parseDesign, verify, writeVectors } from "../../../src";
import { systemOf } from "../../../src/flows/design";
import type { SimulatorName } from "../../../src/tools/simulators";
import { edit, read } from "../../support/files";
import { expectVerified, generate } from "../../support/hardware";
import { convolve } from "./brute-force";
import { BLOCKS, decoders, quantizers } from "./designs";

const RUNS = 2 * Number(process.env.BITTRUE_TEST_RUNS ?? 1);

/** The testbench stalls both sides in one pass, and times the other, which has no stalls. */
async function expectFullRate(design: Design, simulators: SimulatorName[]) {
  const { datapath, termination } = info(design);
  for (const { simulator, cyclesPerFrame } of await expectVerified(design, simulators, 2)) {
    // The directed frames of a stream have many lengths.
    if (simulator !== "hls" && termination !== "continuous")
      expect(cyclesPerFrame).toBe(datapath.clocksPerFrame);
  }
}

describe("random designs match the model, at one step a clock", () => {
  const kinds = [
    ...[...BLOCKS, "continuous"].map((each) => [`${each} decoder`, decoders(each, 4)] as const),
    ...BLOCKS.map((each) => [`${each} quantizer`, quantizers(each, 4)] as const),
  ];
  test.each(kinds)("%s", async (name, designs) => {
    const seed = Number(fc.readConfigureGlobal().seed) + kinds.findIndex(([each]) => each === name);
    for (const [run, settings] of fc.sample<object>(designs, { numRuns: RUNS, seed }).entries()) {
      // A Verilator build takes seconds, so one design of each family has it.
      const others: SimulatorName[] = name.startsWith("truncated") ? ["hls", "verilator"] : ["hls"];
      await expectFullRate(parseDesign(settings), ["icarus", ...(run === 0 ? others : [])]).catch((error) => {
        throw new Error(JSON.stringify(settings), { cause: error });
      });
    }
  });
});

test.each([...BLOCKS, "continuous"])(
  "random %s encoders match the model, at one step a clock",
  async (termination) => {
    const seed = Number(fc.readConfigureGlobal().seed) + termination.length;
    for (const settings of fc.sample(decoders(termination, 8), { numRuns: Math.ceil(RUNS / 2), seed })) {
      const design = parseDesign({ ...settings, hardware: { block: "encoder" } });
      const [rtl] = await expectVerified(
        design,
        termination === "continuous" ? ["icarus"] : ["icarus", "hls"],
        3,
      );
      expect(rtl.cyclesPerFrame).toBe(info(design).datapath.clocksPerFrame);
    }
  },
);

test("an encoder core's vectors are the convolution of their input, before puncturing", () => {
  const core = systemOf(loadDesign("viterbi-wifi", { set: ["hardware.block=encoder"] })).core();
  const frames = [...core.vectors({ seed: 1, traces: false }).frames];
  expect(frames.length).toBeGreaterThan(4);
  for (const { input, output } of frames)
    expect(Array.from(output)).toEqual(convolve(["133", "171"], input, "zero-tail"));
});

test("metrics that are too narrow go wrong in the same way as the model's", async () => {
  const code = { generators: ["17", "13"], k: 20, termination: "truncated" };
  const design = parseDesign({
    family: "viterbi",
    code,
    decoder: { traceback: 6 },
    formats: { metric: { bits: 4 } },
  });
  await expectFullRate(design, ["icarus", "hls"]);
});

test("each further bit of a stream takes one clock", async () => {
  const code = { generators: ["7", "5"], k: 50, termination: "continuous" };
  const design = parseDesign({ family: "viterbi", code, decoder: { traceback: 8 } });
  const clocks = [];
  for (const noisy of [2, 7]) {
    const [{ cyclesPerFrame, frames }] = await expectVerified(design, ["icarus"], noisy);
    clocks.push(Number(cyclesPerFrame) * (frames - 1));
  }
  expect(clocks[1] - clocks[0]).toBeCloseTo(5 * 50, 6);
});

test("the largest trellis matches the model", async () => {
  const code = { generators: ["557", "663", "711"], k: 120, termination: "zero-tail" };
  await expectVerified(parseDesign({ family: "viterbi", code, decoder: { traceback: 40, start: "best" } }), [
    "hls",
  ]);
});

test.each([
  ["longer", { traceback: 8 }, 43],
  ["shorter", {}, 7],
])("a core takes frames that are %s than its design's", async (_, decoder, k) => {
  const sized = (k: number) =>
    parseDesign({ family: "viterbi", code: { generators: ["7", "5"], k }, decoder });
  const { hdl, vectors } = generate(sized(20));
  writeVectors(sized(k), vectors);
  expect(await verify(sized(20), { hdl, vectors, simulator: "icarus" })).toMatchObject({ passed: true });
});

// A design's own frames are too long to fill the queues of block ends, or to stall a quantizer's search.
test.each([
  ["viterbi", { k: 100 }, { k: 1 }, "reverser", " && ends_ready"],
  ["viterbi-quantizer", { n: 200 }, { n: 6 }, "quantizer", " && search_ready"],
])("a %s core loses none of a burst of the shortest frames", async (family, own, shortest, unit, guard) => {
  const [design, short] = [own, shortest].map((size) =>
    parseDesign({ family, name: "burst", code: { generators: ["7", "5"], ...size } }),
  );
  const { hdl, vectors } = generate(design);
  writeVectors(short, vectors);
  const run = () => verify(design, { hdl, vectors, simulator: "icarus" });
  expect(await run()).toMatchObject({ passed: true });
  edit(join(hdl, "rtl", `burst_${unit}.v`), (text) => text.replace(guard, ""));
  expect(await run()).toMatchObject({ passed: false });
});

describe("the directed frames alone catch", () => {
  const design = loadDesign(join(__dirname, "..", "viterbi", "contract.yaml"), {
    set: ["code.termination=truncated", "code.generators=[15, 17]"],
  });
  test.each([
    ["one unit that breaks ties the other way", "acs", "= via1 - via0;", "= via1 - via0 - (state == 5);"],
    ["metrics a bit too narrow", "search", "METRIC_BITS = 7", "METRIC_BITS = 6"],
    ["a start state forced a step too briefly", "acs", "opening <= {MEMORY{1'b1}}", "opening <= 3'b011"],
    ["a traceback a step short", "acs", "BLOCK - 1", "BLOCK - 2"],
    [
      "a best state that takes the higher of equals",
      "best_state",
      "- metric[2*node];",
      "- metric[2*node] - 1;",
    ],
    ["one end state with a wrong number", "best_state", "= node[MEMORY-1:0]", "= node == 6 ? 7 : node"],
    ["a merge whose result is dropped", "traceback", "? end_state : merged", "? end_state : 0"],
  ])("%s", async (_, unit, right, wrong) => {
    const { hdl, vectors } = generate(design, 0);
    const path = join(hdl, "rtl", `small_${unit}.v`);
    expect(read(path)).toContain(right);
    edit(path, (text) => text.replace(right, wrong));
    const { failure } = await verify(design, { hdl, vectors, simulator: "icarus" });
    expect(failure).toMatch(/expected \w+, seen/);
  });
});
