/** The three models behind one interface, from channel LLRs to payload bits. */
import { completeFormat } from "../../design/schema";
import { type Format, maxCode, Quantizer } from "../../fixed/format";
import type { FrameDecoder } from "../../metrics/error-rate/trial";
import type { Model } from "../../metrics/metric";
import { octalNames } from "../trellis/code";
import { planOf } from "../trellis/design";
import { type Engine, engineOf, pathFinder } from "../trellis/engine";
import { codeOf, type PuncturedCode } from "./code";
import type { ViterbiSettings } from "./design";

/** Stands in for an infinite LLR in the unquantized models. */
const CERTAIN = 1e12;

/** One design's parts. */
export interface Viterbi {
  readonly title: string;
  readonly settings: ViterbiSettings;
  readonly code: PuncturedCode;
  readonly engine: Engine;
  /** Only the sign of an LLR is kept. The port then carries +1, -1, or 0 for an erasure. */
  readonly hard: boolean;
  readonly input: Format;
}

export function partsOf(settings: ViterbiSettings): Viterbi {
  const code = codeOf(settings.code);
  const { mother } = code;
  const { bits = 4 } = settings.formats.input;
  const hard = bits === 1;
  // Few bits do best when they span LLRs of about ±8. More go to range and precision in turn.
  const frac = Math.min(bits - 4, Math.ceil((bits - 3) / 2));
  const input = hard
    ? completeFormat({}, { bits: 2, frac: 0 })
    : completeFormat(settings.formats.input, { bits, frac });
  // The port takes the most negative code too, whether or not the format makes it.
  const costs = { min: -maxCode(input) - 1, max: maxCode(input) };
  const engine = engineOf(mother, planOf(mother, settings.decoder), costs, settings.formats.metric.bits);
  const size = `(${code.codedBits},${mother.k})`;
  const title = `Convolutional ${octalNames(mother)} ${mother.termination} ${size}, ${hard ? "hard" : "soft"} Viterbi`;
  return { title, settings, code, engine, hard, input };
}

/** What the core's input port gets for a frame of channel LLRs. */
export function inputCodes(
  { code, settings, hard }: Viterbi,
  llrs: Float64Array,
  input: Quantizer,
): Int32Array {
  const whole = code.depuncture(llrs);
  const codes = new Int32Array(whole.length);
  for (let i = 0; i < codes.length; i++) {
    // Erasures stay out of the saturation count.
    if (whole[i] !== 0)
      codes[i] = hard ? Math.sign(whole[i]) : input.quantize(whole[i] * settings.channel.scale);
  }
  return codes;
}

export function frameDecoder(viterbi: Viterbi, model: Model): FrameDecoder {
  const { code, engine } = viterbi;
  const find = pathFinder(engine, model);
  const input = new Quantizer(viterbi.input);
  const costsOf = (llrs: Float64Array): Int32Array | Float64Array =>
    model === "fixed"
      ? inputCodes(viterbi, llrs, input)
      : code.depuncture(llrs).map((llr) => Math.max(-CERTAIN, Math.min(CERTAIN, llr)));
  return {
    signals: model === "fixed" && !viterbi.hard ? { input } : {},
    decide: (llrs: Float64Array) => ({ payload: find(costsOf(llrs)).slice(0, code.payloadBits) }),
  };
}
