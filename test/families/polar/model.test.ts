import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare, type Design, decoder, encode } from "../../../src";
import { MinSum } from "../../../src/families/polar/arithmetic";
import { FixedDecoder } from "../../../src/families/polar/decoders";
import { ListDecoder, type Step } from "../../../src/families/polar/model";
import { normalOf } from "../../../src/math/normal";
import { randomWords } from "../../../src/math/random";
import { scratch } from "../../support/files";
import { knownAnswers, outsideTest, publishedCurve } from "../../support/outside";
import { expectSameRate } from "../../support/statistics";
import { blockOf, multiply, parts, pattern, polar, text } from "./support";

const noise = (frame: number, count: number) =>
  Array.from(randomWords({ seed: 7, point: 0, frame }, 0, count), normalOf);

const stepsOf = (design: Design, codes: number[]) => {
  const model = new FixedDecoder(parts(design));
  const steps: Step[] = [];
  model.list.observe = (step) => steps.push(step);
  return { steps, ...model.decode(Int32Array.from(codes)) };
};

describe("against brute force", () => {
  test.each([
    { n: 8, k: 4 },
    { n: 32, k: 5, construction: "gaussian" },
    { n: 16, k: 5, systematic: true },
    { n: 16, k: 3, crc: { bits: 2, polynomial: 3, init: 1 } },
  ])("with room for every codeword of %j, ideal and float are maximum likelihood", (code) => {
    const design = polar(code, { decoder: { list: 32 } });
    const payloads = [...Array(2 ** code.k).keys()].map((value) =>
      Uint8Array.from({ length: code.k }, (_, i) => (value >> i) & 1),
    );
    const words = payloads.map((payload) => encode(design, payload));
    const [ideal, float] = [decoder(design, "ideal"), decoder(design, "float")];
    for (let frame = 0; frame < 100; frame++) {
      const llrs = noise(frame, code.n).map((value) => 3 * value);
      // Minus the logarithm of each word's probability.
      const costs = words.map((word) =>
        llrs.reduce((sum, llr, i) => sum + Math.log1p(Math.exp(word[i] ? llr : -llr)), 0),
      );
      const best = costs.indexOf(Math.min(...costs));
      expect([ideal(llrs).output, float(llrs).output]).toEqual([payloads[best], payloads[best]]);
      expect(ideal(llrs).status.metric).toBeCloseTo(costs[best], 8);
    }
  });
});

describe("against a list decoder that recomputes every LLR and copies whole paths", () => {
  const leafLlr = (llrs: number[], u: number[], limit: number): number => {
    const half = llrs.length / 2;
    if (half < 1) return llrs[0];
    const pairs = llrs.slice(0, half).map((a, i) => [a, llrs[i + half]]);
    if (u.length < half)
      return leafLlr(
        pairs.map(([a, b]) => Math.sign(a * b) * Math.min(Math.abs(a), Math.abs(b))),
        u,
        limit,
      );
    const sums = multiply(u.slice(0, half));
    const next = pairs.map(([a, b], i) => Math.max(-limit, Math.min(limit, sums[i] ? b - a : b + a)));
    return leafLlr(next, u.slice(half), limit);
  };

  const slowList = (design: Design, llrs: number[], llrLimit: number, metricLimit: number) => {
    const { list, normalize } = parts(design).settings.decoder;
    const { places, parities } = blockOf(design).layout;
    let paths = [{ u: [] as number[], metric: 0 }];
    for (let index = 0; index < llrs.length; index++) {
      const extend = (choose: (llr: number, u: number[]) => number) =>
        paths.map(({ u, metric }) => {
          const llr = leafLlr(llrs, u, llrLimit);
          const bit = choose(llr, u);
          return {
            u: [...u, bit],
            metric: Math.min(metricLimit, metric + (bit === Number(llr < 0) ? 0 : Math.abs(llr))),
          };
        });
      if (places.includes(index)) {
        paths = [...extend((llr) => Number(llr < 0)), ...extend((llr) => Number(llr >= 0))]
          .sort((a, b) => a.metric - b.metric)
          .slice(0, list);
        const best = normalize ? paths[0].metric : 0;
        for (const path of paths) path.metric -= best;
      } else {
        const parity = (u: number[]) =>
          u.filter((bit, i) => bit && places.includes(i) && i % 5 === index % 5).length % 2;
        paths = extend((_, u) => (parities.includes(index) ? parity(u) : 0));
      }
    }
    return paths.sort((a, b) => a.metric - b.metric).map(({ u, metric }) => [text(multiply(u)), metric]);
  };

  const cases = fc.record({
    code: fc.oneof(
      fc.record({ n: fc.constant(32), k: fc.integer({ min: 1, max: 32 }) }),
      fc.record({
        standard: fc.constant("nr-uplink"),
        k: fc.integer({ min: 12, max: 19 }),
        e: fc.constant(32),
      }),
    ),
    list: fc.integer({ min: 1, max: 9 }),
    normalize: fc.boolean(),
    llrs: fc.array(fc.integer({ min: -7, max: 7 }), { minLength: 32, maxLength: 32 }),
  });

  const finalList = (design: Design, llrs: number[]) => {
    const model = new FixedDecoder(parts(design));
    model.decode(Int32Array.from(llrs));
    return model.list.finalList().map(({ codeword, metric }) => [text(codeword), metric]);
  };

  test("bit by bit, the whole list is the same, with saturation and ties", () => {
    const formats = { input: { bits: 4, frac: 0 }, internal: { bits: 4 }, metric: { bits: 4 } };
    fc.assert(
      fc.property(cases, ({ code, list, normalize, llrs }) => {
        const design = polar(code, { decoder: { list, normalize, maxNode: 1 }, formats });
        expect(finalList(design, llrs)).toEqual(slowList(design, llrs, 7, 15));
      }),
      { numRuns: 60 },
    );
  });

  test("pruning changes nothing while no LLR saturates, even if metrics do", () => {
    const formats = { input: { bits: 4, frac: 0 }, internal: { bits: 9 }, metric: { bits: 5 } };
    fc.assert(
      fc.property(cases, fc.constantFrom(2, 4, 8, 16), ({ code, list, normalize, llrs }, maxNode) => {
        const design = polar(code, { decoder: { list, normalize, maxNode }, formats });
        expect(finalList(design, llrs)).toEqual(slowList(design, llrs, Infinity, 31));
      }),
      { numRuns: 60 },
    );
  });
});

