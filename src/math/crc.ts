/** Cyclic redundancy checks of up to 32 bits, over one bit an element, highest power first. */

export interface Crc {
  readonly bits: number;
  /** The generator without its top term: x^16 + x^12 + x^5 + 1 is 0x1021. */
  readonly polynomial: number;
  /** The register before the first bit. */
  readonly init: number;
  /** XORed into the finished register. */
  readonly xorOut: number;
}

export const MAX_CRC_BITS = 32;

const plain = (bits: number, polynomial: number): Crc => ({ bits, polynomial, init: 0, xorOut: 0 });

/** 3GPP TS 38.212 5.1. */
export const NR_CRCS = {
  crc6: plain(6, 0x21),
  crc11: plain(11, 0x621),
  crc16: plain(16, 0x1021),
  crc24a: plain(24, 0x864cfb),
  crc24b: plain(24, 0x800063),
  crc24c: plain(24, 0xb2b117),
} as const;

/** No check bits, so every message passes. */
export const NO_CRC: Crc = plain(0, 0);

/** The register after one more message bit. */
export function crcStep({ bits, polynomial }: Crc, register: number, bit: number): number {
  if (bits === 0) return 0;
  const feedback = ((register >>> (bits - 1)) ^ bit) & 1;
  return (((register << 1) ^ (-feedback & polynomial)) & (-1 >>> (32 - bits))) >>> 0;
}

/** The check bits as a number. Its top bit is sent first. */
export function crcOf(crc: Crc, message: ArrayLike<number>): number {
  let register = crc.init;
  for (let i = 0; i < message.length; i++) register = crcStep(crc, register, message[i]);
  return (register ^ crc.xorOut) >>> 0;
}

/** The message, then its check bits. */
export function attachCrc(crc: Crc, message: Uint8Array): Uint8Array {
  const block = new Uint8Array(message.length + crc.bits);
  const check = crcOf(crc, message);
  block.set(message);
  for (let i = 0; i < crc.bits; i++) block[block.length - 1 - i] = (check >>> i) & 1;
  return block;
}

export function passesCrc(crc: Crc, block: Uint8Array): boolean {
  const length = block.length - crc.bits;
  const check = crcOf(crc, block.subarray(0, length));
  return block.subarray(length).every((bit, i) => bit === ((check >>> (crc.bits - 1 - i)) & 1));
}

/**
 * The check as a sum, for bits that arrive in any order: a block passes if `start` and the columns of its
 * ones XOR to zero.
 */
export function crcColumns(crc: Crc, messageBits: number): { start: number; columns: Uint32Array } {
  const columns = new Uint32Array(messageBits + crc.bits);
  for (let i = 0; i < crc.bits; i++) columns[columns.length - 1 - i] = 2 ** i;
  for (let i = messageBits - 1, column = crc.polynomial; i >= 0; i--) {
    columns[i] = column;
    column = crcStep(crc, column, 0);
  }
  return { start: crcOf(crc, new Uint8Array(messageBits)), columns };
}
