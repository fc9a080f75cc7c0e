/** Packs frames into the words that cross a core's streams. */
import { sum } from "../math/integer";
import type { Bus, Ports, VectorFrame } from "./core";

export interface PortWidths {
  readonly inputBits: number;
  readonly outputBits: number;
  readonly statusBits: number;
  /** Where `tlast` sits in a word of expected.hex. Each part starts on a hex digit of its own. */
  readonly expectedLastBit: number;
}

/** A code's slot on an input bus: whole bytes, as vendor cores take them. */
export function byteSlot(bits: number): number {
  return 8 * Math.ceil(bits / 8);
}

export function portWidths({ input, output, status }: Ports): PortWidths {
  const outputBits = byteSlot(output.count * output.bits);
  const statusBits = sum(status.map((field) => field.bits));
  const expectedLastBit = outputBits + 4 * Math.ceil(statusBits / 4);
  return { inputBits: byteSlot(input.count * input.bits), outputBits, statusBits, expectedLastBit };
}

/** Joins fields into one word, the first in the low bits. Negative values become two's complement. */
export function packFields(fields: Iterable<readonly [value: number, bits: number]>): bigint {
  let word = 0n;
  let at = 0n;
  for (const [value, bits] of fields) {
    if (value >= 2 ** bits || value < -(2 ** (bits - 1)))
      throw new RangeError(`${value} exceeds ${bits} bits`);
    word |= BigInt.asUintN(bits, BigInt(value)) << at;
    at += BigInt(bits);
  }
  return word;
}

export function hexDigits(word: bigint, bits: number): string {
  return word.toString(16).padStart(Math.ceil(bits / 4), "0");
}

function beats(values: ArrayLike<number>, bus: Bus, side: bigint, lastBit: number): bigint[] {
  const count = Math.ceil(values.length / bus.count);
  return Array.from({ length: count }, (_, beat) => {
    const slots = Array.from(
      { length: bus.count },
      (_, i) => [values[beat * bus.count + i] ?? 0, bus.bits] as const,
    );
    return packFields(slots) | side | (beat === count - 1 ? 1n << BigInt(lastBit) : 0n);
  });
}

/** {tlast, tdata} of each input beat. */
export function stimulusWords(frame: VectorFrame, ports: Ports): bigint[] {
  return beats(frame.input, ports.input, 0n, portWidths(ports).inputBits);
}

/** {tlast, tuser, tdata} of each output beat. */
export function expectedWords(frame: VectorFrame, ports: Ports): bigint[] {
  const { outputBits, expectedLastBit } = portWidths(ports);
  const status = packFields(ports.status.map(({ name, bits }) => [frame.status[name], bits] as const));
  return beats(frame.output, ports.output, status << BigInt(outputBits), expectedLastBit);
}
