/** Which frames go into a vector set: the search's corners, the fold's, then uniform vectors. */
import { maxCode, Quantizer } from "../../fixed/format";
import type { VectorFrame, VectorRequest, VectorSet } from "../../hardware/core";
import { range } from "../../math/integer";
import { randomWords, Stream } from "../../math/random";
import { uniformVector } from "../../metrics/shaping-gain/trial";
import { directedKey, searchCorners, tracedSearch } from "../trellis/corners";
import { fold, pointOf } from "./model";
import { inputCodes, type ViterbiQuantizer } from "./quantizers";

/** The random words that place samples, apart from those that chose their costs. */
const PLACING_STREAM = 16;
/** Each kind of fold corner gets frames until it has this many samples. */
const FOLD_SAMPLES = 96;

function frameOf(parts: ViterbiQuantizer, kind: string, codes: Int32Array, traces: boolean): VectorFrame {
  const { lattice, engine, spacing } = parts;
  const { inputs, trace } = tracedSearch(engine, fold(codes, spacing, new Int32Array(codes.length)), traces);
  return { kind, input: codes, output: pointOf(lattice, codes, spacing, inputs), status: {}, trace };
}

export function uniformFrame(parts: ViterbiQuantizer, vector: Float64Array, traces: boolean): VectorFrame {
  return frameOf(parts, "uniform", inputCodes(vector, new Quantizer(parts.input)), traces);
}

export function quantizerVectors(parts: ViterbiQuantizer, request: VectorRequest): VectorSet {
  const { lattice, engine, spacing, input, settings } = parts;
  const { seed, traces } = request;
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
    for (const { kind, codes } of directed) yield frameOf(parts, kind, codes, traces);
    for (let i = 0; i < uniform; i++) yield uniformFrame(parts, uniformVector(lattice, seed, i), traces);
  }
  return { count: directed.length + uniform, frames: frames(), missed };
}
