/** One polar code block: a message and its CRC, placed on bit channels and transformed. */
import { attachCrc, type Crc, passesCrc } from "../../../math/crc";
import { completeSystematic, transform } from "./transform";

export const Role = { frozen: 0, information: 1, parity: 2 } as const;

/** A 5G parity-check bit is the sum of the information bits before it, at multiples of this distance. */
export const PARITY_PERIOD = 5;

export interface BlockLayout {
  readonly n: number;
  readonly crc: Crc;
  /** The index of each message bit, then of each CRC bit: in u, or in the codeword if systematic. */
  readonly places: readonly number[];
  /** The indices of the parity-check bits. */
  readonly parities: readonly number[];
  readonly systematic: boolean;
}

export class BlockCode {
  readonly messageBits: number;
  /** The `Role` of each bit of u. */
  readonly roles: Uint8Array;

  constructor(readonly layout: BlockLayout) {
    this.messageBits = layout.places.length - layout.crc.bits;
    this.roles = new Uint8Array(layout.n);
    for (const index of layout.places) this.roles[index] = Role.information;
    for (const index of layout.parities) this.roles[index] = Role.parity;
  }

  encode(message: Uint8Array): Uint8Array {
    const { n, crc, places, parities, systematic } = this.layout;
    const bits = attachCrc(crc, message);
    const word = new Uint8Array(n);
    for (let i = 0; i < bits.length; i++) word[places[i]] = bits[i];
    if (systematic) return completeSystematic(word, (index) => this.roles[index] === Role.frozen);
    for (const index of parities) for (const term of this.termsOf(index)) word[index] ^= word[term];
    return transform(word);
  }

  /** The message that a word of the polar code holds, and whether its CRC is right. */
  read(codeword: Uint8Array): { message: Uint8Array; passed: boolean } {
    const { crc, places, systematic } = this.layout;
    const word = systematic ? codeword : transform(codeword.slice());
    const bits = new Uint8Array(places.length);
    for (let i = 0; i < bits.length; i++) bits[i] = word[places[i]];
    return { message: bits.slice(0, this.messageBits), passed: passesCrc(crc, bits) };
  }

  /** The information bits that a parity-check bit sums. */
  termsOf(parity: number): number[] {
    return this.layout.places.filter((index) => index < parity && (parity - index) % PARITY_PERIOD === 0);
  }
}
