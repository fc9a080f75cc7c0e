/** Dumps that a testbench prints: output words or values, one inner signal, or rows like the trace files'. */
import { InputError } from "../../errors";
import { portWidths } from "../../hardware/beats";
import type { Core, ProbeRow, VectorFrame } from "../../hardware/core";
import { lineError } from "../../io/frames";
import { dataLines, excerpt, type Line } from "../../io/text";
import { append, type Channel, hexToBinary, portFields, stretchAt, traceChannel, unpack } from "./channel";

export interface TextOptions {
  /** The inner signal that the dump holds. Default: the output. */
  readonly signal?: string;
  /** Default: hex if the words look it, and otherwise decimal. */
  readonly radix?: "hex" | "dec";
  /** The frame that the dump starts at. */
  readonly frame?: number;
  /** The width of a hex value of an inner signal. */
  readonly bits?: number;
}

interface Row {
  readonly line: Line;
  readonly tokens: string[];
}

const NUMBER = /^(-?\d+|(0x)?[\da-fxz_]+)$/i;

export function textChannels(
  text: string,
  label: string,
  core: Core,
  payloadBits: number,
  options: TextOptions,
): Channel[] {
  const all = dataLines(text).map((line) => ({ line, tokens: line.text.split(/[\s,;"]+/).filter(Boolean) }));
  if (all[0]?.tokens.slice(-2).join().toLowerCase() === "signal,values")
    return traceRows(all, label, core, options);
  const rows = all.slice(
    Math.max(
      0,
      all.findIndex(({ tokens }) => NUMBER.test(tokens[0])),
    ),
  );
  for (const { line, tokens } of rows) {
    const bad = tokens.find((token) => !NUMBER.test(token));
    if (bad)
      throw lineError(
        label,
        line,
        `${excerpt(bad)} is no hex or decimal number. Print numbers only, or start the line with #.`,
      );
  }
  const tokens = rows.flatMap((row) => row.tokens);
  if (tokens.length === 0) throw new InputError(`${label}: holds no values. Is it the right file?`);
  const looksHex = tokens.some((token) => /[a-f]|^0x/i.test(token));
  const hex = options.radix ? options.radix === "hex" : looksHex;
  const binaryOf = (token: string, asHex: boolean, line: Line): string => {
    const digits = token.replace(/^0x|_/gi, "");
    if (asHex && !token.startsWith("-")) return hexToBinary(digits);
    if (/^\d+$/.test(digits)) return BigInt(digits).toString(2);
    if (/^[xz]+$/i.test(digits)) return "x";
    throw lineError(label, line, `${excerpt(token)} is no ${asHex ? "hex" : "decimal"} word. Check --radix.`);
  };
  const plainValue = (token: string, line: Line): number =>
    !hex && /^-\d+$/.test(token) ? Number(token) : unpack(binaryOf(token, hex, line), 52, 1)[0];
  const first = options.frame ?? 0;
  const flat = (channel: Channel, valuesOf: (token: string, line: Line) => number[]): Channel => {
    const stretch = stretchAt(first, false);
    for (const { line, tokens: each } of rows)
      append(
        stretch,
        each.flatMap((token) => valuesOf(token, line)),
        line.number,
      );
    return { ...channel, stretches: [stretch] };
  };

  if (options.signal !== undefined && options.signal !== "output") {
    const bits = options.bits ?? core.probes?.find(({ signal }) => signal === options.signal)?.bits;
    if (hex && bits === undefined)
      throw new InputError(`${label}: hex values need their width, for the sign. Give --bits.`);
    return [
      flat(traceChannel(options.signal, core.traceKeys, hex ? bits : undefined), (token, line) => [
        plainValue(token, line),
      ]),
    ];
  }

  const { ports } = core;
  const { outputBits, expectedLastBit } = portWidths(ports);
  const allOfWidth = (digits: number): boolean =>
    tokens.every((token) => token.replace(/^0x|_/gi, "").length === digits);
  const wholeWords =
    options.radix !== "dec" &&
    allOfWidth(expectedLastBit / 4 + 1) &&
    (hex || tokens[0].length !== payloadBits);
  const onlyBits =
    ports.output.bits === 1 && !hex && !wholeWords && tokens.every((token) => /^[01xz]+$/i.test(token));
  const dataWords =
    options.radix !== "dec" && !onlyBits && allOfWidth(outputBits / 4) && (hex || ports.output.bits === 1);
  if (wholeWords || dataWords || (!onlyBits && ports.output.bits === 1)) {
    return portFields(ports)
      .slice(0, wholeWords ? undefined : 1)
      .map(({ channel, low, count }) =>
        flat(channel, (token, line) =>
          unpack(binaryOf(token, hex || wholeWords || dataWords, line), channel.bits ?? 1, count, low),
        ),
      );
  }

  const [{ channel }] = portFields(ports, false);
  const valuesOf = (token: string, line: Line): number[] =>
    onlyBits ? [...token].map(Number) : [plainValue(token, line)];
  const byLine = rows.map(({ line, tokens: each }) => ({
    line,
    values: each.flatMap((token) => valuesOf(token, line)),
  }));
  if (!byLine.every(({ values }) => values.length === payloadBits)) return [flat(channel, valuesOf)];
  // One payload a line, as `decode` prints it. The port may send a few more bits, which are then not compared.
  const stretches = byLine.map(({ line, values }, i) => {
    const stretch = stretchAt(first + i, true);
    append(stretch, [...values, ...new Array<number>(ports.output.count).fill(0)], line.number);
    return stretch;
  });
  const expected = (frame: VectorFrame, index: number): ProbeRow[] =>
    channel.expected(frame, index).map((row) => ({
      ...row,
      values: row.values.map((v, i) => (row.at[0] * ports.output.count + i < payloadBits ? v : NaN)),
    }));
  return [{ ...channel, stretches, expected }];
}

/** Any of the trace's rows, in any order, with or without a first column for the frame. */
function traceRows(
  [header, ...rows]: readonly Row[],
  label: string,
  core: Core,
  options: TextOptions,
): Channel[] {
  const columns = header.tokens.slice(0, -2).map((name) => name.toLowerCase());
  const hasFrame = columns[0] === "frame";
  if (columns.slice(Number(hasFrame)).join() !== core.traceKeys.join()) {
    throw lineError(
      label,
      header.line,
      `expected the columns frame (optional), ${[...core.traceKeys, "signal", "values"].join(", ")}.`,
    );
  }
  const named = Number(/frame_(\d+)\.csv$/.exec(label)?.[1] ?? 0);
  const groups = new Map<string, { channel: Channel; wanted: Map<number, Row[]> }>();
  for (const row of rows) {
    const place = row.tokens.slice(0, columns.length).map(Number);
    const [signal, ...cells] = row.tokens.slice(columns.length);
    if (cells.length === 0 || !place.every((n) => Number.isInteger(n) && n >= 0)) {
      throw lineError(
        label,
        row.line,
        `expected ${columns.join(", ")}, a signal and its values. Correct it.`,
      );
    }
    const frame = hasFrame ? place[0] : (options.frame ?? named);
    const group = groups.get(signal) ?? {
      channel: traceChannel(signal, core.traceKeys),
      wanted: new Map<number, Row[]>(),
    };
    groups.set(signal, group);
    if (!group.wanted.has(frame)) {
      group.wanted.set(frame, []);
      group.channel.stretches.push(stretchAt(frame, true));
    }
    group.wanted.get(frame)?.push(row);
    const stretch = group.channel.stretches.findLast((each) => each.frame === frame);
    if (stretch) append(stretch, cells.map(Number), row.line.number);
  }
  if (groups.size === 0) throw new InputError(`${label}: holds no rows. Is it the right file?`);
  return [...groups.values()].map(({ channel, wanted }) => ({
    ...channel,
    expected(frame: VectorFrame, index: number): ProbeRow[] {
      const known = new Map(channel.expected(frame, index).map((row) => [row.at.join(), row]));
      return (wanted.get(index) ?? []).map(({ line, tokens }) => {
        const at = tokens.slice(Number(hasFrame), columns.length).map(Number);
        const count = tokens.length - columns.length - 1;
        // RTL may run on past the model's last iteration. That shows in the status, not here.
        const row = known.get(at.join()) ?? {
          at,
          signal: channel.signal,
          values: new Array<number>(count).fill(NaN),
        };
        if (row.values.length === count) return row;
        throw lineError(
          label,
          line,
          `${count} values, but the model has ${row.values.length} there. Print the whole row.`,
        );
      });
    },
  }));
}
