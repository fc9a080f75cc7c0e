/** The worker's side: random vectors through the quantizers. */
import { randomWords, Stream, uniformOf } from "../../math/random";
import type { Model } from "../metric";

/** From a vector to a lattice point. */
export type LatticeQuantizer = (vector: Float64Array) => ArrayLike<number>;

/** What is measured: any lattice that holds `period` times the integer lattice, and its quantizers. */
export interface Shaper {
  readonly dimensions: number;
  /** A cube of this side is a whole number of cells, so its uniform points are uniform in a cell. */
  readonly period: number;
  /** The side of a cube with the volume of one cell. */
  readonly cellSide: number;
  quantizer(model: Model): LatticeQuantizer;
  /** The fixed-point quantizer at other precisions of its input, to be plotted. May be empty. */
  readonly precisions: readonly { readonly frac: number; quantizer(): LatticeQuantizer }[];
}

/** A model, or the fixed-point one with that many fraction bits at its input. */
export type Contender = Model | number;

export interface Job {
  readonly seed: number;
  readonly first: number;
  readonly count: number;
  readonly contenders: readonly Contender[];
}

/** For each of the job's contenders, the second moment of each frame. */
export type Batch = readonly Float64Array[];

type Cube = Pick<Shaper, "dimensions" | "period">;

/** Frame `frame` of a run: uniform in the cube around 0, each coordinate from one random word. */
export function uniformVector({ dimensions, period }: Cube, seed: number, frame: number): Float64Array {
  const words = randomWords({ seed, point: 0, frame }, Stream.noise, dimensions);
  const vector = new Float64Array(dimensions);
  for (let i = 0; i < dimensions; i++) vector[i] = period * (uniformOf(words[i]) - 0.5);
  return vector;
}

/** The mean squared error, as a share of that of a cube of the cell's volume. */
export function secondMoment(vector: Float64Array, point: ArrayLike<number>, cellSide: number): number {
  let squares = 0;
  for (let i = 0; i < vector.length; i++) squares += (vector[i] - point[i]) * (vector[i] - point[i]);
  return (12 * squares) / (vector.length * cellSide * cellSide);
}

export function simulate(job: Job, shaper: Shaper, quantizers: readonly LatticeQuantizer[]): Batch {
  const batch = quantizers.map(() => new Float64Array(job.count));
  for (let i = 0; i < job.count; i++) {
    const vector = uniformVector(shaper, job.seed, job.first + i);
    quantizers.forEach((quantize, q) => {
      batch[q][i] = secondMoment(vector, quantize(vector), shaper.cellSide);
    });
  }
  return batch;
}
