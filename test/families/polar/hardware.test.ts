import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { info, loadDesign, verify } from "../../../src";
import { edit, read, scratch } from "../../support/files";
import { expectVerified, generate } from "../../support/hardware";
import { anyDesign, polar } from "./support";

const RUNS = Number(process.env.BITTRUE_POLAR_DESIGNS ?? 4);

test.each(fc.sample(anyDesign, RUNS).map((design, index) => ({ ...design, index })))(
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
