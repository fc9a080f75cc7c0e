/** The horizontal gap between two error-rate curves, with an interval that credits their shared noise. */
import { Z95 } from "../../math/statistics";
import { type Loss, type Model, unknownLoss } from "../metric";
import { type Point, pairKey, type Tally, tallyOf } from "./point";

export interface Target {
  readonly metric: "fer" | "ber";
  readonly rate: number;
  readonly payloadBits: number;
}

/** With fewer errors than this at a point, the normal approximation behind the interval is not to be trusted. */
export const MIN_ERRORS = 5;

/** How far a crossing moves, in dB, for a unit change in the logarithm of one point's rate. */
interface Term {
  readonly model: Model;
  readonly point: Point;
  readonly weight: number;
}

interface Crossing {
  readonly snr: number;
  readonly terms: readonly Term[];
}

export function targetText({ metric, rate }: Pick<Target, "metric" | "rate">): string {
  return `${metric.toUpperCase()} ${rate.toExponential()}`;
}

export function rateOf(tally: Tally, target: Target): number {
  const errors = target.metric === "fer" ? tally.frameErrors : tally.bitErrors / target.payloadBits;
  return errors / tally.frames;
}

/** The first point from which the curve stays below the target. The length if it ends above. */
export function firstBelow(points: readonly Point[], model: Model, target: Target): number {
  return points.findLastIndex((point) => rateOf(tallyOf(point, model), target) >= target.rate) + 1;
}

/** Interpolates the logarithm of the rate between the two points around the target. Never extrapolates. */
function crossing(points: readonly Point[], model: Model, target: Target): Crossing | string {
  const index = firstBelow(points, model, target);
  const wanted = targetText(target);
  if (index === points.length) return `the ${model} curve does not reach ${wanted}; add higher SNR points`;
  if (index === 0) return `the ${model} curve starts below ${wanted}; add lower SNR points`;
  const [left, right] = [points[index - 1], points[index]];
  const thin = [left, right].find((point) => tallyOf(point, model).frameErrors < MIN_ERRORS);
  if (thin) {
    const remedy = "use a finer SNR step, or allow more frames and errors";
    return `the ${model} curve has under ${MIN_ERRORS} frame errors at ${thin.snr} dB, next to ${wanted}; ${remedy}`;
  }
  const [above, below] = [left, right].map((point) => Math.log(rateOf(tallyOf(point, model), target)));
  const share = (above - Math.log(target.rate)) / (above - below);
  const dbPerNeper = (right.snr - left.snr) / (above - below);
  return {
    snr: left.snr + share * (right.snr - left.snr),
    terms: [
      { model, point: left, weight: dbPerNeper * (1 - share) },
      { model, point: right, weight: dbPerNeper * share },
    ],
  };
}

/** The covariance of the logarithms of two measured rates. Different points have independent noise. */
function covariance(a: Term, b: Term, target: Target): number {
  if (a.point !== b.point) return 0;
  const [x, y] = [tallyOf(a.point, a.model), tallyOf(b.point, b.model)];
  const itself = { frames: x.frames, bothFailed: x.frameErrors, bitErrorProducts: x.bitErrorsSquared };
  const overlap = a.model === b.model ? itself : a.point.overlaps[pairKey(a.model, b.model)];
  if (!overlap) return 0;
  const products =
    target.metric === "fer" ? overlap.bothFailed : overlap.bitErrorProducts / target.payloadBits ** 2;
  return (
    (products / overlap.frames / (rateOf(x, target) * rateOf(y, target)) - 1) / Math.max(x.frames, y.frames)
  );
}

/** How much more SNR `worse` needs than `better`. The interval comes from the delta method. */
export function lossBetween(points: readonly Point[], worse: Model, better: Model, target: Target): Loss {
  if (![worse, better].every((model) => model in points[0].tallies)) {
    return unknownLoss(`it needs the ${worse} and ${better} models`);
  }
  const [a, b] = [crossing(points, worse, target), crossing(points, better, target)];
  if (typeof a === "string") return unknownLoss(a);
  if (typeof b === "string") return unknownLoss(b);
  const terms = [...a.terms, ...b.terms.map((term) => ({ ...term, weight: -term.weight }))];
  let variance = 0;
  for (const s of terms) for (const t of terms) variance += s.weight * t.weight * covariance(s, t, target);
  // Models that happened to fail on just the same frames are not thereby equal: allow one that differs.
  for (const { weight, point, model } of a.terms)
    variance += (weight / tallyOf(point, model).frameErrors) ** 2;
  const db = a.snr - b.snr;
  const half = Z95 * Math.sqrt(Math.max(0, variance));
  return { db, low: db - half, high: db + half };
}
