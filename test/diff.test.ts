import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type DiffOptions, diff, loadDesign, verify } from "../src";
import { vectorFiles } from "../src/flows/vectors";
import { edit, read, scratch } from "./support/files";
import { generate } from "./support/hardware";

const SMALL = join(__dirname, "families", "ldpc", "contract.yaml");
const design = loadDesign(SMALL, {
  set: ["code.z=12", "code.e=200", "formats.posterior.bits=7", "decoder.rule=normalized-min-sum"],
});
const { files, manifest } = vectorFiles(design, { formats: ["csv"], traces: true });
const words = files["expected.hex"].trim().split("\n");
const frames = files["expected.csv"]
  .trim()
  .split("\n")
  .slice(1)
  .map((row) => row.split(",").slice(5).map(Number));
const beats = frames.flatMap((frame) =>
  Array.from({ length: 10 }, (_, beat) => frame.slice(12 * beat, 12 * beat + 12)),
);
const on = (lines: unknown[], options?: DiffOptions, name = "dump.txt") =>
  diff(design, join(scratch({ [name]: `${lines.join("\n")}\n` }), name), options);
const hex = (beat: number[]) => Number.parseInt(beat.toReversed().join(""), 2).toString(16).padStart(4, "0");

describe("text dumps", () => {
  test.each([
    ["whole words", words],
    [
      "tdata in upper case, under a banner",
      ["VCD info: started", ...beats.map((beat) => `0x${hex(beat).toUpperCase()}`)],
    ],
    ["tdata in decimal", beats.map((beat) => Number.parseInt(hex(beat), 16))],
    ["one bit a line", frames.flat()],
    ["one payload a line", frames.map((frame) => frame.slice(0, 116).join(""))],
  ])("of %s pass when right, and fail when they stop short", (_, lines) => {
    expect(on(lines)).toMatchObject({ passed: true, frames: manifest.frameCount });
    expect(on(lines.slice(0, -1))).toMatchObject({
      passed: false,
      difference: null,
      frames: manifest.frameCount - 1,
    });
  });

  test("name the frame, beat, signal and values", () => {
    const flipped = `${words[23].slice(0, -1)}${(Number.parseInt(words[23].at(-1), 16) ^ 4).toString(16)}`;
    expect(on(words.with(23, flipped))).toMatchObject({
      causes: [],
      difference: {
        frame: 2,
        kind: "most-negative",
        at: { beat: 3 },
        signal: "output",
        index: 2,
        expected: beats[23][2],
        seen: 1 - beats[23][2],
        where: "line 24",
      },
    });
    expect(on(words.with(0, `${words[0].slice(0, 4)}x${words[0].slice(5)}`)).difference).toMatchObject({
      signal: "iterations",
      expected: 1,
      seen: null,
    });
    expect(on([...words, words[0]]).difference).toMatchObject({ frame: manifest.frameCount, expected: null });
  });

  test.each([
    [/inverted sign/, beats.map((beat) => hex(beat.map((bit) => 1 - bit)))],
    [/bit order: the values of each word/, beats.map((beat) => hex(beat.toReversed()))],
    [/offset in time: output is 2 word\(s\) late/, ["0abc", "0000", ...beats.map(hex)]],
    [/offset in time: output is 1 word\(s\) early/, beats.slice(1).map(hex)],
  ])("recognize %s", (cause, lines) => expect(on(lines).causes).toEqual([expect.stringMatching(cause)]));

  test("of inner values name the iteration and layer", () => {
    const rows = files["traces/frame_0006.csv"].trim().split("\n");
    const at = rows.findIndex((row) => row.startsWith("2,3,to_bit,"));
    const wrong = rows.with(at, rows[at].replace(/,[^ ,]+ /, ",99 "));
    expect(on(rows, {}, "frame_0006.csv").passed).toBe(true);
    expect(on([wrong[0], wrong[at]], { frame: 6 }).difference).toMatchObject({
      frame: 6,
      at: { iteration: 2, layer: 3 },
      signal: "to_bit",
      seen: 99,
    });
    const values = rows
      .filter((row) => row.includes("posterior"))
      .flatMap((row) => row.split(",")[3].split(" ").map(Number));
    expect(
      on(
        values.map((value) => (value & 127).toString(16)),
        { frame: 6, signal: "posterior" },
      ).passed,
    ).toBe(true);
    expect(
      on(
        values.map((value) => -value),
        { frame: 6, signal: "posterior" },
      ).causes,
    ).toEqual([expect.stringMatching(/inverted sign/)]);
  });

  test("that cannot be read say why", () => {
    expect(() => on([""])).toThrow(/holds no values/);
    expect(() => on([words[0], "oops"])).toThrow(/dump.txt:2: "oops" is no hex or decimal number/);
    expect(() => on(["1"], { signal: "posterier" })).toThrow(/Did you mean "posterior"/);
  });
});

