/** Which frames go into a vector set: the search's corners, the fold's, then uniform vectors. */
import { maxCode, Quantizer } from "../../fixed/format";
import type { Coverage, VectorFrame, VectorRequest, VectorSet } from "../../hardware/core";
import { range } from "../../math/integer";
import { randomWords, Stream } from "../../math/random";
import { uniformVector } from "../../metrics/shaping-gain/trial";
import { directedKey, searchCorners } from "../trellis/corners";
import { searchCoverage, tracedSearch, type Watch } from "../trellis/observer";
import { fold, pointOf } from "./model";
import { inputCodes, type ViterbiQuantizer } from "./quantizers";

/** The random words that place samples, apart from those that chose their costs. */
const PLACING_STREAM = 16;
/** Each kind of fold corner gets frames until it has this many samples. */
const FOLD_SAMPLES = 96;

function costsOf({ spacing }: ViterbiQuantizer, codes: Int32Array): Int32Array {
  return fold(codes, spacing, new Int32Array(codes.length));
}

export function respond(parts: ViterbiQuantizer, input: ArrayLike<number>, watch: Watch): VectorFrame {
  const { lattice, engine, spacing } = parts;
  const codes = Int32Array.from(input);
  const { inputs, trace } = tracedSearch(engine, costsOf(parts, codes), watch);
  return { kind: "given", input, output: pointOf(lattice, codes, spacing, inputs), status: {}, trace };
}

export function inputOf(parts: ViterbiQuantizer, vector: Float64Array): Int32Array {
  return inputCodes(vector, new Quantizer(parts.input));
}

export function coverageOf(parts: ViterbiQuantizer): Coverage {
  const ofSearch = searchCoverage(parts.engine);
  const max = maxCode(parts.input);
  const ends = { "input-full-scale": max, "input-most-negative": -max - 1 };
  return {
    corners: [...Object.keys(ends), ...ofSearch.corners],
    hits(input: ArrayLike<number>): string[] {
      const codes = Int32Array.from(input);
      const reached = Object.entries(ends).flatMap(([corner, code]) =>
        codes.includes(code) ? [corner] : [],
      );
      return [...reached, ...ofSearch.hits(costsOf(parts, codes))];
    },
  };
}

export function quantizerVectors(parts: ViterbiQuantizer, request: VectorRequest): VectorSet {
  const { lattice, engine, spacing, input, settings } = parts;
  const { seed } = request;
  const { corners, missed } = searchCorners(engine, seed);
  const max = maxCode(input);
  const anyCode = (random: number): number => (random % (2 * max + 2)) - max - 1;
  /** The sample that lies `offset` from an even point, in a period picked from the whole input range. */
  const placed = (offset: number, random: number): number => {
    const sample =
      2 * spacing * Math.floor(anyCode(random >>> 1) / (2 * spacing)) + (random & 1 ? offset : -offset);
    return sample > max || sample < -max - 1 ? offset : sample;
  };
  const fromCosts = corners.map(({ kind, costs }, frame) => {
    const random = randomWords(directedKey(seed, frame), PLACING_STREAM, costs.length);
    const offsetOf = (cost: number): number => Math.round((spacing * (1 - cost / engine.costs.max)) / 2);
    return { kind, codes: costs.map((cost, i) => placed(offsetOf(cost), random[i])) };
  });

  const rules: Record<string, (random: number) => number> = {
    "range-ends": (random) => [max, max - 1, -max, -max - 1][random % 4],
    "any-sample": anyCode,
    // Here a coset has two nearest points, and the remainder wraps.
    "on-the-cosets": (random) => placed(random & 1 ? spacing : 0, random >>> 1),
    "beside-the-cosets": (random) => placed(random & 1 ? spacing - 1 : 1, random >>> 1),
  };
  const ofFold = Object.entries(rules)
    .flatMap((entry) => range(Math.ceil(FOLD_SAMPLES / lattice.dimensions)).map(() => entry))
    .map(([kind, rule], frame) => {
      const random = randomWords(
        directedKey(seed, corners.length + frame),
        Stream.directed,
        lattice.dimensions,
      );
      return { kind, codes: Int32Array.from(random, rule) };
    });

  const directed = [...fromCosts, ...ofFold];
  const uniform = request.frames ?? settings.vectors.frames;
  function* frames(): Generator<VectorFrame> {
    for (const { kind, codes } of directed) yield { ...respond(parts, codes, request), kind };
    for (let i = 0; i < uniform; i++)
      yield { ...respond(parts, inputOf(parts, uniformVector(lattice, seed, i)), request), kind: "uniform" };
  }
  return { count: directed.length + uniform, frames: frames(), missed };
}
