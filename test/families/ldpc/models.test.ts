import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare, decoder, encode, info, loadDesign } from "../../../src";
import { FixedMinSum } from "../../../src/families/ldpc/model";
import { FloatDecoder, minSum, sumProduct } from "../../../src/families/ldpc/reference";
import { range, sum } from "../../../src/math/integer";
import { outsidePath, outsideTest, publishedCurve } from "../../support/outside";
import { expectSameRate } from "../../support/statistics";
import { anyDesign, built, design, designOn, grid, parts, rowsOf, someBits, unsatisfied } from "./support";

const llrsOf = (count: number, limit: number) =>
  fc.array(fc.integer({ min: -limit, max: limit }), { minLength: count, maxLength: count });

describe.each(["layered", "flooding"])("%s decoding of a code without cycles", (schedule) => {
  const rows = [
    [0, 1, 2],
    [2, 3, 4, 5],
    [5, 6],
    [3, 7, 8],
  ];
  const codewords = range(512)
    .map((v) => range(9).map((b) => (v >> b) & 1))
    .filter((word) => unsatisfied(rows, word) === 0);
  const tree = () =>
    parts(
      designOn(
        grid(rows.map((row) => range(9).map((c) => Number(row.includes(c))))),
        {},
        {
          decoder: { rule: "min-sum", schedule, iterations: 6, earlyStop: false },
          formats: { input: { bits: 5, frac: 0 }, message: { bits: 9 } },
        },
      ),
    );
  const marginals = (llrs: number[], pool: (scores: number[]) => number) =>
    range(9).map((bit) => {
      const [zero, one] = [0, 1].map((v) =>
        pool(codewords.filter((w) => w[bit] === v).map((w) => -sum(w.map((b, i) => b * llrs[i])))),
      );
      return zero - one;
    });

  test("sum-product gives the exact posteriors", () => {
    const { graph, settings } = tree();
    fc.assert(
      fc.property(llrsOf(9, 4), (llrs) => {
        const { posterior } = new FloatDecoder(graph, sumProduct, settings.decoder).decode(
          Float64Array.from(llrs),
        );
        const exact = marginals(llrs, (scores) => Math.log(sum(scores.map(Math.exp))));
        for (const bit of range(9)) expect(posterior[bit]).toBeCloseTo(exact[bit], 7);
      }),
    );
  });

  test("min-sum, float and fixed, gives the gap between the best codewords", () => {
    const { graph, settings, arithmetic } = tree();
    fc.assert(
      fc.property(llrsOf(9, 15), (llrs) => {
        const exact = marginals(llrs, (scores) => Math.max(...scores)).join();
        const float = new FloatDecoder(graph, minSum({ offset: 0, scale: 1 }), settings.decoder);
        expect(float.decode(Float64Array.from(llrs)).posterior.join()).toBe(exact);
        expect(
          new FixedMinSum(graph, arithmetic, settings.decoder).decode(Int32Array.from(llrs)).posterior.join(),
        ).toBe(exact);
      }),
    );
  });
});

