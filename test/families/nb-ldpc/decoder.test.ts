import { expect, test } from "vitest";
import { compare, decoder, encode, info } from "../../../src";
import { constellationOf } from "../../../src/channel/constellation";
import { rowSum } from "../../../src/families/nb-ldpc/code/matrix";
import { NbDecoder } from "../../../src/families/nb-ldpc/decoders";
import { range, sum } from "../../../src/math/integer";
import { randomBits } from "../../../src/math/random";
import { expectSameRate, gaussianTail } from "../../support/statistics";
import { beidou, design, fromText, parts, small, words } from "./support";

test.each([4, 5].flatMap((q) => ["flooding", "layered"].map((schedule) => [q, schedule] as const)))(
  "on a tree over GF(%i), %s gives the exact marginals",
  (q, schedule) => {
    const tree = parts(fromText(`5 2 ${q}\n1 1 2 1 1\n3 3\n1 1 2 2 3 3\n3 2 4 3 5 1`, { values: "integer" }));
    const costs = Float64Array.from({ length: 5 * q }, (_, i) => 2 + 2 * Math.sin(i * i));
    const ideal = new NbDecoder(tree, "ideal", {
      schedule: schedule as "layered",
      iterations: 3,
      earlyStop: false,
    });
    ideal.decode(costs);
    const marginals = range(5 * q).map(() => 0);
    for (const word of words(q, 5)) {
      if (tree.matrix.rows.some((row) => rowSum(tree.code.field, row, word) !== 0)) continue;
      for (const [i, x] of word.entries())
        marginals[i * q + x] += Math.exp(-sum(word.map((y, j) => costs[j * q + y])));
    }
    const { totals } = ideal.passing;
    marginals.forEach(
      (p, i) =>
        void expect(totals[i] - totals[i - (i % q)]).toBeCloseTo(Math.log(marginals[i - (i % q)] / p), 9),
    );
  },
);

test("BeiDou (88,44) in floating point has a separate implementation's FER at 1.5 dB", async () => {
  const { curves } = await compare(beidou(), {
    models: ["float"],
    snr: [1.5],
    errors: 400,
    maxFrames: 2e4,
    workers: 1,
  });
  expectSameRate(curves?.float?.[0] ?? { frames: 0, frameErrors: 0 }, {
    frameErrors: 400,
    frames: Math.round(400 / 4.6e-2),
  });
});

test.each(["dft", "ems"])(
  "the fixed %s decoder has no floor: it is clean at any high SNR, and overrules certain errors",
  async (checkNode) => {
    const preset = beidou(`decoder.checkNode=${checkNode}`);
    const { curves } = await compare(preset, {
      models: ["fixed"],
      snr: [5, 12, 60],
      maxFrames: 5,
      engine: "model",
      workers: 1,
    });
    expect(curves?.fixed?.map(({ frameErrors }) => frameErrors)).toEqual([0, 0, 0]);
    const decode = decoder(preset);
    for (const frame of range(6)) {
      const payload = randomBits({ seed: 1, point: 0, frame }, 0, 264);
      const llrs = Array.from(encode(preset, payload), (bit, i) =>
        bit ^ Number(i % 173 === 29 * frame) ? -Infinity : Infinity,
      );
      expect(decode(llrs)).toMatchObject({ output: payload, status: { converged: true } });
    }
  },
);

test.each<[number, object]>([
  [8, {}],
  [3, { modulation: "pam" }],
  [7, { modulation: "shaped" }],
  [16, { modulation: "qam" }],
  [8, { modulation: "qam" }],
  [8, { modulation: "pam", shares: [1, 1, 2, 2, 1, 1] }],
  [
    5,
    {
      modulation: "custom",
      points: [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
        [0, 0],
      ],
    },
  ],
])(
  "a coset code over GF(%i) on %j corrects errors in every model, and fails below capacity",
  async (q, channel) => {
    const built = design({
      code: { q, n: 60, lambda: { 3: 1 }, rho: { 5: 1 }, coset: "random" },
      decoder: { iterations: 10 },
      channel,
    });
    const { lowestSnr } = parts(built).link;
    const snr = [-3, 6].map((above) => Math.round(lowestSnr + above));
    const { curves = {} } = await compare(built, { snr, maxFrames: 10, workers: 1, engine: "model" });
    expect(Object.values(curves).map((points) => points.map(({ fer }) => fer))).toEqual(
      range(3).map(() => [1, 0]),
    );
  },
);

test("4-PAM's symbol error rate, in each unit of SNR, is the textbook's", () => {
  // At rate 1/2, Eb/N0 and Es/N0 are equal, and the SNR of a real channel is 3.01 dB more.
  for (const [unit, snr] of [
    ["snr", 10],
    ["esn0", 6.9897],
    ["ebn0", 6.9897],
  ] as const) {
    const { link, code } = parts(
      design({
        code: { q: 4, n: 2000, lambda: { 3: 1 }, rho: { 6: 1 }, coset: "random" },
        channel: { modulation: "pam", unit },
      }),
    );
    const { payload, samples } = link.frame(1, snr, 0);
    const frameErrors = code.symbols(payload).filter((symbol, i) => samples[4 * i + symbol] > 0).length;
    expect(link.level(snr).sigma ** 2).toBeCloseTo(0.1, 5);
    expectSameRate(
      { frames: 2000, frameErrors },
      { frames: 1e9, frameErrors: 1.5e9 * gaussianTail(Math.SQRT2) },
    );
  }
});

test("a many-to-one mapping has its shares and unit energy", () => {
  const points = constellationOf(8, {
    modulation: "custom",
    points: [-1, 1, 0],
    shares: [3, 3, 2],
  }).points.flat();
  expect(points.map(Math.sign)).toEqual([-1, -1, -1, 1, 1, 1, 0, 0]);
  expect(sum(points.map((x) => x * x))).toBeCloseTo(8, 12);
});

test("with no information every symbol is decided 0, and narrow messages are warned of", () => {
  const built = design({ code: { ...small(8), coset: "none" }, formats: { message: { bits: 4, frac: 2 } } });
  expect(decoder(built)(new Float64Array(30)).output.some(Boolean)).toBe(false);
  expect(info(built).warnings).toEqual([expect.stringMatching(/stop at a cost of 3.75/)]);
});
