/** A whole chain, from payload to transmitted bits and from received LLRs back to code blocks. */
import type { Encoder } from "../../../channel/link";
import type { Facts } from "../../family";
import type { BlockCode } from "./block";

/** Stands for an infinite LLR, and leaves sums finite. */
export const CERTAIN = 1e9;

export interface Chain {
  readonly title: string;
  readonly block: BlockCode;
  readonly payloadBits: number;
  readonly codedBits: number;
  /** Code blocks in a frame. They share the code, and are sent one after the other. */
  readonly blocks: number;
  /** Zeros ahead of the payload. More follow it if the blocks' messages are still not full. */
  readonly leadingZeros: number;
  /** The codeword bit of each bit that a block sends. */
  readonly sent: readonly number[];
  /** Codeword bits that are always 0, and not sent. */
  readonly shortened: readonly number[];
  readonly facts: Facts;
  readonly warnings: readonly string[];
}

export class PolarCode implements Encoder {
  readonly payloadBits: number;
  readonly codedBits: number;

  constructor(readonly chain: Chain) {
    this.payloadBits = chain.payloadBits;
    this.codedBits = chain.codedBits;
  }

  encode(payload: Uint8Array): Uint8Array {
    const { block, blocks, leadingZeros, sent } = this.chain;
    const messages = new Uint8Array(blocks * block.messageBits);
    messages.set(payload, leadingZeros);
    const out = new Uint8Array(this.codedBits);
    for (let b = 0; b < blocks; b++) {
      const word = block.encode(messages.subarray(b * block.messageBits, (b + 1) * block.messageBits));
      for (let i = 0; i < sent.length; i++) out[b * sent.length + i] = word[sent[i]];
    }
    return out;
  }

  /** Each block's LLRs by codeword bit: repeats are summed, and a bit that was not sent has 0. */
  recover(llrs: Float64Array): Float64Array[] {
    const { block, blocks, sent } = this.chain;
    return Array.from({ length: blocks }, (_, b) => {
      const word = new Float64Array(block.layout.n);
      for (let i = 0; i < sent.length; i++) {
        word[sent[i]] += Math.max(-CERTAIN, Math.min(CERTAIN, llrs[b * sent.length + i]));
      }
      return word;
    });
  }

  payloadOf(messages: readonly Uint8Array[]): Uint8Array {
    const { block, blocks, leadingZeros } = this.chain;
    const joined = new Uint8Array(blocks * block.messageBits);
    for (let b = 0; b < blocks; b++) joined.set(messages[b], b * block.messageBits);
    return joined.slice(leadingZeros, leadingZeros + this.payloadBits);
  }
}
