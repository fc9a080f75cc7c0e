/** The encoder core: one block's message in, and its codeword out, as the decoder core takes it. */
import { portWidths } from "../../../hardware/beats";
import type { Core, Ports } from "../../../hardware/core";
import { encoderVectors } from "../../../hardware/encoder-vectors";
import { render, renderModules, wrapList } from "../../../hardware/render";
import { type RomColumn, renderRom } from "../../../hardware/rom";
import type { Files } from "../../../io/output";
import { crcColumns } from "../../../math/crc";
import { bitsFor, range } from "../../../math/integer";
import { type BlockCode, Role } from "../code/block";
import type { Polar } from "../decoders";

const INPUT_BITS = 8;
/** Idle clocks after a sweep, while the pipeline of encoder.v empties. */
const SWEEP_GAP = 3;
/** The widest column of a table. */
const MASK_PART = 32;

interface Placement {
  readonly place: number;
  /** The check bits that a 1 here flips. Bit 0 is the first that is not placed before this row. */
  readonly column: number;
}

/** The message bits, then the CRC from its lowest bit, then the parity checks, which may cover the CRC. */
function placementsOf(block: BlockCode): { rows: Placement[]; zeroChecks: number } {
  const { crc, places, parities } = block.layout;
  const { messageBits } = block;
  const { start, columns } = crcColumns(crc, messageBits);
  const terms = parities.map((parity) => new Set(block.termsOf(parity)));
  const order = [...places.slice(0, messageBits), ...places.slice(messageBits).reverse(), ...parities];
  const rows = order.map((place, i) => {
    const ofCrc = i < messageBits ? columns[i] : 0;
    const all = terms.reduce((sum, set, p) => sum + Number(set.has(place)) * 2 ** (crc.bits + p), ofCrc);
    return { place, column: all >>> Math.max(0, i - messageBits) };
  });
  return { rows, zeroChecks: start };
}

/**
 * How often to clear the frozen bits and transform. A systematic code needs a power of that map which leaves
 * the other bits as they were. The second does if no frozen index lies, by its ones, between two that are not
 * (Sarkis et al., "Flexible and Low-Complexity Encoding and Decoding of Systematic Polar Codes"). For any other
 * set, the map is I + T with T^(levels + 1) = 0, so a power of two above the levels does.
 */
function passesOf({ layout: { n, systematic }, roles }: BlockCode): number {
  if (!systematic) return 1;
  const [above, below] = [roles.slice(), roles.slice()];
  for (let bit = 1; bit < n; bit *= 2) {
    for (let i = bit; i < n; i = (i + 1) | bit) {
      above[i] |= above[i - bit];
      below[i - bit] |= below[i];
    }
  }
  const contiguous = roles.every((role, i) => role !== Role.frozen || !above[i] || !below[i]);
  return contiguous ? 2 : 2 ** bitsFor(Math.log2(n));
}

export function encoderCore({ code: { chain }, settings }: Polar, lanes: number): Core {
  const { block, sent, blocks, payloadBits, codedBits, leadingZeros } = chain;
  const { messageBits, roles } = block;
  const { n } = block.layout;
  const { rows, zeroChecks } = placementsOf(block);
  const words = n / lanes;
  const passes = passesOf(block);
  const top = `${settings.name}_encoder`;
  const ports: Ports = {
    input: { count: INPUT_BITS, bits: 1, meaning: `${INPUT_BITS} x message bit.` },
    output: { count: lanes, bits: 1, meaning: `${lanes} x codeword bit.` },
    status: [],
  };
  const stages = Math.log2(words);
  const bits = {
    word: stages,
    lane: bitsFor(lanes - 1),
    row: bitsFor(rows.length - 1),
    index: bitsFor(Math.max(INPUT_BITS - 1, rows.length)),
    check: Math.max(1, rows.length - messageBits),
    stage: bitsFor(stages - 1),
    pass: bitsFor(passes),
  };
  const part = Math.min(lanes, MASK_PART);
  const maskParts = range(lanes / part).map((i) => ({
    name: `used${i}`,
    low: i * part,
    high: (i + 1) * part - 1,
  }));
  const inputBeats = Math.ceil(messageBits / INPUT_BITS);
  const rateMatched = !("n" in settings.code);
  const context = {
    ...portWidths(ports),
    name: settings.name,
    title: `${chain.title} (${codedBits},${payloadBits}) encoder`,
    top,
    ports,
    bits,
    n,
    lanes,
    words,
    passes,
    maskParts,
    messageBits,
    inputBeats,
    rowCount: rows.length,
    lastRow: rows.length - 1,
    lastStage: stages - 1,
    zeroChecks: zeroChecks.toString(16),
    outputPadding: portWidths(ports).outputBits - lanes,
    rateMatched,
    payloadBits,
    leadingZeros,
    segmented: blocks > 1,
    padded: messageBits > payloadBits,
  };
  const placeColumns: RomColumn<Placement>[] = [
    {
      name: "word",
      bits: bits.word,
      meaning: "where the bit goes",
      value: (row) => Math.floor(row.place / lanes),
    },
    { name: "lane", bits: bits.lane, meaning: "within that word", value: (row) => row.place % lanes },
    {
      name: "column",
      bits: bits.check,
      meaning: "the check bits that a 1 flips",
      value: (row) => row.column,
    },
  ];
  const maskColumns = maskParts.map(
    ({ name, low, high }): RomColumn<number> => ({
      name,
      bits: part,
      meaning: `lanes ${high} to ${low}`,
      value: (word) =>
        range(part).reduce(
          (mask, i) => mask + Number(roles[word * lanes + low + i] !== Role.frozen) * 2 ** i,
          0,
        ),
    }),
  );
  const encode = (input: ArrayLike<number>): Uint8Array =>
    block.encode(Uint8Array.from(range(messageBits), (i) => input[i]));
  const clocksPerFrame = rows.length + 2 + passes * stages * (words + SWEEP_GAP) + words;
  return {
    ...encoderVectors(messageBits, encode, settings.vectors.frames),
    top,
    ports,
    facts: { lanes, inputBeats, outputBeats: words, passes, clocksPerFrame, memoryBits: n },
    memoryBits: n,
    maxQuietClocks: clocksPerFrame,
    files(): Files {
      const style = settings.hardware.rom;
      const table = <Row>(unit: string, about: string, columns: RomColumn<Row>[], list: Row[]): Files =>
        renderRom({ unit, about: [about], columns, rows: list, style }, context);
      return {
        ...renderModules(["polar/encoder.v", "common/ram.v"], context),
        ...table("place_table", "Each message bit, and then each check bit.", placeColumns, rows),
        ...table(
          "mask_table",
          "For each word, a 1 in every lane that is not frozen.",
          maskColumns,
          range(words),
        ),
        [`hls/${top}_hls.cpp`]: render("polar/encoder.cpp", {
          ...context,
          rowList: wrapList(rows.map(({ place, column }) => `{${place}, 0x${column.toString(16)}}`)),
          usedList: wrapList(Array.from(roles, (role) => Number(role !== Role.frozen))),
        }),
        ...(rateMatched ? { "sent_order.txt": `${sent.join("\n")}\n` } : {}),
      };
    },
    notes: () => render("polar/encoder_notes.md", context),
  };
}
