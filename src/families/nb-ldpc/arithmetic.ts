/** The formats and constants of the fixed-point decoder, with defaults filled in. */
import { completeFormat } from "../../design/schema";
import { KeyError } from "../../errors";
import { type Format, maxCode, quantize, toReal } from "../../fixed/format";
import type { GaloisField } from "../../math/galois";
import { bitsFor } from "../../math/integer";
import type { NbSettings } from "./design";

type Signal = keyof NbSettings["formats"];

export interface Arithmetic extends Readonly<Record<Signal, Format>> {
  /** Those that this design uses. */
  readonly used: Record<string, Format>;
  /** The decoder takes one LLR a bit, not q costs a symbol. */
  readonly takesLlrs: boolean;
  /** The least probability out of a DFT node. */
  readonly floor: number;
  readonly warnings: readonly string[];
}

/** A message that cannot say "e^8 times less likely" leaves an error floor. */
const LEAST_RANGE = 8;

export function arithmeticOf(
  { formats: given, decoder, channel }: NbSettings,
  field: GaloisField,
): Arithmetic {
  const takesLlrs = channel.modulation === "bpsk";
  const message = completeFormat(given.message, { bits: 6, frac: 2, unsigned: true, overflow: "saturate" });
  const input = completeFormat(
    given.input,
    takesLlrs ? { bits: 6, frac: message.frac } : { ...message, rounding: "ties-away" },
  );

  /** A value of at most 1 in size: every bit but `whole` of them is a fraction bit. */
  const fraction = (signal: Signal, fallback: number, whole: number): Format => {
    const bits = given[signal].bits ?? fallback;
    const sign = whole === 0 ? ({ unsigned: true, overflow: "saturate" } as const) : {};
    const format = completeFormat(given[signal], { bits, frac: bits - whole, ...sign });
    if (format.frac > bits - whole || format.frac < 1)
      throw new KeyError(
        `formats.${signal}.frac`,
        `a ${signal} reaches 1, so give 1 to ${bits - whole}, or leave it out`,
      );
    return format;
  };
  const spectrum = fraction("spectrum", given.product.bits ?? 12, 1);
  const product = fraction("product", spectrum.bits, 1);
  const probability = fraction("probability", spectrum.bits - 1, 0);
  const twiddle = fraction("twiddle", Math.min(20, spectrum.bits + 2), 2);

  const ofNode =
    decoder.checkNode === "ems"
      ? {}
      : { probability, spectrum, product, ...(field.binary ? {} : { twiddle }) };
  const used: Record<string, Format> = { input, message, ...ofNode };
  for (const [signal, { overflow }] of Object.entries(used)) {
    if (overflow === "wrap")
      throw new KeyError(
        `formats.${signal}.overflow`,
        "this decoder relies on saturation. Use saturate or symmetric",
      );
  }

  // Rounding leaves each output about 1 / sqrt(q) of a step wrong. Below that a probability is only noise.
  const noise = 2 ** -(Math.min(spectrum.frac, product.frac) + Math.floor(Math.log2(field.q) / 2));
  const step = 2 ** -(Math.max(spectrum.frac, product.frac) + bitsFor(field.q - 1));
  const floor = Math.max(1, Math.round((decoder.floor ?? noise) / step)) * step;

  const warnings: string[] = [];
  const largest = toReal(maxCode(message), message);
  if (largest < LEAST_RANGE)
    warnings.push(
      `Messages stop at a cost of ${largest}, so expect an error floor. Give formats.message more bits, or fewer fraction bits.`,
    );
  const offset = toReal(quantize(decoder.offset, message), message);
  if (decoder.checkNode === "ems" && decoder.keep < field.q && offset !== decoder.offset)
    warnings.push(`The offset ${decoder.offset} is ${offset} in the message format.`);
  return { input, message, probability, spectrum, product, twiddle, used, takesLlrs, floor, warnings };
}
