/**
 * Plans one iteration clock by clock. The core has no interlocks: it follows this plan, in which every
 * read comes late enough to see the write that the model says it sees.
 *
 * A block is read once for its check. It is read a second time, a refresh, if the value to be updated is
 * not the one that the check saw: under flooding, or when a layer holds the same word again.
 */
import { largest, mod, range } from "../../../math/integer";
import type { Block } from "../code/quasi-cyclic";
import type { Graph } from "../graph";

/** Least distances in clocks, fixed by the pipelines of lane.v and engine.v. */
const Delay = {
  /** From a layer's last check read to its first write: the minima must be final. */
  minima: 5,
  /** From a block's read to its write, through the buffer. */
  buffer: 3,
  /** From a write to a read of the same word. */
  memory: 4,
  /** From a layer's last write to its first read in the next iteration: its messages must be stored. */
  messages: 3,
  /** What the syndrome check takes beyond one clock a block. It must end within an iteration. */
  syndrome: 6,
} as const;

/** One block of the graph, and its place in the plan. */
export interface Visit extends Block {
  readonly layer: number;
  /** Within its layer, and among all blocks. */
  readonly index: number;
  readonly id: number;
  /** How many earlier blocks of its layer have the same word, and whether a later one has. */
  readonly repeat: number;
  readonly repeated: boolean;
  /** Layers until its word is read again. */
  slack: number;
  readAt: number;
  writeAt: number;
  /** Where its extrinsic values wait between the two. */
  slot: number;
}

export interface Read {
  readonly visit: Visit;
  readonly check: boolean;
  /** The first and last check read of a layer. */
  first: boolean;
  last: boolean;
  /** The shift that the word was stored with. Undefined if this iteration has not yet written it. */
  readonly stored: number | undefined;
}

export interface Write {
  readonly visit: Visit;
  endsLayer: boolean;
  endsIteration: boolean;
}

export interface Timetable {
  /** Clocks in an iteration. */
  readonly period: number;
  /** By clock. The last writes fall past the period, among the next iteration's reads. */
  readonly reads: readonly (Read | undefined)[];
  readonly writes: readonly (Write | undefined)[];
  readonly visits: readonly (readonly Visit[])[];
  /** A word stays rotated as it was last written. This is its shift at the end of an iteration. */
  readonly finalShift: readonly number[];
  readonly slots: number;
}

export function timetableOf(graph: Graph, flooding: boolean): Timetable {
  const visits = visitsOf(graph);
  // The first plan only tells in which order the previous iteration's writes land.
  const { ready } = plan(visits, flooding, range(graph.words).fill(0));
  const { period, reads, writes, finalShift } = plan(visits, flooding, ready);
  return { period, reads, writes, visits, finalShift, slots: assignSlots(visits.flat(), period) };
}

function visitsOf({ layers }: Graph): Visit[][] {
  let id = 0;
  const visits = layers.map((blocks, layer) => {
    const last = new Map(blocks.map(({ column }, index) => [column, index]));
    const seen = new Map<number, number>();
    return blocks.map((block, index): Visit => {
      const repeat = seen.get(block.column) ?? 0;
      seen.set(block.column, repeat + 1);
      const repeated = last.get(block.column) !== index;
      return { ...block, layer, index, id: id++, repeat, repeated, slack: 0, readAt: 0, writeAt: 0, slot: 0 };
    });
  });
  const nextUse = new Map<number, number>();
  for (let turn = 2 * layers.length - 1; turn >= 0; turn--) {
    const layer = visits[turn % layers.length];
    for (const visit of layer) visit.slack = (nextUse.get(visit.column) ?? turn) - turn;
    for (const visit of layer) nextUse.set(visit.column, turn);
  }
  return visits;
}

interface Plan extends Pick<Timetable, "period" | "reads" | "writes" | "finalShift"> {
  /** When each word can be read, after its last write. */
  readonly ready: readonly number[];
}

/** Reads the words that are ready soonest first, and writes those that are needed soonest first. */
function plan(visits: readonly Visit[][], flooding: boolean, readyBefore: readonly number[]): Plan {
  const reads: (Read | undefined)[] = [];
  const writes: (Write | undefined)[] = [];
  // The previous iteration's times are moved below zero: they set the order here, and the period below.
  const horizon = largest(readyBefore);
  const ready = readyBefore.map((clock) => clock - horizon);
  const checkable = flooding ? [...ready] : ready;
  const stored: number[] = [];
  const firstRead: number[] = [];
  const periods: number[] = [];
  let firstMinima = 0;

  for (const layer of visits) {
    const order = layer.toSorted((a, b) => checkable[a.column] - checkable[b.column]);
    for (const [position, visit] of order.entries()) {
      const last = position === order.length - 1;
      // The last read replaces the minima, which the previous layer's writes are still using.
      visit.readAt = Math.max(reads.length, checkable[visit.column], last ? writes.length - Delay.minima : 0);
      reads[visit.readAt] = {
        visit,
        check: true,
        first: position === 0,
        last,
        stored: flooding ? undefined : stored[visit.column],
      };
      firstRead[visit.column] ??= visit.readAt;
    }
    const minimaAt = reads.length - 1 + Delay.minima;
    firstMinima ||= minimaAt;

    const urgent = layer.toSorted(
      (a, b) => a.repeat - b.repeat || Number(b.repeated) - Number(a.repeated) || a.slack - b.slack,
    );
    for (const [position, visit] of urgent.entries()) {
      let readAt = visit.readAt;
      if (flooding || visit.repeat > 0) {
        readAt = Math.max(reads.length, ready[visit.column]);
        reads[readAt] = { visit, check: false, first: false, last: false, stored: stored[visit.column] };
      }
      visit.writeAt = Math.max(writes.length, minimaAt, readAt + Delay.buffer);
      const endsLayer = position === urgent.length - 1;
      writes[visit.writeAt] = {
        visit,
        endsLayer,
        endsIteration: endsLayer && layer === visits[visits.length - 1],
      };
      ready[visit.column] = visit.writeAt + Delay.memory;
      stored[visit.column] = visit.shift;
    }
    periods.push(writes.length - 1 + Delay.messages - order[0].readAt);
  }

  const period = largest([
    ...periods,
    ...ready.map((clock, word) => clock - firstRead[word]),
    reads.length,
    writes.length - firstMinima,
    visits.flat().length + Delay.syndrome,
  ]);
  return { period, reads, writes, finalShift: stored, ready };
}

/** Gives each block the lowest buffer slot that is free from its first read to its write. */
function assignSlots(visits: readonly Visit[], period: number): number {
  const busy: Uint8Array[] = [];
  for (const visit of visits.toSorted((a, b) => a.readAt - b.readAt)) {
    const clocks = range(visit.writeAt - visit.readAt - 1).map((i) =>
      mod(visit.readAt + Delay.buffer + i, period),
    );
    visit.slot = busy.findIndex((slot) => clocks.every((clock) => slot[clock] === 0));
    if (visit.slot < 0) visit.slot = busy.push(new Uint8Array(period)) - 1;
    for (const clock of clocks) busy[visit.slot][clock] = 1;
  }
  return busy.length;
}
