import { join } from "node:path";
import { expect, test } from "vitest";
import { diff, loadDesign, optimize, verify } from "../../../src";
import { vectorFiles } from "../../../src/flows/vectors";
import { edit, scratch } from "../../support/files";
import { generate } from "../../support/hardware";

const small = (...set: string[]) => loadDesign(join(__dirname, "contract.yaml"), { set });

async function diffOf(set: string[], change?: (rtl: string) => void) {
  const design = small(...set);
  const { hdl, vectors } = generate(design, 0);
  change?.(join(hdl, "rtl"));
  const waves = join(scratch(), "run.vcd");
  await verify(design, { hdl, vectors, simulator: "icarus", waves });
  return diff(design, waves, { vectors });
}

// Costs of 8 bits fill their slots on the bus, where the top bit is no sign.
const COSTS = ["channel.modulation=pam", "formats.input.bits=8", "formats.message.bits=8"];

test.each(["decoder.schedule=layered", "hardware.block=check-node"])(
  "diff passes the waves of %s",
  async (key) => {
    expect(await diffOf([key, ...COSTS])).toMatchObject({ passed: true });
  },
);

test("diff names a tie rule", async () => {
  const { causes } = await diffOf([], (rtl) =>
    edit(join(rtl, "small_decide.v"), (text) => text.replace(/(?<=assign .*) < /g, " <= ")),
  );
  expect(causes).toEqual([expect.stringMatching(/a tie rule/)]);
});

test("diff places a fault in the check node at its first edge", async () => {
  const { difference } = await diffOf([], (rtl) =>
    edit(join(rtl, "small_engine.v"), (text) => text.replace(".in_costs(node_in)", ".in_costs(~node_in)")),
  );
  expect(difference).toMatchObject({ frame: 0, signal: "node_out", at: { iteration: 1, check: 0, edge: 0 } });
});

test.each(["decoder", "check-node"])("the vectors of the %s reach every corner", (block) => {
  const { coverage } = vectorFiles(small(`hardware.block=${block}`)).manifest;
  expect(Object.keys(coverage)).toContain("equal-minima");
  expect(Object.keys(coverage).filter((corner) => coverage[corner] === 0)).toEqual([]);
});

test("optimize narrows a spectrum that is far too wide", async () => {
  const { formats, cost } = await optimize(small("formats.spectrum.bits=12"), {
    maxLoss: 1,
    vary: { "formats.spectrum.bits": [7, 12] },
    engine: "model",
    workers: 1,
  });
  expect([formats.spectrum.bits, cost.after < cost.before]).toEqual([7, true]);
});
