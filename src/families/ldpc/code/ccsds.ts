import { range } from "../../../math/integer";
import type { XorProgram } from "../../../math/xor-program";
import { packageJson } from "../../../package";
import type { CodeSettings } from "../design";
import type { SystematicEncoder } from "./encoder";
import { fromShifts } from "./quasi-cyclic";
import { type CodeSource, type Subcode, sourceOf } from "./source";

interface Table {
  readonly codes: readonly { n: number; z: number; circulants: number[][][] }[];
}

const C2 = { n: 8176, z: 511, payloadBlocks: 14, parityBlocks: [14, 15] } as const;

export function ccsdsSource({ n, subcode }: CodeSettings<"ccsds">): CodeSource {
  const [{ z, circulants }] = packageJson<Table>("data", "ldpc-ccsds.json").codes.filter(
    (code) => code.n === n,
  );
  return {
    ...sourceOf("CCSDS", fromShifts(circulants, z)),
    subcode: n === C2.n && subcode ? c2Subcode : undefined,
  };
}

/**
 * C2's checks leave two bits free: either parity block may be complemented. The standard's generator is
 * made of circulants whose first rows end in 0, which fixes both. As z is odd, complementing a block flips
 * the parity of its weight while rotating it does not, so that parity tells which solution is the standard's.
 */
function c2Subcode(encoder: SystematicEncoder): Subcode {
  const { z, payloadBlocks, parityBlocks } = C2;
  const block = (word: Uint8Array, index: number): Uint8Array => word.subarray(index * z, (index + 1) * z);
  const odd = (bits: Uint8Array): number => bits.reduce((a, b) => a ^ b, 0);
  const generatorParity = range(payloadBlocks).map((row) => {
    const word = encoder.encode(new Uint8Array(row * z + 1).fill(1, -1));
    return parityBlocks.map((index) => odd(block(word, index)) ^ block(word, index)[z - 1]);
  });
  return {
    dimension: payloadBlocks * z,
    encode(payload: Uint8Array): Uint8Array {
      const word = encoder.encode(payload);
      parityBlocks.forEach((index, t) => {
        const wanted = generatorParity.reduce((total, row, i) => total ^ (row[t] & odd(block(word, i))), 0);
        const bits = block(word, index);
        if (odd(bits) !== wanted) bits.set(bits.map((bit) => bit ^ 1));
      });
      return word;
    },
    program(): XorProgram {
      const program = encoder.program();
      const bitsOf = (index: number): number[] => range(z).map((i) => index * z + i);
      parityBlocks.forEach((index, t) => {
        const counted = range(payloadBlocks).filter((i) => generatorParity[i][t]);
        const wrong = program.temporary([...counted, index].flatMap(bitsOf));
        for (const bit of bitsOf(index)) program.assign(bit, [bit, wrong]);
      });
      return program;
    },
  };
}
