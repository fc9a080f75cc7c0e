/** The decoder core as the flows see it. */
import type { Link } from "../../channel/link";
import { byteSlot, portWidths } from "../../hardware/beats";
import type { Core, Ports, VectorRequest } from "../../hardware/core";
import { render, renderModules } from "../../hardware/render";
import { searchHardware } from "../trellis/hardware";
import { searchCoverage, type Watch } from "../trellis/observer";
import type { Viterbi } from "./decoders";
import { inputOf, respond, viterbiVectors } from "./vectors";

export function viterbiCore(viterbi: Viterbi, link: Link): Core {
  const { settings, engine, input, title } = viterbi;
  const { name } = settings;
  const { outputs, steps } = engine.code;
  const top = `${name}_decoder`;
  const search = searchHardware(name, engine, true);
  const slot = byteSlot(input.bits);
  const values = viterbi.hard
    ? "hard decision as +1 or -1"
    : `${input.bits}-bit LLR with ${input.frac} fraction bits`;
  const ports: Ports = {
    input: {
      count: outputs,
      bits: slot,
      meaning: `${outputs} x ${values}, sign-extended to ${slot}. Positive means bit 0, and 0 an erasure.`,
    },
    output: { count: 1, bits: 1, meaning: "One decoded bit, in bit 0." },
    status: [],
  };
  const puncture = settings.code.puncture ?? "";
  const context = { ...search.view, ...portWidths(ports), name, title, top, ports, slot, puncture };
  return {
    top,
    ports,
    facts: { ...search.facts, memoryBits: search.memoryBits },
    memoryBits: search.memoryBits,
    maxQuietClocks: search.latency + (engine.plan.wrap > 0 ? steps + 2 * engine.plan.wrap : 0),
    ...search.inspection,
    files: () => ({
      ...renderModules(["viterbi/decoder.v", ...search.modules], context),
      [`hls/${top}_hls.cpp`]: render("viterbi/decoder.cpp", context),
    }),
    notes: () => render("viterbi/notes.md", context),
    vectors: (request: VectorRequest) => viterbiVectors(viterbi, link, request),
    inputOf: (llrs: Float64Array) => inputOf(viterbi, llrs),
    respond: (codes: ArrayLike<number>, watch: Watch) => respond(viterbi, codes, watch),
    coverage: searchCoverage(engine),
  };
}
