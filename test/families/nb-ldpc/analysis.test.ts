/** Against the figures of Bennatan and Burshtein. */
import { expect, test } from "vitest";
import { construct } from "../../../src";
import { errorOf } from "../../../src/families/nb-ldpc/analysis/messages";
import { bittrue } from "../../support/cli";
import { read, scratch } from "../../support/files";

const GF4 = {
  q: 4,
  lambda:
    "2:0.341895,3:0.172092,4:0.081613,5:0.064992,6:0.043213,7:0.000037,15:0.029562,16:0.140071,20:0.000002,21:0.126522",
  rho: "7:1",
};

test("the shaped constellations", async () => {
  const upper = async (q: number) =>
    ((await construct("constellation", { q, modulation: "shaped" })).points as number[]).slice(q / 2);
  const published = [
    0.041887, 0.12592, 0.21075, 0.29689, 0.38474, 0.47523, 0.569, 0.66697, 0.77061, 0.88161, 1.0022, 1.1362,
    1.2896, 1.473, 1.7096, 2.0701,
  ];
  for (const [i, x] of (await upper(32)).entries()) expect(Math.abs(x - published[i])).toBeLessThan(1e-4);
  expect((await upper(64))[31]).toBeCloseTo(2.29, 2);
});

test.each([
  [32, "shaped", 3, 18.25, 17.99],
  [32, "pam", 3, 19.11, 17.99],
  [64, "shaped", 4, 24.34, 24.06],
  [4, "pam", 1, 5.12, 4.77],
  [8, "pam", 2.5, 16.14, 14.91],
  [16, "qam", 2, 5.12, 4.77],
  [64, "bpsk", 3, 0.19, 0],
])("GF(%i) on %s carries %f bits from %f dB", async (q, modulation, bits, limit, unconstrained) => {
  const data = await construct("capacity", { q, modulation, bits });
  expect(Math.abs(Number(data.limit) - limit)).toBeLessThan(0.01);
  expect(Math.abs(Number(data.unconstrainedLimit) - unconstrained)).toBeLessThan(0.01);
});

test("a many-to-one mapping is limited by its entropy", async () => {
  const mapping = { q: 8, shares: [3, 3, 2] };
  expect((await construct("capacity", { ...mapping, snr: 60 })).capacity).toBeCloseTo(
    0.75 * Math.log2(8 / 3) + 0.5,
    6,
  );
  await expect(construct("capacity", { ...mapping, bits: 1.6 })).rejects.toThrow(/less than 1.5613/);
});

test("the stability condition", async () => {
  const data = await construct("nb-stability", { ...GF4, snr: 5.67 });
  expect([data.stable, Number(data.product).toFixed(3), Number(data.rate).toFixed(3)]).toEqual([
    true,
    "0.878",
    "0.500",
  ]);
  expect((await construct("nb-stability", { ...GF4, snr: 4 })).stable).toBe(false);
  expect(errorOf(Float64Array.of(0.3, 0.3, 0.3, 0.1).map((p) => -Math.log(p)))).toBeCloseTo(2 / 3, 12);
});

test("density evolution gets through where their code does, and sticks below capacity", async () => {
  const run = (snr: number) => construct("nb-evolution", { ...GF4, snr, samples: 8000, iterations: 120 });
  expect([(await run(5.67)).converged, (await run(4.9)).converged]).toEqual([true, false]);
});

test("a threshold lies between the limit and where an EXIT chart is clearly open", async () => {
  const regular = { q: 4, lambda: "3:1", rho: "6:1" };
  const { threshold, limit } = (await construct("nb-evolution", {
    ...regular,
    samples: 3000,
    iterations: 50,
  })) as Record<string, number>;
  const open = async (above: number) =>
    (await construct("nb-exit", { ...regular, snr: threshold + above, samples: 6000 })).open;
  expect([threshold > limit, await open(-0.4), await open(0.4)]).toEqual([true, false, true]);
});

test.each([1, 2])(
  "by method %i their code's tunnel is open a little above the limit and closed below it",
  async (method) => {
    const run = (snr: number) => construct("nb-exit", { ...GF4, snr, method, samples: 10_000 });
    expect([(await run(5.8)).open, (await run(4.9)).open]).toEqual([true, false]);
  },
);

test("linear programming finds a stable code near their rate, below capacity, which density evolution passes", async () => {
  const out = scratch();
  const flags =
    "--q 4 --snr 5.4 --rho 7:1 --max-degree 21 --rounds 1 --max-check-degree 8 --samples 1e4 --json";
  const result = bittrue(["construct", "nb-degrees", ...flags.split(" "), "-o", out]);
  expect(result.status, result.stderr).toBe(0);
  const { lambda, rho, bits, stability } = result.json();
  const { capacity } = await construct("capacity", { q: 4, snr: 5.4 });
  expect([bits > 0.98, bits < Number(capacity), stability < 1], String(bits)).toEqual([true, true, true]);
  expect(read(out, "exit.svg")).toContain("information to the checks");
  const spell = (shares: object) =>
    Object.entries(shares)
      .map((pair) => pair.join(":"))
      .join(",");
  expect(
    (
      await construct("nb-evolution", {
        q: 4,
        lambda: spell(lambda),
        rho: spell(rho),
        snr: 5.8,
        samples: 5000,
      })
    ).converged,
  ).toBe(true);
  await expect(construct("nb-degrees", { q: 4, snr: -20, rho: "7:1", samples: 200 })).rejects.toThrow(
    /Raise the SNR/,
  );
});
