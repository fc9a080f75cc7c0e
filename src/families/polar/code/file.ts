/** A user's frozen set: a reliability order, a list of indices or a 0/1 mask, told apart by content. */
import { InputError } from "../../../errors";
import { NumberTable } from "../../../io/table";
import { checkSize, type Line, MEBIBYTE } from "../../../io/text";
import { range } from "../../../math/integer";
import type { FrozenSetSettings } from "../design";

const MAX_FILE_BYTES = 4 * MEBIBYTE;

interface Entry {
  readonly value: number;
  readonly line: Line;
}

export interface FileContent {
  /** In rising order. */
  readonly information: number[];
  /** Least reliable first, if the file ranks the channels. */
  readonly order?: number[];
}

/** `count` is how many bits are not frozen. Bit 0 is the worst channel and bit n - 1 the best, in any code. */
export function readFrozenSet(
  text: string,
  label: string,
  settings: FrozenSetSettings,
  count: number,
): FileContent {
  checkSize(text.length, MAX_FILE_BYTES, label);
  const { n, bitReversed } = settings;
  const table = new NumberTable(text, label);
  const entries = entriesOf(table, n);
  const natural = (index: number): number =>
    bitReversed ? reverseBits(index, Math.max(n, entries.length)) : index;
  const isMask = entries.length > 2 && entries.every(({ value }) => value === 0 || value === 1);
  if (isMask && entries.length !== n) {
    throw new InputError(`${label}: a mask of ${entries.length} bits, but n is ${n}. Make them agree.`);
  }
  const indices = isMask ? range(n).filter((i) => entries[i].value) : indicesOf(table, entries, settings);
  if (isMask || indices.length < n || (count === n && indices.length === n)) {
    const marked = new Set(indices.map(natural));
    const information = marksInformation(marked, label, settings, count);
    return { information: range(n).filter((index) => marked.has(index) === information) };
  }
  const order = leastFirst(indices, label)
    .map(natural)
    .filter((index) => index < n);
  return { information: order.slice(n - count).sort((a, b) => a - b), order };
}

function reverseBits(index: number, n: number): number {
  let reversed = 0;
  for (let bit = 1; bit < n; bit *= 2) reversed = 2 * reversed + (index & bit ? 1 : 0);
  return reversed;
}

function entriesOf(table: NumberTable, n: number): Entry[] {
  let { lines } = table;
  if (lines.length === 0) {
    throw new InputError(
      `${table.label}: holds no numbers. Give a reliability order, indices or a 0/1 mask.`,
    );
  }
  const cellsOf = (line: Line): string[] => table.cells(line);
  const entry = (cell: string, line: Line): Entry => ({ value: table.integer(cell, line), line });

  // AFF3CT's files start with three lines: the length, the channel's name and its noise.
  if (lines.length > 3 && cellsOf(lines[0]).length === 1 && /^(awgn|bec|bsc)$/i.test(cellsOf(lines[1])[0])) {
    const [head] = lines;
    const [length] = table.integers(head);
    lines = lines.slice(3);
    const found = lines.flatMap(cellsOf).length;
    if (found !== length)
      throw table.error(head, `the length is ${length}, but ${found} indices follow. Is the file whole?`);
  }
  // A mask may be written with no separators.
  const cells = lines.flatMap(cellsOf);
  if (cells.every((cell) => /^[01]+$/.test(cell)) && (cells.join("").length === n || cells[0].length > 5)) {
    return lines.flatMap((line) => [...cellsOf(line).join("")].map((digit) => entry(digit, line)));
  }
  const rows = lines.map((line) => cellsOf(line).map((cell) => entry(cell, line)));
  // Two columns, of which one only numbers the rows.
  const counts = (column: number): boolean =>
    rows.length > 2 &&
    rows.every((row, i) => row.length === 2 && row[column].value === Math.min(1, rows[0][column].value) + i);
  if (counts(0)) return rows.map((row) => row[1]);
  return counts(1) ? rows.map((row) => row[0]) : rows.flat();
}

/** Counted from 0, each once. An order may be that of a longer code. */
function indicesOf(
  table: NumberTable,
  entries: readonly Entry[],
  { n, firstIndex }: FrozenSetSettings,
): number[] {
  const size = Math.max(n, entries.length);
  const values = new Set(entries.map(({ value }) => value));
  // Without 0 or the length itself, these could be frozen bits from 1 or information bits from 0.
  if (firstIndex === undefined && !values.has(0) && !values.has(size) && !values.has(size - 1)) {
    throw new InputError(
      `${table.label}: its indices could count from 0 or from 1. Say which with firstIndex.`,
    );
  }
  const first = firstIndex ?? (values.has(size) && !values.has(0) ? 1 : 0);
  const seen = new Set<number>();
  for (const { value, line } of entries) {
    if (value < first || value >= size + first) {
      throw table.error(line, `index ${value} is outside ${first} to ${size + first - 1}. Correct it, or n.`);
    }
    if (seen.has(value)) throw table.error(line, `index ${value} is there twice. Give each once.`);
    seen.add(value);
  }
  return entries.map(({ value }) => value - first);
}

function leastFirst(order: number[], label: string): number[] {
  if (!Number.isInteger(Math.log2(order.length))) {
    throw new InputError(
      `${label}: an order of ${order.length} indices, which is no power of two. Is the file whole?`,
    );
  }
  if (order.length > 8 && order.every((index, i) => index === i)) {
    throw new InputError(`${label}: only counts from the first index to the last. Is a column missing?`);
  }
  return order.indexOf(0) < order.indexOf(order.length - 1) ? order : order.toReversed();
}

function marksInformation(
  marked: Set<number>,
  label: string,
  settings: FrozenSetSettings,
  count: number,
): boolean {
  const { n, fileMarks } = settings;
  const fits = { information: marked.size === count, frozen: marked.size === n - count };
  if (fileMarks ? !fits[fileMarks] : !fits.information && !fits.frozen) {
    const wanted = `k and the CRC make ${count} information bits and ${n - count} frozen ones`;
    throw new InputError(
      `${label}: marks ${marked.size} ${fileMarks ?? "of the"} bits, but ${wanted}. Correct k or the file.`,
    );
  }
  if (fileMarks) return fileMarks === "information";
  const [worst, best] = [marked.has(0), marked.has(n - 1)];
  if (fits.information && (count === n || (best && !worst))) return true;
  if (fits.frozen && (count === n || (worst && !best))) return false;
  throw new InputError(
    `${label}: read either way, it uses the worst bit or freezes the best. Check k, or set fileMarks to information or frozen.`,
  );
}
