/** The quantizer core as the flows see it. */
import { byteSlot, portWidths } from "../../hardware/beats";
import type { Core, Ports, VectorRequest } from "../../hardware/core";
import { render, renderModules } from "../../hardware/render";
import { bitsFor } from "../../math/integer";
import { weight } from "../trellis/code";
import { searchHardware } from "../trellis/hardware";
import type { Watch } from "../trellis/observer";
import type { ViterbiQuantizer } from "./quantizers";
import { coverageOf, inputOf, quantizerVectors, respond } from "./vectors";

const MODULES = ["viterbi-quantizer/quantizer.v", "viterbi-quantizer/fold.v"] as const;

/** A point lies within K of its sample, and the input's range exceeds K. */
function pointBitsOf({ input }: ViterbiQuantizer): number {
  return input.bits - input.frac + 1;
}

export function quantizerCore(parts: ViterbiQuantizer): Core {
  const { settings, engine, lattice, input, spacing, title } = parts;
  const { name } = settings;
  const { outputs, steps } = engine.code;
  const top = `${name}_quantizer`;
  const search = searchHardware(name, engine, false);
  const pointBits = pointBitsOf(parts);
  const [inSlot, outSlot] = [byteSlot(input.bits), byteSlot(pointBits)];
  const samples = `${outputs} x ${input.bits}-bit coordinate with ${input.frac} fraction bits`;
  const ports: Ports = {
    input: { count: outputs, bits: inSlot, meaning: `${samples}, sign-extended to ${inSlot}.` },
    output: {
      count: outputs,
      bits: outSlot,
      meaning: `${outputs} x coordinate of the lattice point, a signed ${outSlot}-bit whole number.`,
    },
    status: [],
  };
  const [period, half] = [2 * spacing, 2 ** (input.bits - 1)];
  const lift = period * Math.ceil(half / period);
  const divisions = weight(spacing) === 1 ? 0 : bitsFor(Math.floor((half - 1 + lift) / period));
  // A tail-biting frame is also stored ahead of the search, twice over, and once more behind it.
  const waiting = search.latency + (engine.plan.wrap > 0 ? 3 * steps : 0);
  const queueBits = waiting * outputs * (pointBits + 1);
  const memoryBits = search.memoryBits + queueBits + (engine.plan.wrap > 0 ? 2 * steps : 0);
  const context = {
    ...search.view,
    ...portWidths(ports),
    name,
    title,
    top,
    ports,
    input,
    pointBits,
    spacing,
    lift,
    waiting,
    scale: lattice.scale,
    wide: input.bits + 1,
    halved: spacing % 2 === 0,
    divisions,
    foldDelay: divisions + 3,
  };
  return {
    top,
    ports,
    facts: { ...search.facts, costBits: engine.costBits, queueBits, memoryBits },
    memoryBits,
    maxQuietClocks: waiting + 2 * engine.plan.wrap + input.bits,
    ...search.inspection,
    files: () => ({
      ...renderModules([...MODULES, ...search.modules], context),
      [`hls/${top}_hls.cpp`]: render("viterbi-quantizer/quantizer.cpp", context),
    }),
    notes: () => render("viterbi-quantizer/notes.md", context),
    vectors: (request: VectorRequest) => quantizerVectors(parts, request),
    inputOf: (vector: Float64Array) => inputOf(parts, vector),
    respond: (codes: ArrayLike<number>, watch: Watch) => respond(parts, codes, watch),
    coverage: coverageOf(parts),
  };
}
