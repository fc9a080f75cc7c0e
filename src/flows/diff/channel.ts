/** What a dump shows of one signal, and where that first leaves the model. */
import { portWidths } from "../../hardware/beats";
import type { Ports, ProbeRow, VectorFrame } from "../../hardware/core";
import { mod, range } from "../../math/integer";

/** Values in the order they were seen. NaN stands for X or Z. */
export interface Stretch {
  readonly frame: number;
  /** It holds one frame, and anything past that frame's values is ignored. Otherwise it runs on into the next. */
  readonly alone: boolean;
  readonly values: number[];
  /** For each value: its time in a waveform, or its line in a text. */
  readonly places: number[];
}

export interface Channel {
  readonly signal: string;
  /** What the numbers in a row's `at` are. */
  readonly keys: readonly string[];
  /** If set, values are equal when their low bits are. */
  readonly bits?: number;
  readonly traced: boolean;
  expected(frame: VectorFrame, index: number): readonly ProbeRow[];
  readonly stretches: Stretch[];
}

export interface Mismatch {
  readonly channel: Channel;
  readonly frame: number;
  readonly place: number;
  /** Undefined if the dump goes on past the last frame. */
  readonly row?: ProbeRow;
  readonly index: number;
  readonly seen: number;
}

export interface Frames {
  readonly count: number;
  /** A waveform may run through the vectors several times. */
  readonly repeats: boolean;
  at(index: number, traced: boolean): VectorFrame;
}

export interface Scan {
  readonly mismatch?: Mismatch;
  /** How many values were compared, and which frames were seen whole. */
  readonly compared: number;
  readonly whole: ReadonlySet<number>;
}

/** With a positive `late`, that many values at the start of each stretch are skipped; with a negative one, missing. */
export function scan(channel: Channel, frames: Frames, late: number = 0): Scan {
  const modulus = channel.bits === undefined ? undefined : 2 ** channel.bits;
  const whole = new Set<number>();
  let compared = 0;
  for (const { frame: first, alone, values, places } of channel.stretches) {
    let at = late;
    for (let n = first; at < values.length && (n === first || !alone); n++) {
      const frame = frames.repeats ? n % frames.count : n;
      if (frame >= frames.count)
        return {
          mismatch: { channel, frame, place: places[at], index: 0, seen: values[at] },
          compared,
          whole,
        };
      const before = at;
      for (const row of channel.expected(frames.at(frame, channel.traced), frame)) {
        for (let index = 0; index < row.values.length; index++, at++) {
          if (at < 0 || at >= values.length || Number.isNaN(row.values[index])) continue;
          compared++;
          if (modulus ? mod(values[at] - row.values[index], modulus) === 0 : values[at] === row.values[index])
            continue;
          return {
            mismatch: { channel, frame, place: places[at], row, index, seen: values[at] },
            compared,
            whole,
          };
        }
      }
      if (at <= values.length) whole.add(frame);
      if (at === before) break;
    }
  }
  return { compared, whole };
}

export function stretchAt(frame: number, alone: boolean): Stretch {
  return { frame, alone, values: [], places: [] };
}

export function append(stretch: Stretch, values: readonly number[], place: number): void {
  for (const value of values) {
    stretch.values.push(value);
    stretch.places.push(place);
  }
}

/** Cuts a word, written in binary with its top bit first, into values from its low end. */
export function unpack(binary: string, bits: number, count: number, low: number = 0): number[] {
  const padded = binary.padStart(low + bits * count, "0");
  return range(count).map((i) => {
    const digits = padded.slice(padded.length - low - bits * (i + 1), padded.length - low - bits * i);
    return /^[01]+$/.test(digits) ? Number.parseInt(digits, 2) : NaN;
  });
}

export function hexToBinary(hex: string): string {
  return hex.replace(/./g, (digit) =>
    /[\da-f]/i.test(digit) ? Number.parseInt(digit, 16).toString(2).padStart(4, "0") : "xxxx",
  );
}

export interface PortField {
  readonly channel: Channel;
  /** Its place in a word of expected.hex. */
  readonly low: number;
  readonly count: number;
}

/** The output's data, then each status field, then `tlast`. With `padded`, a short last beat is filled with zeros. */
export function portFields(ports: Ports, padded: boolean = true): PortField[] {
  const { count, bits } = ports.output;
  const { outputBits, expectedLastBit } = portWidths(ports);
  const field = (
    signal: string,
    width: number,
    low: number,
    each: number,
    valuesOf: (frame: VectorFrame, beat: number, last: boolean) => number[],
  ): PortField => {
    const expected = (frame: VectorFrame): ProbeRow[] => {
      const beats = Math.ceil(frame.output.length / count);
      return range(beats).map((beat) => ({
        at: [beat],
        signal,
        values: valuesOf(frame, beat, beat === beats - 1),
      }));
    };
    return {
      channel: { signal, keys: ["beat"], bits: width, traced: false, expected, stretches: [] },
      low,
      count: each,
    };
  };
  const data = ({ output }: VectorFrame, beat: number): number[] =>
    range(padded ? count : Math.min(count, output.length - beat * count)).map(
      (i) => output[beat * count + i] ?? 0,
    );
  let low = outputBits;
  const status = ports.status.map(({ name, bits: width }) => {
    low += width;
    return field(name, width, low - width, 1, (frame) => [frame.status[name]]);
  });
  return [
    field("output", bits, 0, count, data),
    ...status,
    field("tlast", 1, expectedLastBit, 1, (_, __, last) => [Number(last)]),
  ];
}

/** A traced signal, in the order of the trace files. */
export function traceChannel(signal: string, keys: readonly string[], bits?: number): Channel {
  return {
    signal,
    keys,
    bits,
    traced: true,
    expected: ({ trace = [] }) => trace.filter((row) => row.signal === signal),
    stretches: [],
  };
}
