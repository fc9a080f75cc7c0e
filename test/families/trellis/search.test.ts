import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ModuloAcs } from "../../../src/families/trellis/acs";
import { terminate, trellisOf } from "../../../src/families/trellis/code";
import { searchCorners } from "../../../src/families/trellis/corners";
import { parseTrellis } from "../../../src/families/trellis/design";
import { engineOf } from "../../../src/families/trellis/engine";
import { freeDistance, isCatastrophic, losesRankTailBiting } from "../../../src/families/trellis/properties";
import { FloatAcs } from "../../../src/families/trellis/reference";
import { search } from "../../../src/families/trellis/search";
import { codebook, noise } from "./brute-force";
import { BLOCKS, between, codes } from "./designs";

const WHOLE = { wrap: 0, depth: Infinity, start: "zero" } as const;

test.each([
  ["7 5", 5],
  ["17 15", 6],
  ["171 133", 10],
  ["133 171 165", 15],
  ["753 561", 12],
  ["557 663 711", 18],
])("the free distance of (%s) is the published %i", (generators, distance) => {
  expect(freeDistance(parseTrellis(generators.split(" ")))).toBe(distance);
});

test("a common factor is catastrophic, but a common delay is not", () => {
  expect(
    [
      [6, 5],
      [7, 5],
      [6, 4],
      [9, 7],
    ].map(isCatastrophic),
  ).toEqual([true, false, false, true]);
});

test("a tail-biting code loses rank just when two payloads share a codeword", () => {
  fc.assert(
    fc.property(between(8, 15), between(1, 15), between(3, 7), (a, b, k) => {
      const words = codebook([a.toString(8), b.toString(8)], k, "tail-biting", 3).map(({ word }) =>
        word.join(""),
      );
      expect(losesRankTailBiting(trellisOf([a, b]), k)).toBe(new Set(words).size < 2 ** k);
    }),
  );
});

describe("modulo metrics", () => {
  test("at the derived width take every decision as unbounded ones do", () => {
    const terminations = fc.constantFrom(...BLOCKS, "continuous");
    const starts = fc.constantFrom("zero", "best");
    fc.assert(
      fc.property(
        codes(5),
        terminations,
        starts,
        between(1, 40),
        ({ generators }, termination, start, max) => {
          const code = terminate(parseTrellis(generators), termination, 40);
          const plan = { wrap: termination === "tail-biting" ? 7 : 0, depth: 9, start };
          const engine = engineOf(code, plan, { min: -max - 1, max });
          for (const { costs } of searchCorners(engine, 1).corners.slice(0, 14)) {
            const [fixed, float] = [new ModuloAcs(code, engine.metricBits), new FloatAcs(code)].map((acs) => {
              let seen = "";
              const path = search(code, plan, acs, costs, (_, __, decisions) => {
                seen += decisions.join("");
              });
              return seen + path.join("");
            });
            expect(fixed).toBe(float);
          }
        },
      ),
      { numRuns: 60 },
    );
  });

  test("one bit narrower misread a clean frame at full scale, so the width is the least", () => {
    const code = terminate(parseTrellis(["171", "133"]), "zero-tail", 100);
    const engine = engineOf(code, WHOLE, { min: -8, max: 7 });
    const [{ costs }] = searchCorners(engine, 1).corners;
    const at = (bits: number) => search(code, WHOLE, new ModuloAcs(code, bits), costs);
    expect(engine.safeMetricBits).toBe(8);
    expect(at(8)).toEqual(at(20));
    expect(at(7)).not.toEqual(at(20));
  });
});

test("a block's bits are those of the best path up to the end of the next block", () => {
  const trellis = parseTrellis(["15", "17"]);
  const costs = Float64Array.from(noise(3, 2 * 47));
  const decode = (steps: number, depth: number) => {
    const code = terminate(trellis, "truncated", steps);
    return [
      ...search(code, { wrap: 0, depth, start: "best" }, new FloatAcs(code), costs.subarray(0, 2 * steps)),
    ];
  };
  const blocks = Array.from({ length: 12 }, (_, b) =>
    decode(Math.min(47, 4 * b + 8), Infinity).slice(4 * b, 4 * b + 4),
  );
  expect(decode(47, 4)).toEqual(blocks.flat());
  expect(decode(47, 4)).not.toEqual(decode(47, Infinity));
});

test("ties take decision 0, and the lowest of the best states", () => {
  const code = terminate(parseTrellis(["7", "5"]), "continuous", 1);
  for (const acs of [new ModuloAcs(code, 6), new FloatAcs(code)]) {
    const decisions = new Uint8Array(4).fill(1);
    acs.step(Int32Array.of(0, 0), 0, decisions, 0);
    acs.metrics.set([3, 1, 2, 1]);
    expect([[...decisions], acs.best()]).toEqual([[0, 0, 0, 0], 1]);
  }
});

test.each(["171 133", "357 251", "753 561"])(
  "directed frames of (%s) show a deep traceback that is off by one",
  (taps) => {
    const code = terminate(parseTrellis(taps.split(" ")), "zero-tail", 1030);
    const plan = { ...WHOLE, depth: 192 };
    const { corners } = searchCorners(engineOf(code, plan, { min: -8, max: 7 }), 1);
    const unmerged = corners.filter(({ kind }) => kind === "unmerged");
    const at = (depth: number) =>
      unmerged.map(({ costs }) => search(code, { ...plan, depth }, new ModuloAcs(code, 9), costs).join(""));
    for (const depth of [191, 193, Infinity]) expect(at(depth)).not.toEqual(at(192));
  },
);
