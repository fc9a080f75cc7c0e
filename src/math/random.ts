/**
 * Counter-based random numbers: Threefry-4x32 with 13 rounds (Salmon, Moraes, Dror and Shaw, "Parallel
 * Random Numbers: As Easy as 1, 2, 3"). It only adds, rotates and XORs 32-bit words, so it is quick in
 * JavaScript and in any vector unit. Stored vectors depend on these bits: they must never change.
 */

const ROTATE_A: Int32Array = Int32Array.of(10, 11, 13, 23, 6, 17, 25, 18);
const ROTATE_B: Int32Array = Int32Array.of(26, 21, 27, 5, 20, 11, 10, 20);
const ROUNDS = 13;
const KEY_PARITY = 0x1bd11bda;
const WORD = 2 ** 32;

/** Independent streams within one frame. Families may use numbers from 16 up for their own needs. */
export const Stream = { payload: 0, noise: 1, padding: 2, directed: 3 } as const;

/** Names one frame of one experiment. Its random words depend on nothing else. */
export interface FrameKey {
  readonly seed: number;
  /** A 32-bit label of the operating point. */
  readonly point: number;
  readonly frame: number;
}

/** Fills `out` with the blocks of counter, counter + 1, ...; only the counter's first word advances. */
export function threefry(key: readonly number[], counter: readonly number[], out: Uint32Array): Uint32Array {
  const k = Int32Array.of(key[0], key[1], key[2], key[3], KEY_PARITY ^ key[0] ^ key[1] ^ key[2] ^ key[3]);
  for (let at = 0; at < out.length; at += 4) {
    let a = ((counter[0] | 0) + (at >> 2) + k[0]) | 0;
    let b = ((counter[1] | 0) + k[1]) | 0;
    let c = ((counter[2] | 0) + k[2]) | 0;
    let d = ((counter[3] | 0) + k[3]) | 0;
    for (let round = 0; round < ROUNDS; round++) {
      const ra = ROTATE_A[round & 7];
      const rb = ROTATE_B[round & 7];
      a = (a + b) | 0;
      c = (c + d) | 0;
      // Words b and d trade places after every round.
      const mixed = ((b << ra) | (b >>> (32 - ra))) ^ a;
      b = ((d << rb) | (d >>> (32 - rb))) ^ c;
      d = mixed;
      if ((round & 3) === 3) {
        const s = (round >> 2) + 1;
        a = (a + k[s % 5]) | 0;
        b = (b + k[(s + 1) % 5]) | 0;
        c = (c + k[(s + 2) % 5]) | 0;
        d = (d + k[(s + 3) % 5] + s) | 0;
      }
    }
    // An odd number of rounds leaves b and d swapped.
    out[at] = a;
    if (at + 1 < out.length) out[at + 1] = d;
    if (at + 2 < out.length) out[at + 2] = c;
    if (at + 3 < out.length) out[at + 3] = b;
  }
  return out;
}

/** The first `count` 32-bit words of one stream of a frame. */
export function randomWords({ seed, point, frame }: FrameKey, stream: number, count: number): Uint32Array {
  const key = [seed % WORD, Math.floor(seed / WORD), point, stream];
  return threefry(key, [0, frame % WORD, Math.floor(frame / WORD), 0], new Uint32Array(count));
}

/** `count` fair bits, taken from each word least significant first. */
export function randomBits(key: FrameKey, stream: number, count: number): Uint8Array {
  const words = randomWords(key, stream, Math.ceil(count / 32));
  const bits = new Uint8Array(count);
  for (let i = 0; i < count; i++) bits[i] = (words[i >> 5] >>> (i & 31)) & 1;
  return bits;
}

/** The centre of a word's cell in (0, 1). */
export function uniformOf(word: number): number {
  return (word + 0.5) / WORD;
}
