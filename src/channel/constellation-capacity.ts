/** What a constellation can carry when its symbols are equally likely. SNR is signal over noise power. */
import { range, sum } from "../math/integer";
import { type Constellation, sigmaAt, symbolCosts } from "./constellation";

/** The trapezoid rule converges very fast on a Gaussian weight; this step is good to about 1e-6 bit. */
const STEP = 0.25;
const NOISE: readonly number[] = range(49).map((i) => (i - 24) * STEP);

/** A product of real constellations, as BPSK and QAM are, is taken one dimension at a time. */
function independentParts(constellation: Constellation): Constellation[] {
  const { points } = constellation;
  const axes = points[0].map((_, axis) => [...new Set(points.map((point) => point[axis]))]);
  const isProduct =
    axes.reduce((count, levels) => count * levels.length, 1) === points.length &&
    new Set(points.map(String)).size === points.length;
  return isProduct
    ? axes.map((levels) => ({ ...constellation, points: levels.map((level) => [level]) }))
    : [constellation];
}

function information(constellation: Constellation, sigma: number): number {
  const { points } = constellation;
  const offsets =
    points[0].length === 1 ? NOISE.map((x) => [x]) : NOISE.flatMap((x) => NOISE.map((y) => [x, y]));
  const weights = offsets.map((offset) => Math.exp(-sum(offset.map((x) => x * x)) / 2));
  const costs = new Float64Array(points.length);
  let doubt = 0;
  points.forEach((point, sent) => {
    offsets.forEach((offset, i) => {
      symbolCosts(
        constellation,
        point.map((x, axis) => x + sigma * offset[axis]),
        sigma,
        costs,
      );
      let total = 0;
      for (const cost of costs) if (cost < 40) total += Math.exp(-cost);
      doubt += weights[i] * (Math.log(total) + costs[sent]);
    });
  });
  return Math.log2(points.length) - doubt / (sum(weights) * points.length * Math.LN2);
}

/** Bits for each code symbol. */
export function capacityOf(constellation: Constellation, snr: number): number {
  return sum(independentParts(constellation).map((part) => information(part, sigmaAt(constellation, snr))));
}

/** Bits a symbol with no noise. A many-to-one mapping has fewer than log2 q. */
export function entropyOf({ points }: Constellation): number {
  const names = points.map(String);
  return (
    -sum(names.map((name) => Math.log2(names.filter((other) => other === name).length / names.length))) /
    names.length
  );
}

/** The SNR in dB at which Gaussian signals carry `bits` for each code symbol. */
export function unconstrainedLimit({ uses, dimensions }: Constellation, bits: number): number {
  return 10 * Math.log10(4 ** (bits / (uses * dimensions)) - 1);
}

/** The SNR in dB at which the constellation carries `bits` for each code symbol, which must be below its entropy. */
export function capacityLimit(constellation: Constellation, bits: number): number {
  let low = unconstrainedLimit(constellation, bits);
  let high = low + 64;
  while (high - low > 1e-4) {
    const middle = (low + high) / 2;
    if (capacityOf(constellation, middle) < bits) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The mean Bhattacharyya coefficient between two different symbols: the Δ of the stability condition. */
export function bhattacharyya(constellation: Constellation, snr: number): number {
  const { points } = constellation;
  const variance = sigmaAt(constellation, snr) ** 2;
  const overlaps = points.flatMap((a) =>
    points.map((b) => Math.exp(-sum(a.map((x, axis) => (x - b[axis]) ** 2)) / (8 * variance))),
  );
  return (sum(overlaps) - points.length) / (points.length * (points.length - 1));
}
