import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { emit, loadDesign, parseDesign, verify, writeVectors } from "../src";
import { hardwareFiles } from "../src/flows/emit";
import { vectorFiles } from "../src/flows/vectors";
import { sha256 } from "../src/io/output";
import { csvText } from "../src/report/content";
import { htmlReport } from "../src/report/html";
import { edit, read, scratch } from "./support/files";
import { generate } from "./support/hardware";
import { runVerilog } from "./support/programs";

const SMALL = join(__dirname, "families", "ldpc", "contract.yaml");
const small = (...set: string[]) => loadDesign(SMALL, { set });

describe("vector sets", () => {
  const { files, manifest } = vectorFiles(small(), { formats: ["coe", "mif", "csv"] });
  const words = files["expected.hex"].trim().split("\n");

  test("the manifest hashes every other file", () => {
    const { "manifest.json": _, ...others } = files;
    expect(manifest.hashes).toEqual(
      Object.fromEntries(Object.entries(others).map(([path, text]) => [path, sha256(text)])),
    );
  });

  test("$readmemh loads the hex file without a warning", () => {
    const main = `module main; reg [${manifest.widths.expectedLastBit}:0] m [0:${words.length - 1}]; integer i;
      initial begin $readmemh("expected.hex", m); for (i = 0; i < ${words.length}; i = i + 1) $display("%h", m[i]); end endmodule`;
    expect(runVerilog({ ...files, "main.v": main })).toBe(files["expected.hex"]);
  });

  test(".coe, .mif and CSV hold the same words", () => {
    expect(
      /radix=16;\s*memory_initialization_vector=([^;]*);/
        .exec(files["expected.coe"])?.[1]
        .trim()
        .split(/,\s*/),
    ).toEqual(words);
    expect(
      [...files["expected.mif"].matchAll(/(\d+) : (\w+);/g)].map(([, at, word]) => [Number(at), word]),
    ).toEqual([...words.entries()]);
    expect(files["expected.mif"]).toMatch(
      new RegExp(`^DEPTH = ${words.length};\nWIDTH = 25;.*CONTENT BEGIN.*END;\n$`, "s"),
    );
    const [header, first] = files["stimulus.csv"].split("\n").map((row) => row.split(","));
    const lanes = Buffer.from(files["stimulus.hex"].slice(1, 7), "hex").reverse();
    expect([header.slice(0, 3), first.slice(2, 5).map(Number)]).toEqual([
      ["frame", "kind", "v0"],
      [...new Int8Array(lanes)],
    ]);
  });

  test("no absolute path gets into generated files", () => {
    const file = join(scratch({ "h.txt": "1 1 1 0\n0 1 1 1\n" }), "h.txt");
    const design = parseDesign({ family: "ldpc", code: { file } });
    expect(JSON.stringify([vectorFiles(design).files, hardwareFiles(design)])).not.toContain("bittrue-test-");
  });

  test("a set that would be too large is refused before it is made", () => {
    expect(() => vectorFiles(loadDesign("wimax-2304"), { frames: 100_000 })).toThrow(/would exceed 200 MiB/);
  });
});

