import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { encode, loadDesign, writeVectors } from "../src";
import { parseSamples } from "../src/io/samples";
import { bittrue } from "./support/cli";
import { read, scratch } from "./support/files";
import { npy } from "./support/npy";

const FRAMES = [
  [1.5, -2, 3],
  [-4, 0.25, 6],
];
const parse = (content: string | Buffer, label = "f", options = {}, lengths = [3]) =>
  parseSamples(Buffer.from(content), label, lengths, options).map((frame) => [...frame]);

describe("samples", () => {
  test.each([
    "1.5 -2 3e0\n-4 .25 6",
    "   1.5000000e+00  -2.0000000e+00   3.0000000e+00\r\n  -4.0000000e+00   2.5000000e-01   6.0000000e+00\r\n",
    "llr0,llr1,llr2\n1.5,-2,3,\n,,\n-4,0.25,+6,",
    "Capture 7 of today\n1,5;-2;3\n-4;0,25;6",
    "1,5\t-2\t3\n-4\t0,25\t6",
    '"1.5","-2","3"\n"-4","0.25","6"',
    "[[1.5, \u22122, 3.], # first\n[-4, 0.25, 6]]",
    "1.5,-4\n-2,0.25\n3,6",
    "1.5\n-2\n3\n-4\n0.25\n6",
    "1,5\n-2\n3\n-4\n0,25\n6",
    "1.5 -2 3 -4 0.25 6",
  ])("%j is the two frames", (text) => {
    expect(parse(text)).toEqual(FRAMES);
    expect(parse(Buffer.from(`\ufeff${text}`, "utf16le"))).toEqual(FRAMES);
  });

  test("binary files are too", () => {
    const flat = FRAMES.flat();
    const files = [
      npy("<f8", [2, 3], Float64Array.from(flat)),
      npy("<f4", [6], Float32Array.from(flat)),
      npy("<f4", [2, 3], Float32Array.of(1.5, -4, -2, 0.25, 3, 6), true),
      npy(">f4", [2, 1, 3], Buffer.from(Float32Array.from(flat).buffer).swap32()),
    ];
    for (const file of files) expect(parse(file)).toEqual(FRAMES);
    expect(parse(Buffer.from(Float32Array.from(flat).buffer), "a.F32")).toEqual(FRAMES);
    const codes = Int8Array.from(flat, (value) => -4 * value);
    const asCodes = { sampleScale: 0.25, invert: true };
    expect(parse(Buffer.from(codes.buffer), "a.bin", { ...asCodes, sampleFormat: "int8" })).toEqual(FRAMES);
    expect(parse(npy("|i1", [2, 3], codes), "a", asCodes)).toEqual(FRAMES);
  });

  test.each([
    ["1 2", /f: 2 values, but a frame has 3/],
    ["1 2 3\n1 2", /f:2: 2 values, where line 1 has 3/],
    ["1 2\n1 2 3", /f:1: 2 values, where line 2 has 3/],
    ["1 2 3\n1,,3", /f:2: value 2 is empty/],
    ["#N/A,2,3\n1,2,3", /f:1: value 1 is "#N\/A"/],
    ["", /holds no samples/],
    ["1 nan 3", /f:1: value 2 is "nan", not a number/],
    ["l.5 2 3\n1 2 3", /f:1: value 1 is "l.5"/],
    ["1,5\n2,0\n3,25", /f:1: this could be two whole numbers, or one with a decimal comma/],
    [Buffer.from([3, 250, 0, 0, 7, 9]), /not a text file. .*--sample-format/],
    [npy("<c8", [3], new Float32Array(6)), /holds c8 values/],
    [npy("<f4", [1e9, 3], new Float32Array(3)), /not a whole .npy file/],
    [npy("<f4", [3], Float32Array.of(1, NaN, 2)), /value 2 of frame 1 is not a number/],
  ])("bad file %# is refused", (content, message) => expect(() => parse(content)).toThrow(message));

  test("decode and vectors take a capture of the opposite sign", () => {
    const design = loadDesign("ccsds-128");
    const payload = Array.from({ length: 64 }, (_, i) => Number(i % 3 === 0));
    const capture = Int8Array.from(encode(design, payload), (bit, i) => (i === 5 ? 0 : bit ? 9 : -9));
    const folder = scratch({ "rx.i8": new Uint8Array(capture.buffer) });
    const samples = join(folder, "rx.i8");
    expect(bittrue(["decode", "ccsds-128", samples, "--invert"]).stdout).toBe(`${payload.join("")}\n`);
    const { frames, coverage } = writeVectors(design, folder, {
      samples,
      invert: true,
      sampleScale: 0.5,
      formats: ["csv"],
    });
    expect(frames).toMatchObject([{ kind: "captured", status: { converged: 1 } }]);
    expect(read(folder, "stimulus.csv")).toContain(`captured,${capture.map((code) => -code).join()}\n`);
    expect(coverage).toMatchObject({ "message-zero": 1, "non-convergence": 0 });
  });
});
