import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { info, loadDesign, verify } from "../../../src";
import { OVERFLOWS } from "../../../src/fixed/format";
import { ROUNDINGS } from "../../../src/fixed/rounding";
import { edit, read, scratch } from "../../support/files";
import { expectVerified, generate } from "../../support/hardware";
import { polar } from "./support";

const RUNS = Number(process.env.BITTRUE_POLAR_DESIGNS ?? 4);

const format = (most: number, overflows: readonly string[]) =>
  fc.record({
    bits: fc.integer({ min: 2, max: most }),
    frac: fc.integer({ min: -1, max: 3 }),
    rounding: fc.constantFrom(...ROUNDINGS),
    overflow: fc.constantFrom(...overflows),
  });

const designs = fc
  .record({
    n: fc.constantFrom(8, 16, 32, 64),
    shuffle: fc.option(fc.array(fc.nat(), { minLength: 64, maxLength: 64 }), { freq: 2 }),
    share: fc.integer({ min: 1, max: 10 }),
    crcBits: fc.integer({ min: 0, max: 5 }),
    systematic: fc.boolean(),
    list: fc.constantFrom(1, 2, 3, 4, 5, 8),
    normalize: fc.boolean(),
    lanes: fc.constantFrom(1, 2, 4, 8, 16, 32),
    maxNode: fc.constantFrom(1, 2, 4, 8, 16),
    rom: fc.constantFrom("case", "array"),
    formats: fc.record({
      input: format(9, OVERFLOWS),
      internal: format(10, OVERFLOWS),
      metric: format(12, ["saturate"]),
    }),
  })
  .map(({ n, shuffle, share, crcBits, systematic, list, normalize, lanes, maxNode, rom, formats }) => {
    const k = Math.max(1, Math.round(((n - crcBits) * share) / 10));
    const crc = crcBits ? { bits: crcBits, polynomial: 3, init: 1, xorOut: share % 2 } : "none";
    // Any set at all, to reach trees that no good code has.
    const indices =
      shuffle && [...Array(n).keys()].sort((a, b) => shuffle[a] - shuffle[b]).slice(0, k + crcBits);
    return {
      mask: indices && Array.from({ length: n }, (_, i) => Number(indices.includes(i))).join(""),
      code: { n, k, crc, systematic, ...(indices ? { file: "mask.txt", fileMarks: "information" } : {}) },
      rest: {
        decoder: { list, normalize, maxNode: Math.min(maxNode, lanes) },
        formats,
        hardware: { lanes, rom },
      },
    };
  });

test.each(fc.sample(designs, RUNS).map((design, index) => ({ ...design, index })))(
  "random design $index matches its model",
  async ({ mask, code, rest, index }) => {
    const design = polar(code, rest, scratch({ "mask.txt": mask ?? "" }));
    await expectVerified(design, index % 3 === 0 ? ["icarus", "hls", "verilator"] : ["icarus", "hls"], 3);
  },
);

test("parity-check bits, with a list that is no power of two", async () => {
  const design = polar(
    { standard: "nr-uplink", k: 12, e: 30 },
    { decoder: { list: 3 }, hardware: { lanes: 8 } },
  );
  await expectVerified(design, ["icarus", "hls"], 3);
});

test("the widest formats and CRC, and the longest list", async () => {
  const crc = { bits: 32, polynomial: 0x04c11db7, init: 0xffffffff, xorOut: 0xffffffff };
  const formats = { input: { bits: 16, frac: 8 }, internal: { bits: 20 }, metric: { bits: 24, frac: 12 } };
  const design = polar(
    { n: 64, k: 3, crc },
    { decoder: { list: 32, maxNode: 2 }, formats, hardware: { lanes: 2 } },
  );
  await expectVerified(design, ["hls"], 1);
  await expectVerified(polar({ n: 64, k: 3, crc }, { decoder: { list: 2 }, formats }), ["icarus"], 1);
});

test("nr-polar-uplink verifies", async () => {
  await expectVerified(loadDesign("nr-polar-uplink"), ["verilator", "hls"], 2);
});

test("nr-polar-downlink verifies", async () => {
  await expectVerified(loadDesign("nr-polar-downlink"), ["hls"], 2);
});

test("the clocks that info gives are those of the RTL, and polar-1024-scl8 needs 2592 at most", async () => {
  // The schedule does not depend on the list, so one path stands for eight.
  const preset = loadDesign("polar-1024-scl8");
  const single = loadDesign("polar-1024-scl8", { set: ["decoder.list=1"] });
  const { decodeClocks, lanes } = info(preset).datapath;
  expect(lanes).toBe(64);
  expect(decodeClocks).toBeLessThanOrEqual(2592);
  const [{ cyclesPerFrame }] = await expectVerified(single, ["verilator"], 0);
  expect(cyclesPerFrame).toBe(decodeClocks);
});

test.each(["icarus", "hls"] as const)(
  "under %s, a misplaced tlast is reported for its frame alone",
  async (simulator) => {
    const design = loadDesign(join(__dirname, "contract.yaml"));
    const { hdl, vectors, manifest } = generate(design, 0);
    const change = (file: string, line: number, by: (word: number) => number) =>
      edit(join(vectors, file), (text) => {
        const lines = text.split("\n");
        lines[line - 1] = by(parseInt(lines[line - 1], 16))
          .toString(16)
          .padStart(lines[0].length, "0");
        return lines.join("\n");
      });
    const frame = manifest.frames[2];
    change("stimulus.hex", frame.stimulusLine + 1, (word) => word | (1 << manifest.widths.inputBits));
    expect(await verify(design, { hdl, vectors, simulator })).toMatchObject({ passed: false, frames: 2 });
    change("expected.hex", frame.expectedLine, (word) => word | (2 << manifest.widths.outputBits));
    expect(await verify(design, { hdl, vectors, simulator })).toMatchObject({ passed: true });
  },
);

test("a rate-matched core comes with the order of its transmitted bits", () => {
  const { hdl } = generate(polar({ standard: "nr-uplink", k: 30, e: 45 }), 0);
  expect(new Set(read(hdl, "sent_order.txt").trim().split("\n")).size).toBe(45);
  expect(read(hdl, "README.md")).toContain("shortened");
});
