import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { check } from "../src";
import { junitXml, markdownSummary } from "../src/report/gates";
import { bittrue } from "./support/cli";
import { edit, read, scratch } from "./support/files";

const SMALL = join(__dirname, "families", "ldpc", "contract.yaml");

describe("golden files", () => {
  const project = async () => {
    const folder = scratch({ "bittrue.yaml": "designs: [d/small.yaml]\n", "d/small.yaml": read(SMALL) });
    const options = { project: join(folder, "bittrue.yaml") };
    expect(await check(options)).toMatchObject({
      passed: false,
      drift: expect.arrayContaining([expect.objectContaining({ kind: "missing" })]),
    });
    await check({ ...options, update: true });
    expect(await check(options)).toMatchObject({ passed: true, drift: [] });
    return { folder, options };
  };

  test("names what a change to the design changes, and --update accepts it", async () => {
    const { folder, options } = await project();
    edit(join(folder, "d/small.yaml"), (text) => text.replace("iterations: 4", "iterations: 4, offset: 1"));
    const { passed, drift } = await check(options);
    expect(passed).toBe(false);
    expect(drift.find(({ file }) => file.endsWith("small_lane.v"))?.detail).toMatch(
      /is out of date.*OFFSET = 1;.*OFFSET = 2;/s,
    );
    expect(await check({ ...options, update: true })).toMatchObject({ passed: true, kept: [] });
    expect((await check(options)).drift).toEqual([]);
  });

  test("sees an edit and an extra file, but not line endings, and --update keeps the user's work", async () => {
    const { folder, options } = await project();
    edit(join(folder, "vectors/small/expected.hex"), (text) => `1${text.slice(1)}`);
    edit(join(folder, "hdl-out/small/rtl.f"), (text) => text.replaceAll("\n", "\r\n"));
    mkdirSync(join(folder, "hdl-out/small/new"));
    writeFileSync(join(folder, "hdl-out/small/new/mine.v"), "mine");
    const { drift } = await check(options);
    expect(drift).toMatchObject([
      { kind: "changed", detail: expect.stringMatching(/was edited; first at line 1/) },
      { kind: "extra" },
    ]);
    const { kept } = await check({ ...options, update: true });
    expect(kept.map((file) => read(file).slice(0, 1))).toEqual(["1", "m"]);
    expect((await check(options)).drift).toEqual([]);
  });

  test.each([
    ["designs: []", /give at least 1/],
    [
      "designs:\n  - ccsds-128\n  - gone.yaml",
      /bittrue.yaml:3: designs.1: "gone.yaml" is no file and no preset/,
    ],
    ["designs: [ccsds-128, { design: ccsds-128, set: [seed=2] }]", /a second design named ccsds128/],
  ])("refuses the project %j", async (text, message) => {
    await expect(check({ project: join(scratch({ "bittrue.yaml": text }), "bittrue.yaml") })).rejects.toThrow(
      message,
    );
  });
});

describe("budgets", () => {
  const gated = (budgets: object) => {
    const designs = [
      {
        design: "tiny.yaml",
        verify: ["icarus"],
        compare: { snr: "0:2:6", errors: 300, target: 0.05 },
        ...budgets,
      },
    ];
    return scratch({
      "bittrue.yaml": JSON.stringify({ designs }),
      "tiny.yaml":
        "family: ldpc\ncode: { file: h.txt }\ndecoder: { iterations: 3 }\nformats: { input: { bits: 2, frac: -1 } }",
      "h.txt": "1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n0 1 1 1 0 0 1\n",
    });
  };
  const states = (gates) => gates.map(({ name, state }) => `${name} ${state}`);

  test("each passes when it is met, and fails when it is not", async () => {
    const run = (budgets: object) =>
      check({
        project: join(gated({ device: "ice40", ...budgets }), "bittrue.yaml"),
        update: true,
        engine: "model",
        workers: 1,
      });
    const loose = await run({ maxCycles: 1e4, maxLoss: 5, maxLuts: 1e4 });
    expect(states(loose.gates)).toEqual(
      ["golden files", "equivalence (icarus)", "cycles", "loss", "area"].map((name) => `${name} passed`),
    );
    const [cycles, loss, luts] = loose.gates.slice(2).map(({ detail }) => Number.parseFloat(detail));
    const tight = await run({ maxCycles: cycles - 1, maxLoss: loss - 0.01, maxLuts: luts - 1 });
    expect([tight.passed, ...states(tight.gates.slice(2))]).toEqual([
      false,
      "cycles failed",
      "loss failed",
      "area failed",
    ]);
  });

  test("a missing tool and a skipped gate say so, in every format", () => {
    const cwd = gated({});
    const args = ["check", "--update", "--junit", "out/r.xml", "--markdown", "out/r.md"];
    expect(bittrue(args, { cwd, env: { PATH: scratch() } })).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/MISSING TOOL.*iverilog/),
    });
    const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(
      read(cwd, "out/r.xml"),
    );
    expect(testsuites).toMatchObject({
      tests: "2",
      errors: "1",
      testsuite: { name: "tiny", testcase: [{ name: "golden files" }, { error: {} }] },
    });
    expect(read(cwd, "out/r.md")).toMatch(/1 of 2 gates did not pass.*\*\*missing tool\*\*/s);
    expect(bittrue([...args, "--drift-only"], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/SKIPPED/),
    });
  });

  test("a file's text stays text in the reports", () => {
    const gates = [
      { design: "d", name: "n", state: "failed", detail: 'a|<b>&"\u0001\n```\n</failure>', seconds: 0 },
    ] as const;
    expect(XMLValidator.validate(junitXml(gates))).toBe(true);
    expect(markdownSummary(gates)).toContain('| a\\|\\<b\\>\\&"? |');
    expect(markdownSummary(gates)).not.toMatch(/^(```|<)/m);
  });
});