describe("the fixed-point model", () => {
  const posteriors = (llrs: number[], rest: object, matrix = "1 1 1 1\n") => {
    const { graph, arithmetic, settings } = parts(designOn(matrix, {}, rest));
    return [...new FixedMinSum(graph, arithmetic, settings.decoder).decode(Int32Array.from(llrs)).posterior];
  };
  const once = (decoder: object, formats: object = {}) => ({
    decoder: { iterations: 1, ...decoder },
    formats: { input: { bits: 5, frac: 0 }, ...formats },
  });

  test("one check, worked by hand", () => {
    expect(posteriors([3, -5, 7, 9], once({ offset: 1 }))).toEqual([-1, -3, 5, 7]);
    expect(posteriors([3, -3, 7, 9], once({ offset: 4 }))).toEqual([3, -3, 7, 9]);
    // 0.75 * 2 = 1.5 and 0.75 * 6 = 4.5 are rounded as magnitudes.
    const normalized = { rule: "normalized-min-sum", scale: 0.75 };
    expect(posteriors([2, -6, 7, 9], once(normalized))).toEqual([-3, -4, 5, 7]);
    expect(posteriors([2, -6, 7, 9], once(normalized, { message: { rounding: "floor" } }))).toEqual([
      -2, -5, 6, 8,
    ]);
    expect(posteriors([9, 9, -9, 2], once({ rule: "min-sum" }, { message: { bits: 3 } }))).toEqual([
      7, 7, -7, -1,
    ]);
  });

  test("the most negative code reads as the one above it, unless the input saturates asymmetrically", () => {
    const asymmetric = { input: { bits: 5, frac: 0, overflow: "saturate" } };
    expect(posteriors([-16, 0, 0, 0], once({}))[0]).toBe(-15);
    expect(posteriors([-16, 0, 0, 0], once({}, asymmetric))[0]).toBe(-16);
  });

  test("a frozen posterior keeps its value where a clipped one is worn down", () => {
    const under = (saturatedPosterior: string) =>
      posteriors(
        [6, 6],
        once(
          { rule: "min-sum", iterations: 2, earlyStop: false, saturatedPosterior },
          { posterior: { bits: 4 } },
        ),
        "1 1\n",
      );
    expect([under("freeze"), under("clip")]).toEqual([
      [7, 7],
      [2, 2],
    ]);
  });

  test("zero decides 0 in every model", () => {
    for (const model of ["fixed", "float", "ideal"] as const) {
      const result = decoder(loadDesign("ccsds-128"), model)(new Array(128).fill(-0));
      expect(result).toEqual({ output: new Uint8Array(64), status: { converged: true, iterations: 1 } });
    }
  });

  test("with room to spare it equals float on any graph, and converged means a zero syndrome", () => {
    const formats = { input: { bits: 6, frac: 0 }, message: { bits: 16 }, posterior: { bits: 20 } };
    fc.assert(
      fc.property(anyDesign, llrsOf(90, 7), (sample, values) => {
        const subject = built({
          ...sample,
          formats,
          decoder: { ...sample.decoder, rule: "offset-min-sum", offset: 1, iterations: 2 },
        });
        const { graph, arithmetic, settings, code } = parts(subject);
        const rows = rowsOf(code.source.matrix);
        // A check on one bit alone is certain, which no width can hold.
        fc.pre(rows.every((row) => row.length !== 1));
        const llrs = values.slice(0, graph.order.length);
        const fixed = new FixedMinSum(graph, arithmetic, settings.decoder).decode(Int32Array.from(llrs));
        const float = new FloatDecoder(graph, minSum({ offset: 1, scale: 1 }), settings.decoder).decode(
          Float64Array.from(llrs),
        );
        expect({ ...fixed, posterior: fixed.posterior.join() }).toEqual({
          ...float,
          posterior: float.posterior.join(),
        });
        expect(fixed.converged).toBe(
          unsatisfied(
            rows,
            fixed.posterior.map((value) => Number(value < 0)),
          ) === 0,
        );
      }),
    );
  });

  test("the number of lanes does not change the result where blocks are single circulants", async () => {
    const curves = [27, 9, 1].map((lanes) =>
      compare(loadDesign("wifi-648", { set: [`hardware.lanes=${lanes}`] }), {
        snr: 1.5,
        maxFrames: 60,
        models: ["fixed"],
        workers: 1,
        engine: "model",
      }),
    );
    const [full, ...others] = await Promise.all(curves);
    expect(full.curves?.fixed?.[0].bitErrors).toBeGreaterThan(0);
    expect(others).toEqual([full, full]);
  });

  test("infinite LLRs are certainties", () => {
    const subject = loadDesign("ccsds-128");
    const llrs = Array.from(encode(subject, someBits(64)), (bit, i) =>
      i % 9 === 0 ? 0 : bit ? -Infinity : Infinity,
    );
    for (const model of ["fixed", "float", "ideal"] as const)
      expect(decoder(subject, model)(llrs).output).toEqual(someBits(64));
  });

  test("the offset follows the input's gain, and a constant that must be rounded is announced", () => {
    const code = { standard: "ccsds", n: 128 };
    expect(parts(design(code, { channel: { scale: 3 } })).arithmetic).toMatchObject({
      offset: 3,
      warnings: [],
    });
    expect(info(design(code, { decoder: { offset: 0.3 } })).warnings[0]).toMatch(/uses 0.5 for 0.3/);
    expect(info(design(code, { decoder: { rule: "normalized-min-sum", scale: 0.825 } })).warnings[0]).toMatch(
      /53\/64/,
    );
  });
});

describe("error rates", () => {
  const point = async (set: string[], snr: number, model: "fixed" | "float", maxFrames: number) =>
    (
      await compare(loadDesign("wifi-648", { set }), {
        snr,
        models: [model],
        maxFrames,
        errors: 1e3,
        workers: 1,
        engine: "model",
      })
    ).curves[model][0];

  test.each([true, false])(
    "the default policy has no floor at high SNR, with early stop %s",
    async (earlyStop) => {
      const narrow = ["formats.posterior.bits=7"];
      for (const set of [[], narrow]) {
        for (const snr of [4, 7, 15]) {
          expect(
            (await point([...set, `decoder.earlyStop=${earlyStop}`], snr, "fixed", 100)).frameErrors,
          ).toBe(0);
        }
      }
      if (earlyStop) return;
      // The same check does see the floor of plain clipping.
      const clipped = await point(
        [...narrow, "decoder.earlyStop=false", "decoder.saturatedPosterior=clip"],
        4,
        "fixed",
        100,
      );
      expect(clipped.frameErrors).toBeGreaterThan(20);
      expect(clipped.saturation.posterior).toBeGreaterThan(0);
    },
  );

  // One point of each curve. bench/ldpc-curves.ts follows them further down.
  const published: [string, string, "float" | "ideal", object, number][] = [
    ["N648_K540_hlayered_NMS_i10_Wi-Fi", "WIFI_540_648", "float", { rule: "min-sum" }, 3.6],
    ["N648_K540_hlayered_SPA_i10_Wi-Fi", "WIFI_540_648", "ideal", {}, 3.5],
    ["N128_K64_hlayered_SPA_i50_CCSDS", "CCSDS_64_128", "ideal", { iterations: 50 }, 3],
    [
      "N576_K288_flooding_SPA_i100_WiMAX",
      "WIMAX_288_576",
      "ideal",
      { iterations: 100, schedule: "flooding" },
      1.25,
    ],
    ["N576_K288_hlayered_SPA_i100_WiMAX", "WIMAX_288_576", "ideal", { iterations: 100 }, 1.25],
    [
      "N576_K288_hlayered_NMS_i100_WiMAX",
      "WIMAX_288_576",
      "float",
      { rule: "normalized-min-sum", scale: 0.825, iterations: 100 },
      1.25,
    ],
  ];
  for (const [curve, matrix, model, decoder, snr] of published) {
    outsideTest(`AFF3CT's ${curve}`, async () => {
      const subject = design({ file: outsidePath("matrices", `${matrix}.alist`) }, { decoder });
      const { curves } = await compare(subject, {
        snr,
        models: [model],
        errors: 100,
        workers: 1,
        engine: "model",
      });
      expectSameRate(
        curves[model][0],
        publishedCurve(`LDPC_${curve}.txt`).find((p) => p.snr === snr),
      );
    });
  }
});
