import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { diff, encode, info, loadDesign, verify } from "../../../src";
import { hardwareFiles } from "../../../src/flows/emit";
import { vectorFiles } from "../../../src/flows/vectors";
import { range } from "../../../src/math/integer";
import { edit, read } from "../../support/files";
import { expectLintClean, expectVerified, generate } from "../../support/hardware";
import { anyDesign, built, design, designOn, grid } from "./support";

const RUNS = Number(process.env.BITTRUE_TEST_RUNS ?? 1);

describe("random designs", () => {
  test("match the model under Icarus, down to every message and posterior", async () => {
    await fc.assert(
      fc.asyncProperty(anyDesign, async (sample) => {
        const subject = built(sample);
        const { hdl, vectors } = generate(subject, 2);
        const waves = join(hdl, "waves.vcd");
        expectLintClean(hdl);
        expect(await verify(subject, { hdl, vectors, simulator: "icarus", waves })).toMatchObject({
          failure: null,
          passed: true,
        });
        // The ports show only signs. The waveform shows every message and posterior.
        expect(diff(subject, waves, { vectors })).toMatchObject({ difference: null, passed: true });
      }),
      { numRuns: 16 * RUNS, endOnFailure: true },
    );
  });

  test("match the model under Verilator and as HLS", async () => {
    await fc.assert(
      fc.asyncProperty(
        anyDesign,
        async (sample) => void (await expectVerified(built(sample), ["verilator", "hls"], 40)),
      ),
      { numRuns: 4 * RUNS, endOnFailure: true },
    );
  });
});

describe("real codes", () => {
  test("wimax-2304 takes at most 1.3 clocks a block, as measured", async () => {
    const clocks = async (iterations: number) => {
      const set = ["code.n=576", "decoder.earlyStop=false", `decoder.iterations=${iterations}`];
      return (await expectVerified(loadDesign("wimax-2304", { set }), ["verilator"], 0))[0].cyclesPerFrame;
    };
    // The timetable depends on the base matrix alone, so the smallest lifting measures it.
    const perIteration = ((await clocks(10)) - (await clocks(2))) / 8;
    expect(info(loadDesign("wimax-2304")).datapath).toMatchObject({
      blocks: 80,
      lanes: 96,
      clocksPerIteration: perIteration,
    });
    expect(perIteration / 80).toBeLessThanOrEqual(1.3);
  });

  test("ccsds-128, with its double circulants, verifies", async () => {
    await expectVerified(loadDesign("ccsds-128", { set: ["decoder.iterations=4"] }), ["icarus", "hls"], 2);
  });

  test("DVB-S2 verifies on 8 lanes, with its missing edge and reordered ports", async () => {
    const subject = design(
      { standard: "dvbs2", n: 16200, rate: "8/9" },
      { decoder: { iterations: 2 }, hardware: { lanes: 8 } },
    );
    await expectVerified(subject, ["verilator", "hls"], 1);
  });
});

describe("vectors", () => {
  test("reach every directed corner of wifi-648, with the status that each stands for", () => {
    const { manifest, files } = vectorFiles(loadDesign("wifi-648"), { frames: 0 });
    const status = Object.fromEntries(
      manifest.frames.map(({ kind, status }) => [kind, [status.converged, status.iterations]]),
    );
    expect(manifest.missed).toEqual([]);
    expect(Object.values(manifest.coverage)).not.toContain(0);
    expect(status).toMatchObject({
      "zero-llrs": [1, 1],
      "full-scale": [1, 1],
      "exit-first": [1, 1],
      "exit-before-last": [1, 9],
      "exit-last": [1, 10],
      "non-convergence": [0, 10],
      "first-check-fails": [0, 10],
      "last-check-fails": [0, 10],
    });
    const firstBeat = (kind: string) => {
      const { stimulusLine } = manifest.frames.find((frame) => frame.kind === kind);
      return [...new Set(files["stimulus.hex"].split("\n")[stimulusLine - 1].slice(1).match(/../g))].sort();
    };
    expect(["zero-llrs", "full-scale", "most-negative", "equal-minima"].map(firstBeat)).toEqual([
      ["00"],
      ["1f", "e1"],
      ["1f", "e0"],
      ["03", "fd"],
    ]);
  });

  test("say so when a corner cannot be reached", () => {
    expect(
      vectorFiles(designOn("1 1\n", {}, { decoder: { rule: "min-sum" } })).manifest.missed.join(),
    ).toMatch(/exit-last.*non-convergence/);
  });

  test("the order files map the ports to the encoder's bits", () => {
    const subject = designOn(
      grid([
        [0, 1, 2, 0, -1],
        [3, -1, 1, 0, 0],
      ]),
      { z: 4 },
      { hardware: { lanes: 2 } },
    );
    const [hardware, { files }] = [hardwareFiles(subject), vectorFiles(subject, { formats: ["csv"] })];
    const placed = (order: string, csv: string, skip: number) => {
      const values = files[csv]
        .split("\n")
        .find((row) => row.includes(",full-scale,"))
        .split(",")
        .slice(skip)
        .map(Number);
      const places = hardware[order].trim().split("\n").map(Number);
      return range(places.length).map((bit) => values[places.indexOf(bit)]);
    };
    const word = placed("input_order.txt", "stimulus.csv", 2).map((llr) => Number(llr < 0));
    expect([...encode(subject, placed("output_order.txt", "expected.csv", 5))]).toEqual(word);
  });
});

