/** The encoder core: one payload bit a beat in, one trellis step's code bits a beat out. */
import { portWidths } from "../../hardware/beats";
import type { Core, Ports } from "../../hardware/core";
import { encoderVectors } from "../../hardware/encoder-vectors";
import { render, renderModules, wrapList } from "../../hardware/render";
import { codeword, octalNames, tailOf, terminate } from "../trellis/code";
import { verilogTaps } from "../trellis/hardware";
import type { Viterbi } from "./decoders";

/** Register stages around the frame that a tail-biting encoder holds. */
const PIPELINE = 8;

export function encoderCore({ settings, code: { mother } }: Viterbi): Core {
  const { name } = settings;
  const { memory, outputs, k, steps, termination } = mother;
  const top = `${name}_encoder`;
  const tailBiting = termination === "tail-biting";
  const tail = tailOf(mother, termination);
  const ports: Ports = {
    input: { count: 1, bits: 1, meaning: "One payload bit, in bit 0." },
    output: { count: outputs, bits: 1, meaning: `${outputs} x code bit, the first generator's in bit 0.` },
    status: [],
  };
  const context = {
    ...portWidths(ports),
    ...verilogTaps(mother),
    name,
    title: `Convolutional ${octalNames(mother)} ${termination} encoder`,
    top,
    ports,
    memory,
    outputs,
    k,
    tail,
    tailBiting,
    continuous: termination === "continuous",
    puncture: settings.code.puncture ?? "",
    labelList: wrapList([...mother.labels]),
  };
  const encode = (input: ArrayLike<number>): Uint8Array =>
    codeword(terminate(mother, termination, input.length + tail), Uint8Array.from(input));
  const memoryBits = memory + (tailBiting ? 2 * k : 0);
  return {
    ...encoderVectors(k, encode, settings.vectors.frames),
    top,
    ports,
    facts: { clocksPerFrame: steps + (tailBiting ? memory : 0), memoryBits },
    memoryBits,
    maxQuietClocks: memory + PIPELINE,
    files: () => ({
      ...renderModules(
        ["viterbi/encoder.v", ...(tailBiting ? ["trellis/wrap.v", "common/ram.v"] : [])],
        context,
      ),
      [`hls/${top}_hls.cpp`]: render("viterbi/encoder.cpp", context),
    }),
    notes: () => render("viterbi/encoder_notes.md", context),
  };
}
