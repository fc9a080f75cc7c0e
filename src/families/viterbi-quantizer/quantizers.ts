/** The three models behind one interface, from a real vector to a lattice point. */
import { completeFormat } from "../../design/schema";
import { KeyError } from "../../errors";
import { type Format, Quantizer } from "../../fixed/format";
import { bitsFor, range } from "../../math/integer";
import type { Model } from "../../metrics/metric";
import type { Shaper } from "../../metrics/shaping-gain/trial";
import { octalNames } from "../trellis/code";
import { parseTrellis, planOf } from "../trellis/design";
import { type Engine, engineOf, pathFinder } from "../trellis/engine";
import { referenceFinder } from "../trellis/reference";
import type { Plan } from "../trellis/search";
import { MAX_INPUT_BITS, type QuantizerSettings } from "./design";
import { type CodeLattice, latticeOf } from "./lattice";
import { costRange, fold, pointOf } from "./model";

/** Keeps the safe path metric within 30 bits. */
const MAX_SPACING = 2 ** 22;
/** Input precisions in the plot. */
const SWEEP_POINTS = 7;

/** The fixed-point quantizer's word lengths. */
export interface Datapath {
  readonly lattice: CodeLattice;
  readonly engine: Engine;
  readonly input: Format;
  /** K, in steps of the input's last bit. */
  readonly spacing: number;
}

/** One design's parts. */
export interface ViterbiQuantizer extends Datapath {
  readonly title: string;
  readonly settings: QuantizerSettings;
}

export function partsOf(settings: QuantizerSettings): ViterbiQuantizer {
  const lattice = latticeOf(parseTrellis(settings.code.generators), settings.code, "code.n");
  const { code, scale, dimensions } = lattice;
  const input = inputFormat(settings, scale);
  const datapath = datapathOf(lattice, planOf(code, settings.decoder), input, settings.formats.metric.bits);
  const scaled = scale === 1 ? "" : `, scaled by ${scale}`;
  const title = `Convolutional ${octalNames(code)} ${code.termination} lattice, n = ${dimensions}${scaled}, Viterbi quantizer`;
  return { ...datapath, title, settings };
}

function datapathOf(lattice: CodeLattice, plan: Plan, input: Format, metricBits?: number): Datapath {
  const spacing = lattice.scale * 2 ** input.frac;
  return { lattice, input, spacing, engine: engineOf(lattice.code, plan, costRange(spacing), metricBits) };
}

function inputFormat({ formats }: QuantizerSettings, scale: number): Format {
  const periodBits = bitsFor(scale) + 1;
  // 16 steps or more between the cosets, as far as a given width has room for them.
  const room = (formats.input.bits ?? Infinity) - periodBits;
  const frac = formats.input.frac ?? Math.max(0, Math.min(5 - bitsFor(scale), room));
  const most = bitsFor(Math.floor(MAX_SPACING / scale)) - 1;
  if (frac < 0 || frac > most) {
    throw new KeyError("formats.input.frac", `with a scale of ${scale}, give 0 to ${Math.min(16, most)}`);
  }
  const input = completeFormat(formats.input, {
    bits: Math.min(MAX_INPUT_BITS, periodBits + 6 + frac),
    frac,
  });
  if (input.bits < periodBits + frac) {
    const problem = `the input must reach -${scale} and ${scale}, one period of the lattice`;
    throw new KeyError(
      "formats.input.bits",
      `${problem}. Give at least ${periodBits + frac}, or less fraction`,
    );
  }
  return input;
}

export function inputCodes(vector: Float64Array, input: Quantizer): Int32Array {
  const codes = new Int32Array(vector.length);
  for (let i = 0; i < codes.length; i++) codes[i] = input.quantize(vector[i]);
  return codes;
}

type NearestPoint = (vector: Float64Array) => Float64Array;

export function fixedQuantizer(
  datapath: Datapath,
  input: Quantizer = new Quantizer(datapath.input),
): NearestPoint {
  const { lattice, engine, spacing } = datapath;
  const find = pathFinder(engine, "fixed");
  const costs = new Int32Array(lattice.dimensions);
  return (vector) => {
    const codes = inputCodes(vector, input);
    return pointOf(lattice, codes, spacing, find(fold(codes, spacing, costs)));
  };
}

export function referenceQuantizer(lattice: CodeLattice, plan: Plan, model: "float" | "ideal"): NearestPoint {
  const find = referenceFinder(lattice.code, plan, model);
  const costs = new Float64Array(lattice.dimensions);
  return (vector) => pointOf(lattice, vector, lattice.scale, find(fold(vector, lattice.scale, costs)));
}

/** The same quantizer at the input precisions that are plotted. Each has its safe metric width. */
export function sweptDatapaths({ lattice, engine, input }: Datapath): Datapath[] {
  // Whole-number input tells an unscaled lattice next to nothing, and would only flatten the plot.
  const first = Math.max(Math.min(input.frac, lattice.scale === 1 ? 1 : 0), input.frac - SWEEP_POINTS + 2);
  return range(SWEEP_POINTS)
    .map((i) => first + i)
    .filter((frac) => lattice.scale * 2 ** frac <= MAX_SPACING)
    .map((frac) =>
      datapathOf(lattice, engine.plan, { ...input, frac, bits: input.bits - input.frac + frac }),
    );
}

export function shaperOf(datapath: Datapath): Shaper {
  const { lattice, engine } = datapath;
  return {
    ...lattice,
    quantizer: (model: Model) =>
      model === "fixed" ? fixedQuantizer(datapath) : referenceQuantizer(lattice, engine.plan, model),
    precisions: sweptDatapaths(datapath).map((each) => ({
      frac: each.input.frac,
      quantizer: () => fixedQuantizer(each),
    })),
  };
}
