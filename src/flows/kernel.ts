/** A user's own kernel as a design, so that every flow takes it. */
import { kernelCore } from "../datapath/core";
import { checkName } from "../datapath/datapath";
import { evaluatorOf, flatInputs, type KernelInputs, laneQuantizers } from "../datapath/evaluator";
import { type Kernel, totalLanes } from "../datapath/kernel";
import { DESIGN_VERSION, MAX_VECTOR_FRAMES } from "../design/schema";
import { InputError } from "../errors";
import type { Decoder, System } from "../families/family";
import type { Model } from "../metrics/metric";
import { type Design, designOf } from "./design";
import { checkCount } from "./options";

export interface KernelDesignOptions {
  /** Prefix of the generated modules. Default: "kernel". */
  readonly name?: string;
  readonly seed?: number;
  /** Random frames, beside the directed ones. Default: 200. */
  readonly frames?: number;
  /** Inputs of your own for the vectors, as real values. */
  readonly stimuli?: readonly KernelInputs[];
  /** The logic depth of a pipeline stage, in estimated LUT levels. Default: 8. */
  readonly levels?: number;
}

/** For `writeVectors`, `emit`, `verify`, `synth`, `info` and `decoder`. */
export function kernelDesign(kernel: Kernel, options: KernelDesignOptions = {}): Design {
  const { name = "kernel", seed = 1, frames = 200, stimuli = [], levels } = options;
  checkCount("seed", seed, 0);
  checkCount("frames", frames, 0, MAX_VECTOR_FRAMES);
  const title = `Kernel ${kernel.name}`;
  const directed = stimuli.map((inputs) => ({ kind: "given", values: flatInputs(kernel, inputs) }));
  const core = kernelCore(kernel, { name: checkName(name), title, levels, frames, directed });
  const [n, k] = [totalLanes(kernel.inputs), totalLanes(kernel.outputs)];
  const system: System = {
    title,
    facts: { n, k },
    formats: {
      ...Object.fromEntries(kernel.inputs.map((port) => [port.name, port.format])),
      ...kernel.formats,
    },
    warnings: [],
    frameLengths: [n],
    decoder(model: Model): Decoder {
      const evaluator = evaluatorOf(kernel, model === "fixed" ? "fixed" : "float");
      const quantizers = laneQuantizers(kernel.inputs);
      const quantized = (value: number, i: number): number =>
        quantizers[i].quantize(value) * 2 ** -quantizers[i].format.frac;
      return (samples) => {
        const output = new Float64Array(k);
        evaluator.inputs.set(model === "fixed" ? samples.map(quantized) : samples);
        evaluator.run(output);
        return { output: output.map((value) => value + 0), status: {} };
      };
    },
    get metric(): never {
      throw new InputError(
        "a kernel has no channel to measure a loss on. Compare its models with kernelModel.",
      );
    },
    hardware: "core",
    core: () => core,
    // Its formats are in its code, not in design keys.
    tuning: { signals: [], moves: () => [] },
  };
  return designOf(system, { version: DESIGN_VERSION, name, family: "kernel", seed });
}
