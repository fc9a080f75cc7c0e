/** Vectors over GF(2), packed 32 bits to a word, least significant first. */

export function zeroBits(length: number): Int32Array {
  return new Int32Array(Math.ceil(length / 32));
}

export function bitAt(vector: Int32Array, index: number): number {
  return (vector[index >> 5] >>> (index & 31)) & 1;
}

export function flipBit(vector: Int32Array, index: number): void {
  vector[index >> 5] ^= 1 << (index & 31);
}

export function xorInto(target: Int32Array, source: Int32Array): void {
  for (let i = 0; i < target.length; i++) target[i] ^= source[i];
}

/** The inner product. */
export function dot(a: Int32Array, b: Int32Array): number {
  let word = 0;
  for (let i = 0; i < a.length; i++) word ^= a[i] & b[i];
  for (let shift = 16; shift > 0; shift >>= 1) word ^= word >>> shift;
  return word & 1;
}
