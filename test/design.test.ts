import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decoder, encode, InputError, info, init, loadDesign, parseDesign } from "../src";
import { parseSweep } from "../src/design/sweep";
import { parseBitFrames } from "../src/io/frames";
import { bittrue } from "./support/cli";
import { scratch } from "./support/files";

const MINIMAL = "family: ldpc\ncode: { standard: ccsds, n: 128 }\n";
const load = (text: string | Uint8Array, set: string[] = [], file = "my.yaml") =>
  loadDesign(join(scratch({ [file]: text }), file), { set });

describe("design files", () => {
  test("everything but family and code has a default, and the name comes from the file", () => {
    expect(info(load(MINIMAL, [], "2nd try.yaml"))).toMatchObject({
      name: "design_2nd_try",
      formats: {
        input: { bits: 6, frac: 1, rounding: "ties-away", overflow: "symmetric" },
        posterior: { bits: 8 },
      },
    });
  });

  test("YAML in other encodings, JSON and an object give the same design", () => {
    const { settings } = load(MINIMAL);
    const object = { name: "my", family: "ldpc", code: { standard: "ccsds", n: 128 } };
    expect(load(Buffer.from(`\ufeff${MINIMAL.replaceAll("\n", "\r\n")}`, "utf16le")).settings).toEqual(
      settings,
    );
    expect(load(JSON.stringify(object, null, "\t"), [], "my.json").settings).toEqual(settings);
    expect(parseDesign(object).settings).toEqual(settings);
  });

  test("--set reaches missing sections, replaces mappings, restores defaults and leaves aliases apart", () => {
    const text = `${MINIMAL}seed: 9\nformats: { input: &f { bits: 5 }, message: *f }\n`;
    const set = [
      "compare.maxFrames=1e6",
      "code={ standard: wifi, n: 648, rate: 2/3 }",
      "seed=",
      "formats.input.bits=7",
    ];
    expect(load(text, set).settings).toMatchObject({
      seed: 1,
      compare: { maxFrames: 1_000_000 },
      code: { rate: "2/3" },
      formats: { input: { bits: 7 }, message: { bits: 5 } },
    });
  });

  test("a matrix is found beside its design, and a folder does not hide a preset", () => {
    const cwd = scratch({ "a/d.yaml": "family: ldpc\ncode: { file: ../b/h.txt }", "b/h.txt": "1 1 1\n" });
    mkdirSync(join(cwd, "ccsds-128"));
    expect(
      ["a/d.yaml", "ccsds-128"].map((source) => bittrue(["info", source, "--json"], { cwd }).json().n),
    ).toEqual([3, 128]);
  });

  test("init writes a preset as YAML or JSON, and never over a file", () => {
    for (const file of ["d.yaml", "d.json"].map((name) => join(scratch(), name))) {
      init("wifi-648", file);
      expect(loadDesign(file).settings).toEqual(loadDesign("wifi-648").settings);
      expect(() => init("ccsds-128", file)).toThrow(/already exists/);
    }
  });

  const bomb = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i},`.repeat(9)}]\n`).join(
    "",
  );
  test.each([
    [
      `${MINIMAL}decoder:\n  iteration: 5\n`,
      /my.yaml:4: decoder.iteration: unknown key. Did you mean "iterations"\?/,
    ],
    [`${MINIMAL}decoder: { rule: minsum }\n`, /my.yaml:3: decoder.rule: .* Did you mean "min-sum"\?/],
    [
      `${MINIMAL}formats:\n  input: { bits: 40 }\n`,
      /my.yaml:4: formats.input.bits: 40 is too large. Give at most 16/,
    ],
    [`${MINIMAL}formats:\n  input: 6\n`, /formats.input: found 6. Give keys and values/],
    [
      `${MINIMAL}formats: { message: { overflow: wrap } }`,
      /my.yaml:3: formats.message.overflow: .* Use symmetric/,
    ],
    [
      `${MINIMAL}formats: { message: { frac: 3 }, posterior: { frac: 1 } }`,
      /formats.posterior.frac: .* Give 3 or more/,
    ],
    [
      `${MINIMAL}hardware: { lanes: 5 }\n`,
      /my.yaml:3: hardware.lanes: 5 does not divide z, 16. Choose from: 1, 2, 4, 8, 16/,
    ],
    [`${MINIMAL}channel: { snr: "3:1" }\n`, /my.yaml:3: channel.snr: .* START:STEP:END/],
    [`${MINIMAL}name: "a; endmodule"\n`, /my.yaml:3: name: use a letter/],
    [`${MINIMAL}version: 2\nnewKey: 1\n`, /my.yaml:3: version: .* Upgrade/],
    [`${MINIMAL}family: ldpc\n`, /my.yaml:3: Map keys must be unique/],
    ["family: lpdc\n", /my.yaml:1: family: .* Did you mean "ldpc"/],
    ["family: ldpc\n", /my.yaml: code: missing/],
    ["family: ldpc\ncode: { standard: wify }\n", /my.yaml:2: code.standard: .* Did you mean "wifi"/],
    [
      "family: ldpc\ncode: { standard: wifi, n: 650, rate: 1/2 }\n",
      /code.n: 650 is not accepted. Choose from: 648, 1296, 1944/,
    ],
    ["family: ldpc\ncode: { file: nowhere.alist }\n", /nowhere.alist: no such file/],
    ["", /my.yaml: expected "key: value" lines/],
    [`a0: &a0 x\n${bomb}`, /without aliases/],
    [`#${" ".repeat(2 ** 20)}`, /larger than the limit of 1 MiB/],
  ])("bad design %# gets an error that names the place", (text, message) => {
    expect(() => load(text)).toThrow(InputError);
    expect(() => load(text)).toThrow(message);
  });

  test("errors in --set and in names say so", () => {
    expect(() => load(MINIMAL, ["decoder.iterations=0"])).toThrow(
      /\(--set\): decoder.iterations: 0 is too small/,
    );
    expect(() => load(MINIMAL, ["iterations"])).toThrow(/write KEY=VALUE/);
    expect(() => loadDesign("wifi648")).toThrow(/Did you mean "wifi-648"/);
  });

  test("a sweep includes its end, free of rounding dust", () => {
    expect([parseSweep("-0.1:0.1:0.3"), parseSweep("2, 1,2"), parseSweep(3)]).toEqual([
      [-0.1, 0, 0.1, 0.2, 0.3],
      [1, 2],
      [3],
    ]);
    expect(() => parseSweep("0:0.001:70")).toThrow(/up to 200 points/);
  });
});

describe("frames", () => {
  test("bits may have separators, but nothing else", () => {
    expect(parseBitFrames("101\n1, 0, 1\n", 3, "f")).toEqual([
      Uint8Array.of(1, 0, 1),
      Uint8Array.of(1, 0, 1),
    ]);
    expect(() => parseBitFrames("101\n121", 3, "f")).toThrow(/f:2: "2" is not a bit/);
    expect(() => parseBitFrames("10", 3, "f")).toThrow(/f:1: 2 bits, but a frame has 3/);
  });

  test("the library checks its arguments", () => {
    const design = loadDesign("ccsds-128");
    expect(() => encode(design, new Array(64).fill(2))).toThrow(/each 0 or 1/);
    expect(() => decoder(design)([1])).toThrow(/Give 128/);
    expect(() => decoder(design)(new Array(128).fill(NaN))).toThrow(/value 1 is not a number/);
  });
});
