/** The code as the core's tables hold it: frozen set, CRC, parity checks and interleaving alike. */
import { crcColumns } from "../../../math/crc";
import { type BlockCode, Role } from "../code/block";
import { nodesOf } from "../nodes";

export interface NodeRow {
  readonly first: number;
  readonly level: number;
  readonly forks: boolean;
  /** The level of the g that follows. After the last node it is the root's. */
  readonly nextLevel: number;
  /** What a 1 adds to a path's syndrome; for a parity-check bit, the syndrome bit that is its value. */
  readonly column: number;
}

/** Every check is linear in u, so one syndrome a path serves them all, in whatever order the bits come. */
export function nodeRows(block: BlockCode, maxNode: number): { nodes: NodeRow[]; zeroSyndrome: number } {
  const { n, crc, places, parities, systematic } = block.layout;
  const { start, columns: byMessageBit } = crcColumns(crc, block.messageBits);
  const columns = new Uint32Array(n);
  for (const [i, place] of places.entries()) columns[place] = byMessageBit[i];
  // A systematic code's CRC covers codeword bits, so a bit of u gets the columns of all that it flips.
  for (let half = 1; systematic && half < n; half *= 2) {
    for (let i = 0; i < n; i++) if (i & half) columns[i] ^= columns[i - half];
  }
  for (const [i, parity] of parities.entries()) {
    for (const index of [parity, ...block.termsOf(parity)]) columns[index] |= 1 << (crc.bits + i);
  }
  const nodes = nodesOf(block.roles, maxNode).map(({ first, level, role }): NodeRow => {
    const end = first + 2 ** level;
    const column = role === Role.frozen ? 0 : columns[end - 1];
    return { first, level, forks: role === Role.information, nextLevel: Math.log2(end & -end), column };
  });
  return { nodes, zeroSyndrome: start };
}
