/** The usual reasons why RTL leaves a model. Each is tried, and named only if it explains the whole dump. */
import { InputError } from "../../errors";
import type { Change } from "../../families/family";
import { OVERFLOWS } from "../../fixed/format";
import { ROUNDINGS } from "../../fixed/rounding";
import type { Core, ProbeRow, VectorFrame } from "../../hardware/core";
import { mod, range } from "../../math/integer";
import { type Design, systemOf } from "../design";
import { tryVariant } from "../variant";
import { type Channel, type Frames, type Mismatch, scan } from "./channel";

export type Inputs = readonly ArrayLike<number>[];

/** Keeps the last answer, since a frame's channels are scanned one after another. */
export function framesOf(core: Core, inputs: Inputs, repeats: boolean, quirk?: string): Frames {
  let last: { key: string; frame: VectorFrame } | undefined;
  const at = (index: number, traces: boolean): VectorFrame => {
    const key = `${index} ${traces}`;
    if (last?.key !== key) last = { key, frame: core.respond(inputs[index], { traces, quirk }) };
    return last.frame;
  };
  return { count: inputs.length, repeats, at };
}

type Rows = readonly ProbeRow[];

function reversedIn(values: readonly number[], group: number): number[] {
  return values.map(
    (_, i) => values[i - (i % group) + Math.min(group, values.length - i + (i % group)) - 1 - (i % group)],
  );
}

function rearrangements({ bits, signal }: Channel): Record<string, (rows: Rows) => Rows> {
  const each =
    (change: (values: readonly number[]) => number[]) =>
    (rows: Rows): Rows =>
      rows.map((row) => ({ ...row, values: change(row.values) }));
  const mirrored = (value: number): number =>
    Number.parseInt(
      [
        ...mod(value, 2 ** (bits ?? 1))
          .toString(2)
          .padStart(bits ?? 1, "0"),
      ]
        .reverse()
        .join(""),
      2,
    );
  return {
    [`an inverted sign: every value of ${signal} is the opposite of the model's`]: each((values) =>
      values.map((v) => (bits === 1 ? 1 - v : 0 - v)),
    ),
    "bit order: the values of each word are in reverse order": each((values) => values.toReversed()),
    "bit order: each frame is in reverse order": (rows) =>
      each((values) => values.toReversed())(rows.toReversed()),
    ...(bits === 1
      ? { "bit order: the bits of each byte are in reverse order": each((values) => reversedIn(values, 8)) }
      : {
          "bit order: the bits of each value are in reverse order": each((values) =>
            values.map((v) => (Number.isNaN(v) ? v : mirrored(v))),
          ),
        }),
  };
}

function slipsOf(design: Design): [cause: string, change: Change][] {
  const { formats, tuning } = systemOf(design);
  const overflowName = {
    symmetric: "symmetric saturation",
    saturate: "asymmetric saturation",
    wrap: "wrap-around",
  };
  const byFormat = Object.entries(formats).flatMap(([signal, { rounding, overflow }]): [string, Change][] => [
    ...ROUNDINGS.filter((mode) => mode !== rounding).map((mode): [string, Change] => [
      `a rounding mode: ${signal} rounds by ${mode}, not ${rounding}`,
      { [`formats.${signal}.rounding`]: mode },
    ]),
    ...OVERFLOWS.filter((mode) => mode !== overflow).map((mode): [string, Change] => [
      `${overflowName[mode]} of ${signal}, in place of ${overflowName[overflow]}`,
      { [`formats.${signal}.overflow`]: mode },
    ]),
  ]);
  return [...byFormat, ...Object.entries(tuning.slips ?? {})];
}

/** A shift or a rearrangement of a few values can match by luck. */
const LEAST_EVIDENCE = 16;

export function causesOf(
  design: Design,
  inputs: Inputs,
  repeats: boolean,
  channels: readonly Channel[],
  first: Mismatch,
): string[] {
  const core = systemOf(design).core();
  const { channel, row } = first;
  const frames = framesOf(core, inputs, repeats);
  const fits = (changed: Channel, late: number = 0): boolean => {
    const { mismatch, compared } = scan(changed, frames, late);
    return !mismatch && compared >= LEAST_EVIDENCE;
  };
  const rearranged = Object.entries(rearrangements(channel)).find(([, change]) =>
    fits({ ...channel, expected: (frame: VectorFrame, i: number) => change(channel.expected(frame, i)) }),
  );
  if (rearranged) return [rearranged[0]];

  // A delayed signal also runs past the last frame, which is then no fault of its own.
  const word = Math.max(
    1,
    channel.stretches
      .flatMap(({ places }) => places.slice(0, 65_536))
      .filter((place, _, all) => place === all[0]).length,
  );
  const shifts = [...range(4).map((i) => (i + 1) * word), ...range(8).map((i) => i + 1)].flatMap((shift) => [
    shift,
    -shift,
  ]);
  const late = row && shifts.find((shift) => fits(channel, shift));
  if (late) {
    const amount =
      late % word === 0 && word > 1 ? `${Math.abs(late) / word} word(s)` : `${Math.abs(late)} value(s)`;
    return [`an offset in time: ${channel.signal} is ${amount} ${late > 0 ? "late" : "early"}`];
  }

  // The channel that differs goes first, since it refutes most guesses.
  const explains = (guess: Frames): boolean =>
    [channel, ...channels].every((each) => !scan(each, guess).mismatch);
  const top = 2 ** ((systemOf(design).formats.input?.bits ?? 53) - 1) - 1;
  const inputGuesses: Record<string, (input: ArrayLike<number>) => number[]> = {
    "an inverted sign: the input is read with positive meaning bit 1": (input) =>
      Array.from(input, (code) => Math.min(top, 0 - code)),
    "bit order: the values of each input beat are taken in reverse order": (input) =>
      reversedIn(Array.from(input), core.ports.input.count),
  };
  return [
    ...Object.entries(inputGuesses).filter(([, change]) =>
      explains(framesOf(core, inputs.map(change), repeats)),
    ),
    ...Object.entries(core.quirks ?? {})
      .filter(([quirk]) => explains(framesOf(core, inputs, repeats, quirk)))
      .map(([, cause]) => [cause]),
    ...slipsOf(design).filter(([, change]) => {
      const variant = tryVariant(design, change);
      return (
        !(variant instanceof InputError) && explains(framesOf(systemOf(variant).core(), inputs, repeats))
      );
    }),
  ].map(([cause]) => cause);
}
