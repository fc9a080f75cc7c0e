/** Payload bits as field symbols, most significant first. */
import { range } from "../../../math/integer";

/**
 * In GF(2^m) a symbol is m bits. In a prime field a group of symbols is the digits of one number, and
 * the group is the size, within 52 bits, that wastes least.
 */
export class Packing {
  readonly bits: number;
  /** The size of every group but the last. */
  readonly full: { symbols: number; bits: number };
  private readonly groups: readonly { symbols: number; bits: number }[];

  constructor(
    private readonly q: number,
    private readonly symbols: number,
  ) {
    const bitsIn = (size: number): number =>
      range(size)
        .reduce((count) => count * q, 1)
        .toString(2).length - 1;
    const sizes = range(Math.floor(52 / Math.log2(q))).map((i) => i + 1);
    const size = sizes.reduce((best, each) => (bitsIn(each) * best > bitsIn(best) * each ? each : best));
    const [full, rest] = [size, symbols % size].map((count) => ({ symbols: count, bits: bitsIn(count) }));
    this.full = full;
    this.groups = [...range(Math.floor(symbols / size)).map(() => full), rest];
    this.bits = Math.floor(symbols / size) * full.bits + rest.bits;
  }

  toSymbols(bits: Uint8Array): Uint8Array {
    const symbols = new Uint8Array(this.symbols);
    let [from, to] = [0, 0];
    for (const group of this.groups) {
      to = rebase(bits, from, group.bits, 2, symbols, to, group.symbols, this.q);
      from += group.bits;
    }
    return symbols;
  }

  toBits(symbols: Uint8Array): Uint8Array {
    const bits = new Uint8Array(this.bits);
    let [from, to] = [0, 0];
    for (const group of this.groups) {
      to = rebase(symbols, from, group.symbols, this.q, bits, to, group.bits, 2);
      from += group.symbols;
    }
    return bits;
  }
}

/** Writes the low digits of one number in another base, and returns where they end. */
function rebase(
  source: Uint8Array,
  from: number,
  count: number,
  base: number,
  target: Uint8Array,
  to: number,
  digits: number,
  newBase: number,
): number {
  let value = 0;
  for (let i = 0; i < count; i++) value = value * base + source[from + i];
  for (let i = digits - 1; i >= 0; i--, value = Math.floor(value / newBase)) target[to + i] = value % newBase;
  return to + digits;
}