describe("rules", () => {
  const whole = { input: { bits: 4, frac: 0 } };

  test("on equal metrics, candidates that follow their LLR come first, by slot, and zero decides 0", () => {
    const { steps, message } = stepsOf(polar({ n: 8, k: 8 }, { decoder: { list: 3 } }), Array(8).fill(0));
    expect(steps[1]).toMatchObject({ parents: [0, 1, 0], decisions: [0, 0, 1], tied: true });
    expect(steps[2]).toMatchObject({ parents: [0, 1, 2], decisions: [0, 0, 0] });
    expect(text(message)).toBe("00000000");
  });

  test("a symmetric input reads the most negative code as the next one", () => {
    const metricOf = (overflow: string) =>
      stepsOf(
        polar({ n: 8, k: 1 }, { formats: { input: { ...whole.input, overflow } } }),
        [-8, 7, 7, 7, 7, 7, 7, 7],
      ).metric;
    expect([metricOf("symmetric"), metricOf("saturate")]).toEqual([7, 8]);
  });

  test("a node's penalties are summed before they are rounded to the metric's step", () => {
    const metricOf = (rounding: string) =>
      stepsOf(
        polar({ n: 8, k: 1 }, { formats: { ...whole, metric: { frac: -1, rounding } } }),
        [-1, -1, -1, 7, 7, 7, 7, 7],
      ).metric;
    expect([metricOf("floor"), metricOf("ties-away")]).toEqual([1, 2]);
  });

  test("a frame takes no more than L N log N operations", () => {
    let operations = 0;
    const counted = Object.assign(new MinSum(), {
      f: (a: number, b: number) => MinSum.prototype.f(a, b) + 0 * operations++,
      g: (a: number, b: number, sum: number) => MinSum.prototype.g(a, b, sum) + 0 * operations++,
    });
    new ListDecoder(
      blockOf(polar({ n: 256, k: 256 })),
      { list: 8, normalize: true, maxNode: 1 },
      counted,
    ).decode(noise(0, 256));
    expect(operations).toBeLessThanOrEqual(8 * 256 * 8);
    expect(operations).toBeGreaterThan(7 * 256 * 8);
  });

  test.each(["fixed", "float", "ideal"] as const)(
    "%s takes infinite LLRs, even repeats that disagree",
    (model) => {
      const design = polar({ standard: "nr-uplink", k: 20, e: 600 });
      const llrs = Array.from(encode(design, pattern(20)), (bit, i) =>
        bit ^ Number(i === 3) ? -Infinity : Infinity,
      );
      expect(decoder(design, model)(llrs).output).toEqual(pattern(20));
    },
  );
});

describe("against others", () => {
  outsideTest(
    "ideal gives every SC known answer, and min-sum differs on just the frames that it should",
    () => {
      const differing = knownAnswers("polar-sc-decode").map(
        ({
          n,
          k,
          infoMask,
          frames,
        }: {
          n: number;
          k: number;
          infoMask: string;
          frames: { llr: number[]; output: string }[];
        }) => {
          const design = polar(
            { n, k, file: "mask.txt" },
            { decoder: { list: 1 } },
            scratch({ "mask.txt": infoMask }),
          );
          expect(frames.map(({ llr }) => text(decoder(design, "ideal")(llr).output))).toEqual(
            frames.map(({ output }) => output),
          );
          return frames.flatMap(({ llr, output }, i) =>
            text(decoder(design, "float")(llr).output) === output ? [] : [i],
          );
        },
      );
      expect(differing).toEqual([
        [3, 8],
        [1, 2],
        [1, 6, 9],
      ]);
    },
  );

  const measure = async (design: Design, snr: number, errors: number) => {
    const { curves } = await compare(design, { snr: String(snr), models: ["float"], errors, workers: 1 });
    return curves?.float?.[0] ?? { frames: NaN, frameErrors: NaN };
  };

  outsideTest("SC follows AFF3CT's curve of the 5G (1024,512) code", async () => {
    const points = publishedCurve("Polar_N1024_K512_SC_5G_intra_p32.txt").filter(({ snr }) =>
      [1.5, 2, 2.3].includes(snr),
    );
    expect(points).toHaveLength(3);
    const design = polar({ n: 1024, k: 512, systematic: true }, { decoder: { list: 1 } });
    for (const point of points) expectSameRate(await measure(design, point.snr, 200), point);
  });

  test("the broadcast channel with list 8 has the error rate that polar-3gpp-matlab publishes", async () => {
    const design = polar({ standard: "nr-broadcast" }, { channel: { modulation: "qpsk", unit: "esn0" } });
    expectSameRate(await measure(design, -9.5, 300), { frames: 4003, frameErrors: 1000 });
  });
});
