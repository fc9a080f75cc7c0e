import { describe, expect, test } from "vitest";
import { decoder, loadDesign } from "../../../src";
import { FixedDecoder } from "../../../src/families/polar/decoders";
import { systemOf } from "../../../src/flows/design";
import { vectorFiles } from "../../../src/flows/vectors";
import { parts, polar } from "./support";

describe.each(["polar-1024-scl8", "nr-polar-uplink", "nr-polar-downlink"])("%s", (name) => {
  const design = loadDesign(name);

  test("the vectors reach every corner, and each does what its name says", () => {
    const set = systemOf(design).core().vectors({ seed: 1, traces: false });
    const frames = [...set.frames];
    expect([set.missed, set.count]).toEqual([[], frames.length]);
    const model = new FixedDecoder(parts(design));
    const replay = (kind: string) => {
      const [frame] = frames.filter((each) => each.kind === kind);
      let ties = 0;
      model.arithmetic.metric.clear();
      model.list.observe = ({ tied }) => (ties += Number(tied));
      model.decode(Int32Array.from(frame.input));
      const list = model.list.finalList();
      const passing = list.filter(({ codeword }) => parts(design).code.chain.block.read(codeword).passed);
      return { ...frame, ties, list, passing, overflows: model.arithmetic.metric.overflows };
    };
    expect(replay("metric-ties").ties).toBeGreaterThan(0);
    expect(replay("saturated-metrics").overflows).toBeGreaterThan(0);
    expect(replay("no-path-passes")).toMatchObject({ passing: [], status: { passed: 0, rank: 0 } });
    const second = replay("winner-not-best");
    expect(second.passing[0].metric).toBeGreaterThan(second.list[0].metric);
    const [first, other] = replay("tied-winners").passing;
    expect(first.metric).toBe(other.metric);
    expect(new Set(frames.map(({ status }) => status.rank)).size).toBe(8);
  });
});

test("corners that a design cannot have are named, with the reason", () => {
  const { missed } = systemOf(polar({ n: 16, k: 8 }, { decoder: { list: 1 } }))
    .core()
    .vectors({ seed: 1, traces: false });
  expect(missed).toEqual(
    expect.arrayContaining(["no-path-passes: the code has no CRC", "tied-winners: the list has one path"]),
  );
});

test("a trace has every bit, and its parents and decisions lead back along the output", () => {
  const design = polar({ n: 32, k: 10, crc: "crc6" }, { decoder: { list: 4, normalize: false } });
  const { places } = parts(design).code.chain.block.layout;
  for (const { trace = [], output, status } of systemOf(design).core().vectors({ seed: 1, traces: true })
    .frames) {
    const row = (bit: number, signal: string) =>
      trace.filter((each) => each.at[0] === bit && each.signal === signal)[0].values;
    let slot = status.rank;
    expect(row(31, "metric")[slot]).toBe(status.metric);
    const u = Array(32);
    for (let bit = 31; bit >= 0; bit--) {
      expect(row(bit, "metric")).toHaveLength(row(bit, "decision").length);
      u[bit] = row(bit, "decision")[slot];
      slot = row(bit, "parent")[slot];
    }
    expect(places.slice(0, 10).map((place) => u[place])).toEqual(Array.from(output));
  }
});

test("captured samples give the core what decode gives the model", () => {
  const design = polar({ standard: "nr-uplink", k: 30, e: 45 });
  const samples = Float64Array.from({ length: 45 }, (_, i) => 3 * Math.sin(i * i));
  const core = systemOf(design).core();
  expect(core.respond(core.inputOf(samples), { traces: false }).output).toEqual(
    decoder(design)(samples).output,
  );
  const segmented = systemOf(polar({ standard: "nr-uplink", k: 360, e: 1088 })).core();
  expect(() => segmented.inputOf(new Float64Array(1088))).toThrow(/two code blocks/);
});

test("the manifest counts frames for every corner", () => {
  const { coverage = {} } = vectorFiles(loadDesign("nr-polar-uplink")).manifest;
  expect(Object.values(coverage).filter((frames) => frames > 0)).toHaveLength(8);
});
