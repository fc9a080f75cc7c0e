/** Light differences between two codewords that both pass the CRC, for frames on which two paths pass. */
import { range, sum } from "../../math/integer";
import type { BlockCode } from "./code/block";
import { onesIn, transform } from "./code/transform";
import { nodeRows } from "./hardware/tables";

const MOST_ROWS = 160;

/** Half are sums of up to three light rows of G, if the CRC is short enough to have such. The rest flip one message bit. */
export function neighbourDifferences(block: BlockCode, count: number): Uint8Array[] {
  const rows = nodeRows(block, 1)
    .nodes.filter(({ forks }) => forks)
    .sort((a, b) => onesIn(a.first) - onesIn(b.first))
    .slice(0, MOST_ROWS);
  const lightest = new Map(rows.map(({ column }, i) => [column, i] as const).toReversed());
  const sets: number[][] = [];
  for (const [i, { column }] of rows.entries()) {
    if (column === 0) sets.push([i]);
    for (const j of range(i)) {
      const rest = (column ^ rows[j].column) >>> 0;
      const third = lightest.get(rest) ?? j;
      if (rest === 0) sets.push([i, j]);
      else if (third < j) sets.push([i, j, third]);
    }
  }
  const light = sets.slice(0, count / 2).map((set) => {
    const u = new Uint8Array(block.layout.n);
    for (const i of set) u[rows[i].first] = 1;
    return transform(u);
  });

  const { messageBits } = block;
  const zero = block.encode(new Uint8Array(messageBits));
  const flips = range(count - light.length).map((i) => {
    const message = new Uint8Array(messageBits);
    message[(i * 7) % messageBits] = 1;
    return block.encode(message).map((bit, at) => bit ^ zero[at]);
  });
  return [...light, ...flips].sort((a, b) => sum(a) - sum(b));
}
