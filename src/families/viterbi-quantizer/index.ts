import { InputError } from "../../errors";
import { Quantizer } from "../../fixed/format";
import type { Model } from "../../metrics/metric";
import { ShapingGainMetric } from "../../metrics/shaping-gain";
import type { Decoder, Family, FileReader, System } from "../family";
import { engineFacts, metricFormat } from "../trellis/engine";
import { nestingOf } from "./coding-lattice";
import { generatorSearch } from "./construction";
import { type QuantizerSettings, quantizerSchema } from "./design";
import { quantizerCore } from "./hardware";
import { kernelSource } from "./kernel";
import { fixedQuantizer, partsOf, referenceQuantizer, shaperOf, type ViterbiQuantizer } from "./quantizers";
import { tuningOf } from "./tuning";

/** Beyond this, doubles are too coarse to fold. */
const LARGEST_COORDINATE = 1e15;

function decoderOf(parts: ViterbiQuantizer, model: Model): Decoder {
  const input = new Quantizer(parts.input);
  const nearest =
    model === "fixed"
      ? fixedQuantizer(parts, input)
      : referenceQuantizer(parts.lattice, parts.engine.plan, model);
  return (vector) => {
    const far = vector.findIndex((value) => Math.abs(value) > LARGEST_COORDINATE);
    if (far >= 0)
      throw new InputError(`frame: value ${far + 1} is ${vector[far]}. Give values within ±1e15.`);
    input.clear();
    return { output: nearest(vector), status: { saturated: input.overflows } };
  };
}

export const viterbiQuantizer: Family<QuantizerSettings> = {
  name: "viterbi-quantizer",
  schema: quantizerSchema,
  constructions: [generatorSearch],
  build(settings: QuantizerSettings, read: FileReader): System {
    const parts = partsOf(settings);
    const { title, lattice, engine, input } = parts;
    const { dimensions: n, code, scale, cellSide } = lattice;
    const { codingLattice } = settings.code;
    const nesting = nestingOf(lattice, codingLattice, read);
    const shapedRate =
      codingLattice === undefined
        ? Math.log2(cellSide)
        : nesting().ranges.reduce((bits, limit) => bits + Math.log2(limit), 0) / n;
    return {
      title,
      facts: { n, k: code.k, scale, shapedRate, ...engineFacts(engine) },
      formats: { input, metric: metricFormat(engine, input.frac) },
      warnings: engine.warnings,
      frameLengths: [n],
      decoder: (model: Model) => decoderOf(parts, model),
      nesting,
      metric: new ShapingGainMetric(shaperOf(parts), settings.compare, (model) => kernelSource(parts, model)),
      hardware: "core",
      core: () => quantizerCore(parts),
      tuning: tuningOf(parts),
    };
  },
};
