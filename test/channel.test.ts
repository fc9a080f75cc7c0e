import { describe, expect, test } from "vitest";
import { AwgnChannel } from "../src/channel/awgn";
import { awgnLink } from "../src/channel/link";
import { Modulation, type ModulationName } from "../src/channel/modulation";
import { range, sum } from "../src/math/integer";
import { normalOf, normalQuantile } from "../src/math/normal";
import { threefry } from "../src/math/random";
import { wilson } from "../src/math/statistics";
import { gaussianTail, Z999 } from "./support/statistics";

const settings = (modulation: ModulationName) => ({ modulation, demapper: "exact", unit: "ebn0" }) as const;
const uncoded = (bits: number) => ({
  payloadBits: bits,
  codedBits: bits,
  encode: (payload: Uint8Array) => payload,
});

describe("random numbers", () => {
  test("Threefry gives Random123's known answers", () => {
    const hex = (key: number[], counter: number[]) =>
      Array.from(threefry(key, counter, new Uint32Array(4)), (word) =>
        word.toString(16).padStart(8, "0"),
      ).join(" ");
    expect(hex([0, 0, 0, 0], [0, 0, 0, 0])).toBe("531c7e4f 39491ee5 2c855a92 3d6abf9a");
    expect(
      hex([0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89], [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344]),
    ).toBe("4aa71d8f 734738c2 431fc6a8 ae6debf1");
  });

  test("the normal quantile inverts the Gaussian tail", () => {
    for (const x of [0.1, 1, 1.9, 2.1, 4, 6.3]) {
      expect(normalQuantile(gaussianTail(x))).toBeCloseTo(-x, 7);
      expect(normalQuantile(1 - gaussianTail(x))).toBeCloseTo(x, 6);
    }
  });

  test("a sample rises with its word, also where the approximation changes branch", () => {
    for (const centre of [100, 0.02425 * 2 ** 32, 2 ** 31, 0.97575 * 2 ** 32, 2 ** 32 - 102]) {
      const falls = range(200).filter(
        (i) => normalOf(Math.floor(centre) + i - 99) <= normalOf(Math.floor(centre) + i - 100),
      );
      expect(falls).toEqual([]);
    }
  });

  test("Wilson's interval gives Newcombe's worked example", () => {
    const { low, high } = wilson(81, 263);
    expect([low.toFixed(4), high.toFixed(4)]).toEqual(["0.2553", "0.3662"]);
  });
});

describe("modulation", () => {
  // TS 38.211 5.1.3 to 5.1.6, with s = 1 - 2b.
  const standard: [ModulationName, (s: number[], at: number) => number][] = [
    ["qpsk", (s, i) => s[i] / Math.sqrt(2)],
    ["qam16", (s, i) => (s[i] * (2 - s[i + 2])) / Math.sqrt(10)],
    ["qam64", (s, i) => (s[i] * (4 - s[i + 2] * (2 - s[i + 4]))) / Math.sqrt(42)],
    ["qam256", (s, i) => (s[i] * (8 - s[i + 2] * (4 - s[i + 4] * (2 - s[i + 6])))) / Math.sqrt(170)],
  ];

  test.each(standard)(
    "%s maps as 3GPP does, and demaps as a sum over the whole constellation",
    (name, level) => {
      const modulation = new Modulation(name);
      const labels = range(2 ** modulation.bitsPerSymbol).map((v) =>
        range(modulation.bitsPerSymbol).map((b) => (v >> b) & 1),
      );
      const points = labels.map((label) =>
        [0, 1].map((axis) =>
          level(
            label.map((b) => 1 - 2 * b),
            axis,
          ),
        ),
      );
      const mapped = modulation.map(Uint8Array.from(labels.flat()));
      for (const [i, value] of points.flat().entries()) expect(mapped[i]).toBeCloseTo(value, 12);

      const [y, sigma] = [Float64Array.of(0.31, -0.83), 0.3];
      const likelihood = points.map(([i, q]) =>
        Math.exp(-((y[0] - i) ** 2 + (y[1] - q) ** 2) / (2 * sigma ** 2)),
      );
      for (const [demapper, pool] of [
        ["exact", sum],
        ["max-log", (p: number[]) => Math.max(...p)],
      ] as const) {
        modulation.demap(y, sigma, demapper).forEach((llr, bit) => {
          const [zero, one] = [0, 1].map((value) =>
            pool(likelihood.filter((_, s) => labels[s][bit] === value)),
          );
          expect(llr).toBeCloseTo(Math.log(zero / one), 9);
        });
      }
    },
  );
});

describe("the Gaussian channel", () => {
  const antipodal = (ebn0: number) => gaussianTail(Math.sqrt(2 * ebn0));
  const gray16 = (ebn0: number) => {
    const d = Math.sqrt(0.8 * ebn0);
    return (3 * gaussianTail(d) + 2 * gaussianTail(3 * d) - gaussianTail(5 * d)) / 4;
  };

  test.each([
    ["bpsk", 0, antipodal],
    ["bpsk", 7, antipodal],
    ["qpsk", 4, antipodal],
    ["qam16", 8, gray16],
  ] as const)("uncoded %s at %d dB matches theory", (name, snr, theory) => {
    // Three bits short of a whole number of symbols, so that padding is exercised.
    const link = awgnLink(uncoded(9997), settings(name));
    const errors = range(100).map((frame) => {
      const { payload, samples } = link.frame(1, snr, frame);
      return payload.filter((bit, i) => bit !== Number(samples[i] < 0)).length;
    });
    const { low, high } = wilson(sum(errors), 999_700, Z999);
    expect(theory(10 ** (snr / 10))).toSatisfy((ber) => ber > low && ber < high);
  });

  test("Eb/N0 and Es/N0 differ by the rate, and the Shannon limit is the textbook's", () => {
    const channel = new AwgnChannel(settings("bpsk"), 0.5);
    expect(channel.level(0)).toMatchObject({
      ebn0: 0,
      esn0: expect.closeTo(-3.0103, 4),
      sigma: expect.closeTo(1, 9),
    });
    expect(channel.shannonLimit()).toBeCloseTo(0, 9);
    expect(new AwgnChannel({ ...settings("qam16"), unit: "esn0" }, 0.5).level(5).ebn0).toBeCloseTo(1.9897, 4);
  });

  test("an assumed SNR scales the LLRs, not the noise", () => {
    const [known, assumed] = [undefined, 13].map(
      (assumedSnr) => awgnLink(uncoded(4), { ...settings("bpsk"), assumedSnr }).frame(1, 3, 0).samples,
    );
    for (const i of range(4)) expect(assumed[i]).toBeCloseTo(10 * known[i], 9);
  });

  test("a frame depends on each of seed, point and index, in all their bits", () => {
    const link = awgnLink(uncoded(64), settings("bpsk"));
    const keys = [
      [1, 2, 3],
      [2, 2, 3],
      [1 + 2 ** 32, 2, 3],
      [1, 2.001, 3],
      [1, -2, 3],
      [1, 2, 4],
      [1, 2, 3 + 2 ** 32],
      [1, 2, 3],
    ];
    expect(
      new Set(keys.map(([seed, snr, index]) => link.frame(seed, snr, index).payload.join(""))).size,
    ).toBe(7);
  });
});