describe("a core that is wrong fails", () => {
  const subject = loadDesign(join(__dirname, "contract.yaml"));

  test.each([
    ["an offset", "rtl/small_lane.v", "OFFSET = 1", "OFFSET = 2", /expected \w+, seen/],
    [
      "the second minimum",
      "rtl/small_lane.v",
      "first_r4 ? MAG_MAX : min1_r5",
      "first_r4 ? MAG_MAX : min2_r5",
      /expected \w+, seen/,
    ],
    [
      "the most negative code",
      "rtl/small_lane.v",
      'INPUT_OVERFLOW     = "symmetric"',
      'INPUT_OVERFLOW = "saturate"',
      /expected \w+, seen/,
    ],
    [
      "back-pressure",
      "rtl/small_readout.v",
      "!out_valid || out_ready",
      "1'b1",
      /during a stall|watchdog|seen/,
    ],
    [
      "tvalid waiting for tready",
      "rtl/small_readout.v",
      "out_valid  = valid_s3",
      "out_valid  = out_ready && valid_s3",
      /watchdog|seen/,
    ],
    ["reading idle data", "rtl/small_decoder.v", "s_axis_tvalid && s_axis_tready", "s_axis_tready", /X|seen/],
    ["a frame overtaking the last", "rtl/small_decoder.v", " && !readout_busy", "", /seen|stall|watchdog/],
    [
      "a reset in mid-frame",
      "rtl/small_decoder.v",
      "      load_word      <= {WORD_BITS{1'b0}};",
      "if (load_word === 'bx) load_word <= 0;",
      /seen|watchdog/,
    ],
    [
      "a syndrome check that is one layer short",
      "rtl/small_readout.v",
      " || valid_s4",
      "",
      /expected \w+, seen/,
    ],
    ["a hang", "rtl/small_decoder.v", "if (halt) state <= LOADING;", "", /watchdog/],
    ["a syntax error", "rtl/small_ram.v", "endmodule", "", /the build failed/],
    [
      "quitting early",
      "rtl/small_ram.v",
      "endmodule",
      "initial #500 $finish; endmodule",
      /without a verdict/,
    ],
    ["the HLS scale", "hls/small_decoder_hls.cpp", "OFFSET = 1", "OFFSET = 0", /expected \w+, seen/],
  ])("%s", async (_, file, from, to, failure) => {
    const { hdl, vectors } = generate(subject);
    edit(join(hdl, file), (text) => text.replace(from, () => to));
    const result = await verify(subject, {
      hdl,
      vectors,
      simulator: file.startsWith("hls") ? "hls" : "icarus",
    });
    expect(result).toMatchObject({ passed: false, failure: expect.stringMatching(failure) });
  });

  test.each(["icarus", "hls"] as const)(
    "a misplaced tlast is flagged on its own frame under %s",
    async (simulator) => {
      const { hdl, vectors, manifest } = generate(subject);
      const { stimulusLine, expectedLine } = manifest.frames[1];
      const beats = manifest.frames[2].expectedLine - expectedLine;
      const onLines = (first: number, count: number, change: (line: string) => string) => (text: string) =>
        text
          .split("\n")
          .map((line, i) => (i + 1 >= first && i + 1 < first + count ? change(line) : line))
          .join("\n");
      edit(
        join(vectors, "stimulus.hex"),
        onLines(stimulusLine, 1, (line) => `1${line.slice(1)}`),
      );
      edit(
        join(vectors, "expected.hex"),
        onLines(expectedLine, beats, (line) => `${line[0]}${Number(line[1]) + 2}${line.slice(2)}`),
      );
      expect(read(hdl, "README.md")).toContain("`m_axis_tuser[13]` | 1 | `misframed`");
      expect(await verify(subject, { hdl, vectors, simulator })).toMatchObject({
        passed: true,
        warnings: [/stimulus/, /expected/].map((w) => expect.stringMatching(w)),
      });
    },
  );
});
