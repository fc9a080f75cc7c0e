/** The channel's part of a native kernel: the `awgn` values of templates/native/awgn.h. */
import type { Format } from "../fixed/format";
import { cppName } from "../hardware/render";
import { largest, range } from "../math/integer";
import { AwgnChannel, type ChannelSettings } from "./awgn";

export interface KernelChannel {
  readonly settings: ChannelSettings & { readonly scale: number };
  readonly rate: number;
  readonly input: Format;
  /** How many values the decoder takes, and which of them each transmitted bit carries. */
  readonly columns: number;
  readonly sent: ArrayLike<number>;
}

export function awgnContext({ settings, rate, input, columns, sent }: KernelChannel): object {
  const channel = new AwgnChannel(settings, rate);
  const { bitsPerSymbol, dimensions, levels } = channel.modulation;
  const columnOf = Array.from(sent);
  const copies = range(columns).map((): number[] => []);
  for (const [index, column] of columnOf.entries()) copies[column].push(index);
  const firstCopy = [0];
  for (const list of copies) firstCopy.push(firstCopy[firstCopy.length - 1] + list.length);
  return {
    columns,
    sent: sent.length,
    dimensions,
    levelBits: bitsPerSymbol / dimensions,
    samples: Math.ceil(sent.length / bitsPerSymbol) * dimensions,
    mostRepeats: largest(copies.map((list) => list.length)),
    maxLog: settings.demapper === "max-log",
    levels: levels.join(", "),
    assumedSigma: settings.assumedSnr === undefined ? 0 : channel.level(settings.assumedSnr).sigma,
    scale: settings.scale,
    codesPerUnit: 2 ** input.frac,
    bits: input.bits,
    rounding: cppName(input.rounding),
    overflow: input.overflow,
    inOrder: sent.length === columns && columnOf.every((column, i) => column === i),
    columnOf: columnOf.join(),
    firstCopy: firstCopy.join(),
    copies: copies.flat().join(),
  };
}