describe("waveforms of edited RTL", () => {
  const small = loadDesign(SMALL, { set: ["formats.posterior.bits=7", "decoder.rule=normalized-min-sum"] });
  const simulate = async (from: string, to: string, simulator: "icarus" | "verilator" = "icarus") => {
    const { hdl, vectors } = generate(small);
    if (from) edit(join(hdl, "rtl/small_lane.v"), (text) => text.replace(from, to));
    const waves = join(scratch(), "run.vcd");
    await verify(small, { hdl, vectors, simulator, waves });
    return waves;
  };

  test.each([
    [
      'MESSAGE_ROUNDING   = "ties-away"',
      'MESSAGE_ROUNDING = "floor"',
      "posterior",
      /message rounds by floor/,
    ],
    [
      'POSTERIOR_OVERFLOW = "symmetric"',
      'POSTERIOR_OVERFLOW = "saturate"',
      "posterior",
      /asymmetric saturation of posterior/,
    ],
    [
      "hard_w3 = posterior_w3[POSTERIOR_BITS-1]",
      "hard_w3 = $signed(posterior_w3) <= 0",
      /output|iterations/,
      /a tie rule/,
    ],
    [".value(llr)", ".value(-llr)", "to_check", /inverted sign/],
  ])("%s changed to %s is placed and explained", async (from, to, signal, cause) => {
    const { difference, causes } = diff(small, await simulate(from, to));
    expect(difference?.signal).toMatch(signal);
    expect(causes).toContainEqual(expect.stringMatching(cause));
  });

  test("Verilator's pass, also through a map, whose mistakes are named", async () => {
    const waves = await simulate("", "", "verilator");
    const alone = diff(small, waves);
    const map = `clock: small_decoder_tb.aclk
resetn: dut.aresetn
signals:
  output: { data: dut.m_axis_tdata, valid: [dut.m_axis_tvalid, dut.m_axis_tready], count: 3 }
  converged: { data: dut.converged, valid: [dut.m_axis_tvalid, dut.m_axis_tready, dut.m_axis_tlast] }`;
    const through = (text: string) =>
      diff(small, waves, { map: join(scratch({ "map.yaml": text }), "map.yaml") });
    expect([alone.passed, through(map).passed, alone.compared > 10 * through(map).compared]).toEqual([
      true,
      true,
      true,
    ]);
    expect(through(map.replace("data: dut.converged", "data: dut.m_axis_tlast")).difference).toMatchObject({
      signal: "converged",
      expected: 0,
    });
    expect(() => through(map.replace("dut.converged", "dut.convergd"))).toThrow(
      /signals.converged.data: .* Did you mean "dut.converged"/,
    );
    const cut = join(scratch({ "cut.vcd": read(waves).slice(0, 300) }), "cut.vcd");
    expect(() => diff(small, cut)).toThrow(/ends inside its header/);
  });
});
