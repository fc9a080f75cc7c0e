/**
 * Encoding as steps on words of z bits: each word that is written is a sum of rotated words. The method is
 * the bit-level encoder's, applied to whole circulants.
 */
import { KeyError } from "../../../errors";
import { mod, range } from "../../../math/integer";
import type { LdpcCode } from "../code/code";
import { SystematicEncoder } from "../code/encoder";
import { type Block, expand, type QuasiCyclic } from "../code/quasi-cyclic";

export interface Step {
  readonly target: number;
  /** Each is a word rotated as a block of the matrix would rotate it. None means zero. */
  readonly terms: readonly Block[];
}

export interface EncoderPlan {
  /** The payload's words, then the parity's, then temporaries. */
  readonly words: number;
  readonly steps: readonly Step[];
}

const MAX_TERMS = 200_000;

export function encoderPlan(code: LdpcCode): EncoderPlan {
  const { structure } = code.source;
  const known = (code.payloadBits + code.fillers.length) / structure.z;
  if (!Number.isInteger(known) || code.payload.some((bit, i) => bit !== i)) {
    throw new KeyError(
      "hardware.block",
      "an encoder core needs the payload to fill the first block columns. Reorder the columns",
    );
  }
  const plan = code.rank === code.source.matrix.m ? substitution(structure, known) : byGenerator(code, known);
  if (plan.steps.flatMap(({ terms }) => terms).length > MAX_TERMS) {
    throw new KeyError(
      "hardware.block",
      `encoding would take over ${MAX_TERMS} clocks. Use a matrix with a sparser parity part`,
    );
  }
  return plan;
}

/** Peels block rows, sets a word free where none peels, and corrects the free words from the rows left over. */
function substitution({ z, columns, rows }: QuasiCyclic, known: number): EncoderPlan {
  const unknown = new Set(range(columns).slice(known));
  const leftover = new Set(rows);
  const peeled: Step[] = [];
  const free: number[] = [];
  const open = (row: readonly Block[]): Block[] => row.filter(({ column }) => unknown.has(column));
  while (unknown.size > 0) {
    const row = [...leftover].find((each) => open(each).length === 1 && !open(each)[0].absent);
    if (row) {
      const [pivot] = open(row);
      const terms = row
        .filter((block) => block !== pivot)
        .map((block) => ({ ...block, shift: mod(block.shift - pivot.shift, z) }));
      peeled.push({ target: pivot.column, terms });
      leftover.delete(row);
      unknown.delete(pivot.column);
      continue;
    }
    const [nearest] = [...leftover]
      .filter((each) => open(each).length > 0)
      .sort((a, b) => open(a).length - open(b).length);
    const weight = ({ column, absent }: Block): number =>
      absent ? Infinity : rows.flat().filter((b) => b.column === column).length;
    const { column } = open(nearest).reduce((a, b) => (weight(b) > weight(a) ? b : a));
    free.push(column);
    unknown.delete(column);
  }
  if (free.length === 0) return { words: columns, steps: peeled };

  const syndromes = [...leftover].map((terms, i) => ({ target: columns + i, terms }));
  // The first pass takes the free words as zero, and leaves out what the leftover rows do not need.
  const first = needed(peeled, syndromes).map(({ target, terms }) => ({
    target,
    terms: terms.filter(({ column }) => !free.includes(column)),
  }));
  const zeroFree = syndromes.map(({ target, terms }) => ({
    target,
    terms: terms.filter(({ column }) => !free.includes(column)),
  }));
  const accumulates = rows.some((row) => row.some(({ absent }) => absent));
  const corrections = accumulates
    ? prefixSum(free[0], columns, z)
    : solveFree({ z, columns, rows }, [...leftover], free, known);
  return { words: columns + syndromes.length, steps: [...first, ...zeroFree, ...corrections, ...peeled] };
}

function needed(steps: readonly Step[], by: readonly Step[]): Step[] {
  const wanted = new Set(by.flatMap(({ terms }) => terms.map(({ column }) => column)));
  const kept: Step[] = [];
  for (const step of steps.toReversed()) {
    if (!wanted.has(step.target)) continue;
    kept.unshift(step);
    for (const { column } of step.terms) wanted.add(column);
  }
  return kept;
}

/** DVB-S2's accumulator runs across the lanes, so its free word is the running XOR of the syndrome. */
function prefixSum(target: number, syndrome: number, z: number): Step[] {
  const steps: Step[] = [{ target, terms: [{ column: syndrome, shift: 0 }] }];
  for (let span = 1; span < z; span *= 2) {
    steps.push({
      target,
      terms: [
        { column: target, shift: 0 },
        { column: target, shift: z - span, absent: span },
      ],
    });
  }
  return steps;
}

/** The free words as circulants of the syndromes, found by encoding one syndrome bit of each leftover row. */
function solveFree(
  { z, columns, rows }: QuasiCyclic,
  leftover: readonly (readonly Block[])[],
  free: readonly number[],
  known: number,
): Step[] {
  const inputs = leftover.length;
  const moved = (column: number): number => column - known + inputs;
  const system = rows.map((row) => [
    ...(leftover.includes(row) ? [{ column: leftover.indexOf(row), shift: 0 }] : []),
    ...row
      .filter(({ column }) => column >= known)
      .map((block) => ({ ...block, column: moved(block.column) })),
  ]);
  const encoder = new SystematicEncoder(expand({ z, columns: moved(columns), rows: system }));
  const responses = range(inputs).map((i) => encoder.encode(unit(i * z)));
  return free.map((target) => ({
    target,
    terms: responses.flatMap((word, i) => circulant(word, moved(target), columns + i, z)),
  }));
}

/** For a matrix with redundant rows: each parity word straight from the generator, if that is made of circulants. */
function byGenerator(code: LdpcCode, known: number): EncoderPlan {
  const { structure, matrix } = code.source;
  const { z, columns } = structure;
  const responses = range(known).map((i) => code.codeword(unit(i * z)));
  for (const [i, word] of responses.entries()) {
    // A code that is closed under rotation still needs an encoder that commutes with it, in every lane.
    for (let lane = 1; lane < z; lane++) {
      const rotated = code.codeword(unit(i * z + lane));
      if (range(matrix.n).every((bit) => rotated[bit] === word[bit - (bit % z) + mod(bit - lane, z)]))
        continue;
      throw new KeyError(
        "hardware.block",
        "this code's generator is not made of circulants. Drop its redundant rows, or set code.z to 1",
      );
    }
  }
  const parity = range(columns).slice(known);
  return {
    words: columns,
    steps: parity.map((target) => ({
      target,
      terms: responses.flatMap((word, i) => circulant(word, target, i, z)),
    })),
  };
}

function unit(bit: number): Uint8Array {
  return new Uint8Array(bit + 1).fill(1, bit);
}

/** The terms that turn lane 0 of the word `column` into word `at` of the response. */
function circulant(response: Uint8Array, at: number, column: number, z: number): Block[] {
  return range(z)
    .filter((lane) => response[at * z + lane])
    .map((lane) => ({ column, shift: mod(-lane, z) }));
}
