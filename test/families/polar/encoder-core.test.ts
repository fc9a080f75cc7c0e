import fc from "fast-check";
import { expect, test } from "vitest";
import { info } from "../../../src";
import { scratch } from "../../support/files";
import { expectVerified } from "../../support/hardware";
import { anyDesign, polar } from "./support";

const RUNS = Number(process.env.BITTRUE_TEST_RUNS ?? 1);
const encoder = (lanes: number) => ({ decoder: { maxNode: 1 }, hardware: { block: "encoder", lanes } });
const CRC32 = { bits: 32, polynomial: 0x04c11db7, init: 0xffffffff, xorOut: 0xffffffff };

test.each([
  [{ standard: "nr-uplink", k: 15, e: 270 }, 64, ["icarus", "hls"]],
  [{ standard: "nr-downlink", k: 40, e: 108, rnti: 0x4601 }, 1, ["icarus"]],
  [{ n: 64, k: 17, crc: CRC32, systematic: true }, 8, ["icarus", "hls"]],
])("the encoder core of %j gives the model's codewords", async (code, lanes, simulators) => {
  const design = polar(code, encoder(lanes));
  const [{ cyclesPerFrame }] = await expectVerified(design, simulators, 4);
  expect(cyclesPerFrame).toBe(info(design).datapath.clocksPerFrame);
});

test("a systematic code for which encoding twice fails gets more passes", async () => {
  const code = { n: 16, k: 6, systematic: true, file: "mask.txt", fileMarks: "information" };
  const design = polar(code, encoder(4), scratch({ "mask.txt": "1101000100000101" }));
  expect(info(design).datapath.passes).toBe(8);
  await expectVerified(design, ["icarus"], 8);
});

test.each(fc.sample(anyDesign, 3 * RUNS))(
  "random encoder %# matches the model",
  async ({ mask, code, rest }) => {
    const design = polar(code, encoder(rest.hardware.lanes), scratch({ "mask.txt": mask ?? "" }));
    await expectVerified(design, ["icarus"], 4);
  },
);
