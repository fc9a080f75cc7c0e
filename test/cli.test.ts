import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bittrue } from "./support/cli";
import { edit, read, scratch } from "./support/files";

const SMALL = join(__dirname, "families", "ldpc", "contract.yaml");
const noTools = () => ({ env: { PATH: scratch() } });

describe("the command", () => {
  test("lists presets", () => {
    expect(bittrue(["list", "--json"]).json()).toContainEqual(
      expect.objectContaining({ name: "wifi-648", family: "ldpc", hardware: "core" }),
    );
  });

  test("decodes what it encodes, through pipes", () => {
    const payloads = `${"01".repeat(32)}\n${"1101".repeat(16)}\n`;
    const coded = bittrue(["encode", "ccsds-128"], { input: payloads }).stdout;
    const llrs = coded.replace(/[01]/g, (bit, at) => (at % 50 === 0 ? "0 " : bit === "0" ? "2.5 " : "-2.5 "));
    expect(bittrue(["decode", "ccsds-128", "--model", "float"], { input: llrs }).stdout).toBe(payloads);
    expect(bittrue(["decode", "ccsds-128", "--json"], { input: llrs }).json().frames[1]).toMatchObject({
      converged: true,
      iterations: 1,
    });
  });

  test("compares as a table that shows the noise in every unit, and as CSV, JSON and HTML", () => {
    const out = scratch();
    const args = [
      "compare",
      SMALL,
      "--snr",
      "-1:4:3",
      "--models",
      "float,fixed",
      "--max-frames",
      "1e2",
      "--workers",
      "1",
    ];
    expect(bittrue([...args, "-o", out]).stdout).toMatch(/Eb\/N0 +Es\/N0 +sigma.*Rate used: 0.54167/s);
    expect(bittrue([...args, "--csv"]).stdout).toBe(read(out, "compare.csv"));
    expect(Object.keys(JSON.parse(read(out, "compare.json")).curves)).toEqual(["fixed", "float"]);
    expect(read(out, "report.html")).toMatch(/Not run.*<svg.*Saturation/s);
  });

  test.each([
    [["info", "nothing.yaml"], /nothing.yaml: no such file/],
    [["compare", "ccsds-128", "--errors", "0.5"], /errors: 0.5 is not accepted/],
    [["compare", "ccsds-128", "--seed", "abc"], /Give a number/],
    [["compare", "ccsds-128", "--models", "fixd"], /Did you mean "fixed"/],
    [["verify", "ccsds-128", "--hdl", "nowhere"], /nowhere: no such folder/],
    [["run", "ccsds-128", "--snr", "x"], /cannot read the SNR/],
    [["emit", "ccsds-128"], /required option/],
    [["check"], /no such project file/],
    [["verfy"], /Did you mean verify/],
  ])("exits with 2 on %j, and writes nothing", (args, message) => {
    const cwd = scratch();
    expect(bittrue(args, { cwd })).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    expect(readdirSync(cwd)).toEqual([]);
  });

  test("exits with 1 when a check fails", () => {
    const cwd = scratch({ "bittrue.yaml": `designs: [${JSON.stringify(SMALL)}]` });
    expect(bittrue(["check", "--update"], { cwd }).status).toBe(0);
    edit(join(cwd, "hdl-out/small/rtl/small_lane.v"), (text) => text.replace("OFFSET = 1", "OFFSET = 0"));
    expect(bittrue(["check"], { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/small_lane.v was edited/),
    });
    const verified = bittrue(
      [
        "verify",
        SMALL,
        "--hdl",
        "hdl-out/small",
        "--vectors",
        "vectors/small",
        "--simulator",
        "icarus",
        "--json",
      ],
      { cwd },
    );
    expect([verified.status, verified.json().passed]).toEqual([1, false]);
  });
});

describe("with Node alone", () => {
  test("verify exits with 3 and says what to install", () => {
    expect(bittrue(["verify", SMALL], noTools())).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/apt-get install verilator/),
    });
  });

  test("run still writes its report, which does not read as a pass", () => {
    const args = ["run", SMALL, "--workers", "1", "--json", "-o", scratch()];
    expect(bittrue(args, noTools()).status).toBe(3);
    const { status, json } = bittrue([...args, "--skip-missing-tools"], noTools());
    expect([status, json().passed, json().skipped.length]).toEqual([0, false, 2]);
    expect(read(json().report)).toMatch(/RTL: NOT VERIFIED/);
  });

  test("synth falls back on the packaged Yosys", () => {
    const tiny = join(
      scratch({ "d.yaml": "family: ldpc\ncode: { file: h.txt }", "h.txt": "1 1 1 0\n0 1 1 1\n" }),
      "d.yaml",
    );
    const [packaged, system] = [noTools(), {}].map((options) =>
      bittrue(["synth", tiny, "--target", "ecp5", "--json"], options).json(),
    );
    expect(packaged.yosys).not.toBe(system.yosys);
    expect(packaged.memoryBits).toBe(system.memoryBits);
    expect(packaged.flipFlops / system.flipFlops).toSatisfy((ratio) => ratio > 0.7 && ratio < 1.4);
  });
});
