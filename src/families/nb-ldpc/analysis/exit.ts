/**
 * EXIT curves by the two methods of Bennatan and Burshtein. Information is a share of log q. Method 1 takes
 * every message as Gaussian; method 2 keeps the channel's real messages, and simulates the checks.
 */
import { capacityOf } from "../../../channel/constellation-capacity";
import { range, sum } from "../../../math/integer";
import type { Distribution } from "../code/ensemble";
import { vectors } from "../nodes/check-node";
import { SumProduct } from "../nodes/sum-product";
import type { Degrees } from "./evolution";
import { doubtOf, MessageSource, type Setting } from "./messages";

export interface ExitCurves {
  /** What the channel alone gives. Method 2's check curves start there. */
  readonly channel: number;
  symbol(degree: number, information: number): number;
  check(degree: number, information: number): number;
}

/** Beyond this, estimates rest on too few samples, and the stability condition takes over. */
export const HIGHEST_INFORMATION = 0.995;

const SIGMAS: readonly number[] = range(41).map((i) => i / 4);

/** Information is close to a straight line against σ once it is stretched like this. */
const stretch = (information: number): number =>
  Math.sqrt(-Math.log(Math.min(1, Math.max(1e-300, 1 - information))));
const unstretch = (stretched: number): number => 1 - Math.exp(-stretched * stretched);

/** Straight lines between the points, and level beyond them. */
function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const right = xs.findIndex((each) => each > x);
  if (right <= 0) return right === 0 ? ys[0] : ys[ys.length - 1];
  return ys[right - 1] + ((ys[right] - ys[right - 1]) * (x - xs[right - 1])) / (xs[right] - xs[right - 1]);
}

export function exitCurves(setting: Setting, method: 1 | 2): ExitCurves {
  const { field, samples, constellation, snr } = setting;
  const { q } = field;
  const source = new MessageSource(setting);
  // Every σ uses the same draws, which keeps the curves smooth.
  const [noise, channel] = [vectors(samples, q), vectors(samples, q)];
  for (const each of noise) each.set(range(q).map(() => source.normal()));
  for (const each of channel) source.channel(each);
  const message = new Float64Array(q);
  /** The LLRs of a Gaussian message have mean σ²/2, variance σ² and covariance σ²/2 (their Theorem 6). */
  const sample = (i: number, sigma: number, withChannel: boolean): Float64Array => {
    for (let x = 0; x < q; x++)
      message[x] = sigma * Math.SQRT1_2 * noise[i][x] + (withChannel ? channel[i][x] : 0);
    message[0] -= (sigma * sigma) / 2;
    return message;
  };
  const curve = (doubtAt: (sigma: number) => number): number[] => {
    let highest = 0;
    return SIGMAS.map((sigma) => {
      highest = Math.max(highest, stretch(1 - doubtAt(sigma)));
      return highest;
    });
  };
  const meanDoubt =
    (withChannel: boolean) =>
    (sigma: number): number =>
      sum(range(samples).map((i) => doubtOf(sample(i, sigma, withChannel)))) / samples;
  const gaussian = curve(meanDoubt(false));
  const j = (sigma: number): number => unstretch(interpolate(SIGMAS, gaussian, sigma));
  const sigmaOf = (information: number): number => interpolate(gaussian, SIGMAS, stretch(information));

  if (method === 1) {
    const capacity = capacityOf(constellation, snr) / Math.log2(q);
    return {
      channel: capacity,
      symbol: (degree, information) =>
        j(Math.hypot(Math.sqrt(degree - 1) * sigmaOf(information), sigmaOf(capacity))),
      check: (degree, information) => 1 - j(Math.sqrt(degree - 1) * sigmaOf(1 - information)),
    };
  }
  const toChecks = curve(meanDoubt(true));
  const fromChecks = new Map<number, number[]>();
  const checkDoubt =
    (degree: number) =>
    (sigma: number): number => {
      const [node, labels] = [
        new SumProduct(field, degree),
        new MessageSource({ ...setting, seed: setting.seed + 1 }),
      ];
      const checks = Math.ceil(samples / degree);
      let doubt = 0;
      for (const check of range(checks)) {
        for (let edge = 0; edge < degree; edge++)
          labels.relabel(sample((check * degree + edge) % samples, sigma, true), node.inputs[edge]);
        node.run(degree);
        doubt += sum(node.outputs.map(doubtOf));
      }
      return doubt / (checks * degree);
    };
  return {
    channel: unstretch(toChecks[0]),
    symbol: (degree, information) =>
      unstretch(interpolate(SIGMAS, toChecks, Math.sqrt(degree - 1) * sigmaOf(information))),
    check(degree: number, information: number): number {
      const outputs = fromChecks.get(degree) ?? curve(checkDoubt(degree));
      fromChecks.set(degree, outputs);
      return unstretch(interpolate(toChecks, outputs, stretch(information)));
    },
  };
}

export function mixed(
  curves: ExitCurves,
  side: "symbol" | "check",
  distribution: Distribution,
  information: number,
): number {
  return sum(distribution.map(({ degree, share }) => share * curves[side](degree, information)));
}

/** The information on the way to the checks, from the channel's up to where the curves are trusted. */
export function informationGrid({ channel }: ExitCurves): number[] {
  const steps = 100;
  return channel >= HIGHEST_INFORMATION
    ? [HIGHEST_INFORMATION]
    : range(steps + 1).map((i) => channel + ((HIGHEST_INFORMATION - channel) * i) / steps);
}

/** The least that one iteration gains, and where. Decoding gets through if it is above zero. */
export function narrowestGap(curves: ExitCurves, { lambda, rho }: Degrees): { gap: number; at: number } {
  return informationGrid(curves)
    .map((at) => ({ at, gap: mixed(curves, "symbol", lambda, mixed(curves, "check", rho, at)) - at }))
    .reduce((narrowest, each) => (each.gap < narrowest.gap ? each : narrowest));
}
