/** Any kernel as a streaming core: one frame is one beat in and one beat out, and it takes one a clock. */
import { InputError } from "../errors";
import { byteSlot } from "../hardware/beats";
import type { Bus, Core, VectorRequest } from "../hardware/core";
import { render } from "../hardware/render";
import { sum } from "../math/integer";
import { cppType } from "./cpp";
import { laneQuantizers } from "./evaluator";
import { kernelFiles } from "./files";
import { widthOf } from "./graph";
import { describePort, type Kernel, type KernelPort, totalLanes } from "./kernel";
import { pipelineOf } from "./pipeline";
import { type KernelStimuli, kernelResponder, kernelVectors } from "./vectors";
import type { Naming } from "./verilog";

/** Verilator reads no longer word from a vector file. */
const MAX_BUS_BITS = 8184;

export interface KernelCoreOptions extends Naming, KernelStimuli {
  /** The logic depth of a pipeline stage, in estimated LUT levels. */
  readonly levels?: number;
}

function busOf(ports: readonly KernelPort[]): Bus {
  const bits = byteSlot(Math.max(...ports.map(({ format }) => format.bits)));
  const count = totalLanes(ports);
  if (count * bits > MAX_BUS_BITS)
    throw new InputError(
      `${count} values of ${bits} bits exceed the ${MAX_BUS_BITS} bits of a beat. Use a smaller kernel.`,
    );
  const fields = ports.map((port) => `${port.name}: ${describePort(port)}`).join("; then ");
  return { count, bits, meaning: `${fields}. Each value is extended to ${bits} bits.` };
}

function fieldsOf(ports: readonly KernelPort[], { bits: slot }: Bus): object[] {
  let first = 0;
  return ports.map(({ name, lanes, format }) => {
    first += lanes;
    const { bits, unsigned = false } = format;
    return {
      name,
      lanes,
      bits,
      unsigned,
      slot,
      padding: slot - bits,
      low: (first - lanes) * slot,
      type: cppType(format),
    };
  });
}

export function kernelCore(kernel: Kernel, options: KernelCoreOptions): Core {
  const { name, title, levels } = options;
  const { latency, stageOf, lastUse } = pipelineOf(kernel, levels);
  const top = `${name}_${kernel.name}_axis`;
  const ports = { input: busOf(kernel.inputs), output: busOf(kernel.outputs), status: [] };
  const context = {
    name,
    title,
    top,
    kernel,
    latency,
    ports,
    inputBits: ports.input.count * ports.input.bits,
    outputBits: ports.output.count * ports.output.bits,
    statusBits: 0,
    inputs: fieldsOf(kernel.inputs, ports.input),
    outputs: fieldsOf(kernel.outputs, ports.output),
  };
  const operations = kernel.nodes.filter(({ op }) => op !== "input" && op !== "constant" && op !== "concat");
  const lanesOf = (nodes: typeof operations): number => nodes.reduce((total, node) => total + node.lanes, 0);
  return {
    top,
    ports,
    facts: {
      latency,
      clocksPerFrame: 1,
      operations: lanesOf(operations),
      multipliers: lanesOf(operations.filter(({ op }) => op === "multiply")),
    },
    maxQuietClocks: latency + 4,
    traceKeys: [],
    memoryBits:
      sum(
        [...stageOf].map(
          ([node, stage]) => node.lanes * widthOf(node) * ((lastUse.get(node) ?? stage) - stage),
        ),
      ) + sum(kernel.outputs.map(({ lanes, format }) => lanes * format.bits)),
    inputOf: (samples: Float64Array) =>
      laneQuantizers(kernel.inputs).map((quantizer, i) => quantizer.quantize(samples[i])),
    respond: kernelResponder(kernel),
    files: () => ({
      [`rtl/${top}.v`]: render("datapath/axis.v", context),
      ...kernelFiles([kernel], options, levels),
      [`hls/${top}_hls.cpp`]: render("datapath/axis.cpp", context),
    }),
    notes: () => render("datapath/notes.md", context),
    vectors: (request: VectorRequest) => kernelVectors(kernel, options, request),
  };
}
