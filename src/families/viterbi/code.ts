/** The code as it is sent: terminated, inverted and punctured. */
import type { Encoder } from "../../channel/link";
import { KeyError } from "../../errors";
import { sum } from "../../math/integer";
import { type ConvolutionalCode, codeword, tailOf } from "../trellis/code";
import { checkedCode, parseTrellis } from "../trellis/design";
import type { ViterbiSettings } from "./design";

export interface PuncturedCode extends Encoder {
  readonly mother: ConvolutionalCode;
  /** The places of the mother code's bits that are sent. */
  readonly sent: Int32Array;
  /** One LLR for each of the mother code's bits, with 0 for those not sent. A whole frame passes as it is. */
  depuncture(llrs: Float64Array): Float64Array;
}

export function codeOf({
  generators,
  k,
  termination,
  puncture,
  invert,
}: ViterbiSettings["code"]): PuncturedCode {
  if (invert && invert.length !== generators.length) {
    throw new KeyError("code.invert", `give true or false for each of the ${generators.length} generators`);
  }
  const trellis = parseTrellis(generators, sum((invert ?? []).map((flag, i) => Number(flag) << i)));
  const tail = tailOf(trellis, termination);
  const mother = checkedCode(trellis, termination, k + tail, "code.k", (steps) => steps - tail);
  const length = mother.steps * mother.outputs;
  const mask = puncture ?? "1";
  const sent = Int32Array.from({ length }, (_, i) => i).filter((i) => mask[i % mask.length] === "1");
  if (sent.length < k) {
    throw new KeyError("code.puncture", `this sends ${sent.length} bits for ${k} of payload. Keep more bits`);
  }
  return {
    mother,
    sent,
    payloadBits: k,
    codedBits: sent.length,
    encode(payload: Uint8Array): Uint8Array {
      const bits = codeword(mother, payload);
      return sent.length === length ? bits : bits.filter((_, i) => mask[i % mask.length] === "1");
    },
    depuncture(llrs: Float64Array): Float64Array {
      if (llrs.length === length) return llrs;
      const whole = new Float64Array(length);
      for (let i = 0; i < sent.length; i++) whole[sent[i]] = llrs[i];
      return whole;
    },
  };
}
