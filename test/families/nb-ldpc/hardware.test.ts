import { join } from "node:path";
import { expect, test } from "vitest";
import { verify } from "../../../src";
import { timetableOf } from "../../../src/families/nb-ldpc/hardware/timetable";
import { hardwareFiles } from "../../../src/flows/emit";
import { vectorFiles } from "../../../src/flows/vectors";
import { range } from "../../../src/math/integer";
import { edit } from "../../support/files";
import { expectVerified, generate } from "../../support/hardware";
import { beidou, design, small } from "./support";

test("a timetable uses each clock once, and each sum only when it is stored", () => {
  for (const degree of [3, 4, 5, 6, 9, 21, 64]) {
    for (const latency of range(12).map((i) => i + 3)) {
      const period = Math.max(3 * (degree - 2), latency % 2 ? degree + 2 : 0);
      const steps = timetableOf(degree, latency, period);
      const made = (kind: string, slot: number) =>
        steps.find((step) => step.kind === kind && step.slot === slot)?.time ?? Infinity;
      const early = steps.filter(
        ({ time, a, b }) =>
          (!a.isEdge && made("forward", a.slot) + latency > time) ||
          (!b.isEdge && made("backward", b.slot) + latency > time),
      );
      expect([new Set(steps.map(({ time }) => time % period)).size, early]).toEqual([3 * (degree - 2), []]);
    }
  }
});

const BLOCK = { hardware: { block: "check-node" } };
const MIXED = { 2: 0.1, 3: 0.2, 6: 0.7 };
const EMS = { checkNode: "ems", keep: 3, iterations: 3 };

test.each<[string, object]>([
  [
    "layered DFT, mixed degrees, QAM",
    {
      code: small(8, MIXED),
      decoder: { schedule: "layered", iterations: 3 },
      channel: { modulation: "qam" },
    },
  ],
  [
    "EMS with no early stop",
    { code: small(8, { 3: 1 }), decoder: { ...EMS, earlyStop: false }, hardware: { rom: "array" } },
  ],
  ["a prime field", { code: small(5), decoder: { iterations: 2 }, channel: { modulation: "pam" } }],
  [
    "the EMS node of a prime field",
    { code: small(7, MIXED), decoder: EMS, channel: { modulation: "pam" }, ...BLOCK },
  ],
  [
    "the min-sum node",
    { code: small(4, MIXED), decoder: { checkNode: "ems" }, formats: { message: { bits: 8 } }, ...BLOCK },
  ],
  [
    "a DFT node of unlike formats",
    {
      code: small(8, MIXED),
      formats: {
        message: { bits: 9, frac: 4, rounding: "ties-even" },
        probability: { bits: 5 },
        spectrum: { bits: 9, frac: 7, rounding: "floor" },
        product: { bits: 7, overflow: "saturate" },
      },
      ...BLOCK,
    },
  ],
])("%s matches the model", async (_, keys) => {
  await expectVerified(design(keys), ["icarus", "hls"], 2);
});

// bench/nb-beidou.ts takes the preset through all three simulators, which is too slow for here.
test("beidou-gf64 is lint-clean, and its HLS matches the model", async () => {
  await expectVerified(beidou("decoder.iterations=3"), ["hls"], 1);
});

test("the vectors reach every corner, and the check node's catch a wrong last bit inside it", async () => {
  const { manifest } = vectorFiles(design({ code: small(8, undefined, 24), decoder: { iterations: 4 } }));
  expect(manifest.missed).toEqual([]);
  expect(manifest.frames.find(({ kind }) => kind === "exit-last")?.status).toMatchObject({
    iterations: 4,
    converged: 1,
  });
  const block = design({ name: "unit", code: small(8), ...BLOCK });
  const { hdl, vectors } = generate(block);
  edit(join(hdl, "rtl", "unit_node_enter.v"), (text) =>
    text.replace(/(6'd9: \w+ = 11'd)(\d+)/, (_, head, code) => head + (Number(code) + 1)),
  );
  expect(await verify(block, { hdl, vectors, simulator: "icarus" })).toMatchObject({
    passed: false,
    failure: expect.stringMatching(/^frame/),
  });
});

test.each(["icarus", "hls"] as const)(
  "under %s a misplaced tlast is reported, and the next frame is whole",
  async (simulator) => {
    const built = design({ code: small(4), decoder: { iterations: 2 } });
    const { hdl, vectors, manifest } = generate(built, 0);
    const flagged = manifest.frames[1].expectedLine - 1;
    // The frame's tlast comes a beat early, so the count of frames stays the same.
    const last = manifest.frames[1].stimulusLine - 2;
    const lines = (change: (line: string, index: number) => string) => (text: string) =>
      text.split("\n").map(change).join("\n");
    edit(
      join(vectors, "stimulus.hex"),
      lines((line, i) => (i === last || i === last - 1 ? Number(i < last) + line.slice(1) : line)),
    );
    edit(
      join(vectors, "expected.hex"),
      lines((line, i) =>
        i < flagged ? line[0] + (parseInt(line[1], 16) | 8).toString(16) + line.slice(2) : line,
      ),
    );
    expect(await verify(built, { hdl, vectors, simulator })).toMatchObject({ failure: null, passed: true });
    expect(hardwareFiles(built)["coset.txt"].split("\n").length).toBe(11);
  },
);
