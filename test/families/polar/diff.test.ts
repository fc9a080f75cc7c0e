import { join } from "node:path";
import { expect, test } from "vitest";
import { diff, verify } from "../../../src";
import { TIE_RULES } from "../../../src/families/polar/quirks";
import { systemOf } from "../../../src/flows/design";
import { edit, scratch } from "../../support/files";
import { generate } from "../../support/hardware";
import { polar } from "./support";

const design = polar(
  { n: 16, k: 6, crc: { bits: 3, polynomial: 3 } },
  {
    name: "small",
    decoder: { list: 3, maxNode: 2 },
    formats: { metric: { bits: 5 } },
    hardware: { lanes: 2 },
    vectors: { frames: 3 },
  },
);

async function diffAfter(unit: string, from: string, to: string) {
  const { hdl, vectors } = generate(design);
  edit(join(hdl, "rtl", `small_${unit}.v`), (text) => text.replace(from, to));
  const waves = join(scratch(), "waves.vcd");
  await verify(design, { hdl, vectors, simulator: "icarus", waves });
  return diff(design, waves);
}

test("the waveforms of the generated core match on every probe", async () => {
  const result = await diffAfter("sorter", "`timescale", "`timescale ");
  expect(result).toMatchObject({ passed: true });
});

test.each([
  [
    "sorter",
    "key[lower] <= key[i]",
    "key[lower] < key[i] || (key[lower] == key[i] && (lower < LIST) == (i < LIST))",
    /against their LLR/,
  ],
  [
    "sorter",
    "key[lower] <= key[i]",
    "key[lower] < key[i] || (key[lower] == key[i] && lower % LIST <= i % LIST)",
    /by slot, and only then/,
  ],
])("a tie rule in the %s is found at its bit, and named (%#)", async (unit, from, to, cause) => {
  const { difference, causes } = await diffAfter(unit, from, to);
  expect(difference?.at).toHaveProperty("bit");
  expect(causes).toContainEqual(expect.stringMatching(cause));
  // The two rules that go by slot first differ only where both of a path's candidates saturate.
  expect(causes.filter((each) => !/go by slot/.test(each)).length).toBeLessThan(2);
});

test("a metric that is not normalized is found in the metric", async () => {
  const { difference } = await diffAfter("list", "metric - metrics[0]", "metric");
  expect(difference).toMatchObject({ signal: "metric" });
});

test("the vectors tell every tie rule from the others", () => {
  const core = systemOf(design).core();
  const inputs = [...core.vectors({ seed: 1, traces: false }).frames].map(({ input }) => input);
  const rules = [undefined, ...Object.keys(TIE_RULES)];
  const answers = rules.map((quirk) =>
    JSON.stringify(inputs.map((input) => core.respond(input, { traces: true, quirk }))),
  );
  expect(new Set(answers).size).toBe(rules.length);
});
