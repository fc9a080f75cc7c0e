/** The core's two ROMs. */
import { type RomStyle, renderRom } from "../../../hardware/rom";
import type { Files } from "../../../io/output";
import type { Layout } from "./layout";
import type { NodeRow } from "./tables";

export function romFiles(
  { nodes, lanes, bits }: Layout,
  places: readonly number[],
  style: RomStyle,
  context: { name: string; title: string },
): Files {
  const nodeTable = renderRom<NodeRow>(
    {
      unit: "node_table",
      about: [
        "The leaves of the pruned tree, in decoding order. All of a node's bits are frozen but the last.",
        "Its column is what a 1 adds to a path's syndrome, which gives the CRC and any parity checks.",
      ],
      columns: [
        { name: "level", bits: bits.level, meaning: "the node has 2^level bits", value: (row) => row.level },
        { name: "forks", bits: 1, meaning: "its last bit carries information", value: (row) => row.forks },
        {
          name: "next_level",
          bits: bits.level,
          meaning: "of the g that follows",
          value: (row) => row.nextLevel,
        },
        { name: "column", bits: bits.check, meaning: "of the check matrix", value: (row) => row.column },
      ],
      rows: nodes,
      style,
      comment: ({ first, level }) => (level ? `u${first} to u${first + 2 ** level - 1}` : `u${first}`),
    },
    context,
  );
  const messageTable = renderRom<number>(
    {
      unit: "message_table",
      about: ["Where each bit of the message is among the winner's bits."],
      columns: [
        {
          name: "word",
          bits: bits.word,
          meaning: "of the result memory",
          value: (place) => Math.floor(place / lanes),
        },
        { name: "lane", bits: bits.lane, meaning: "within that word", value: (place) => place % lanes },
      ],
      rows: places,
      style,
    },
    context,
  );
  return { ...nodeTable, ...messageTable };
}