describe("output folders", () => {
  test("an edited file stops the whole write, until it is forced", () => {
    const folder = scratch();
    emit(small(), folder);
    const lane = read(folder, "rtl/small_lane.v");
    edit(join(folder, "rtl/small_ram.v"), (text) => `${text}// mine\n`);
    expect(() => emit(small("decoder.offset=1"), folder)).toThrow(/small_ram.v was edited.*--force/);
    expect(read(folder, "rtl/small_lane.v")).toBe(lane);
    emit(small("decoder.offset=1"), folder, { force: true });
    expect(read(folder, "rtl/small_lane.v")).not.toBe(lane);
    expect(read(folder, "rtl/small_ram.v")).not.toContain("mine");
  });

  test("stale files go, while the user's own and another command's stay", () => {
    const folder = scratch({ "rtl/mine.v": "" });
    emit(small(), folder);
    writeVectors(small(), folder);
    edit(join(folder, "rtl/small_ram.v"), (text) => `${text}// mine\n`);
    emit(small("name=other"), folder);
    expect(readdirSync(join(folder, "rtl")).filter((file) => !file.startsWith("other"))).toEqual([
      "mine.v",
      "small_ram.v",
    ]);
    expect(existsSync(join(folder, "expected.hex"))).toBe(true);
  });

  test("a file that was there before, or a path in the way, leaves nothing written", () => {
    for (const obstacle of ["README.md", "tb"]) {
      const folder = scratch({ [obstacle]: "mine" });
      expect(() => emit(small(), folder)).toThrow(/not bittrue's|in the way/);
      expect(
        readdirSync(folder, { recursive: true, withFileTypes: true })
          .filter((e) => e.isFile())
          .map((e) => e.name),
      ).toEqual([obstacle]);
    }
  });
});

describe.each(["icarus", "verilator", "hls"] as const)("the testbench under %s", (simulator) => {
  const lines = (change: (all: string[]) => string[]) => (text: string) =>
    `${change(text.trim().split("\n")).join("\n")}\n`;
  const withoutLastFrame = lines((all) =>
    all.slice(0, all.slice(0, -1).findLastIndex((line) => line[0] === "1") + 1),
  );
  const both = (change: (text: string) => string) => ({ "stimulus.hex": change, "expected.hex": change });
  const faults: [string, Record<string, ((text: string) => string) | null>, RegExp][] = [
    [
      "a flipped bit",
      { "expected.hex": lines((all) => all.with(9, `${all[9].slice(0, -1)}1`)) },
      /^frame 1 \(zero-llrs\), beat 0, line 10/,
    ],
    ["no frames", both(() => ""), /no frames/],
    ["a missing file", { "expected.hex": null }, /cannot open expected.hex/],
    ["a frame lost from both files", both(withoutLastFrame), /number of frames/],
    ["a flipped padding bit", { "expected.hex": (text) => `2${text.slice(1)}` }, /^frame 0/],
    ["too few expected words", { "expected.hex": withoutLastFrame }, /more output|number of frames/],
    ["too few input words", { "stimulus.hex": lines((all) => all.slice(0, -1)) }, /watchdog|past the end/],
    ["a line that is not hex", { "expected.hex": (text) => `${text}oops\n` }, /not hex|no word/],
  ];

  // Each case builds again, so the slower simulators take only the main ones.
  test.each(faults.slice(0, simulator === "icarus" ? undefined : 4))(
    "fails on %s",
    async (_, changes, failure) => {
      const { hdl, vectors } = generate(small());
      for (const [file, change] of Object.entries(changes))
        change ? edit(join(vectors, file), change) : rmSync(join(vectors, file));
      expect(await verify(small(), { hdl, vectors, simulator })).toMatchObject({
        passed: false,
        failure: expect.stringMatching(failure),
      });
    },
  );
});

describe("verify", () => {
  test("takes a bare folder of Verilog, and vectors with Windows line endings", async () => {
    const { vectors } = generate(small());
    for (const file of ["stimulus.hex", "expected.hex"])
      edit(join(vectors, file), (text) => text.replaceAll("\n", "\r\n").toUpperCase());
    const modules = Object.entries(hardwareFiles(small())).filter(([path]) => path.startsWith("rtl/"));
    const hdl = scratch(Object.fromEntries(modules.map(([path, text]) => [path.slice(4), text])));
    expect(await verify(small(), { hdl, vectors, simulator: "icarus" })).toMatchObject({ passed: true });
  });

  test("refuses another design's vectors, a newer manifest and an empty folder", async () => {
    const { vectors } = generate(small());
    await expect(verify(small("hardware.lanes=1"), { vectors })).rejects.toThrow(/belong to another design/);
    await expect(verify(small(), { hdl: scratch() })).rejects.toThrow(/holds no Verilog/);
    edit(join(vectors, "manifest.json"), (text) => text.replace('"version": 1', '"version": 99'));
    await expect(verify(small(), { vectors })).rejects.toThrow(/manifest.json:2: version/);
  });
});

test("text stays text in HTML and CSV", async () => {
  const text = '<script>alert("x")</script>';
  const table = { title: text, header: [text], rows: [[text]] };
  const series = [{ name: text, points: [{ x: 1, y: 0.1 }] }];
  const html = await htmlReport({
    ...{ name: text, title: text, summary: [text], warnings: [text], settings: { file: text } },
    ...{ verdicts: [{ state: "failed", text }], results: [table], facts: [table] },
    charts: [{ title: "t", xLabel: "x", yLabel: "y", logY: true, series }],
  });
  expect(html).toContain("&lt;script&gt;");
  expect(html).not.toMatch(/<script|(src|href)=/);
  expect(csvText([["=1+1", 'a,"b"', "-3 4", -3, null]])).toBe(`'=1+1,"a,""b""",-3 4,-3,\n`);
});
