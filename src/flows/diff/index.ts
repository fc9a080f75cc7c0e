/** The first place where a user's simulation leaves the model. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { suggest } from "../../design/document";
import { InputError } from "../../errors";
import { portWidths } from "../../hardware/beats";
import type { Core } from "../../hardware/core";
import { lineError } from "../../io/frames";
import { dataLines, MEBIBYTE, readText } from "../../io/text";
import { mod, sum } from "../../math/integer";
import { type Design, systemOf } from "../design";
import { MANIFEST, readManifest } from "../manifest";
import { checkChoice, checkCount } from "../options";
import { requireFolder } from "../sources";
import { vectorSet } from "../vector-set";
import { causesOf, framesOf, type Inputs } from "./causes";
import { type Channel, hexToBinary, type Mismatch, scan, unpack } from "./channel";
import { type TextOptions, textChannels } from "./text-dump";
import { waveChannels } from "./wave-dump";

export interface DiffOptions extends TextOptions {
  /** The vectors that were simulated. Default: the design's own. */
  readonly vectors?: string;
  /** For a VCD of the user's own RTL: a file that names its signals. */
  readonly map?: string;
}

export interface Difference {
  readonly frame: number;
  /** What the frame is for, if the vectors say. */
  readonly kind: string | null;
  /** Such as { iteration: 2, layer: 5 }, or { beat: 3 }. */
  readonly at: Record<string, number>;
  readonly signal: string;
  /** Among the signal's values there. */
  readonly index: number;
  /** Null if the dump goes on past the last frame. */
  readonly expected: number | null;
  /** Null for X or Z. */
  readonly seen: number | null;
  /** A line of a text dump, or a time in a waveform. */
  readonly where: string;
}

export interface DiffResult {
  /** No difference, in a dump that holds every frame it should. */
  readonly passed: boolean;
  readonly difference: Difference | null;
  /** The usual causes that would each explain all of the dump. */
  readonly causes: readonly string[];
  /** Values that were compared, and frames seen whole. */
  readonly compared: number;
  readonly frames: number;
  readonly totalFrames: number;
}

const MAX_DUMP_BYTES = 256 * MEBIBYTE;

function storedInputs(folder: string, core: Core): { inputs: Inputs; kinds: string[] } {
  requireFolder(folder, 'Make one with "bittrue vectors".');
  const path = join(folder, "stimulus.hex");
  const { inputBits } = portWidths(core.ports);
  const { bits, count } = core.ports.input;
  const inputs: number[][] = [[]];
  for (const line of dataLines(readText(path, MAX_DUMP_BYTES))) {
    const word = line.text.trim();
    if (!/^[01][\da-f]*$/i.test(word) || word.length !== inputBits / 4 + 1) {
      throw lineError(path, line, "no input word of this design. Give the vectors that were made from it.");
    }
    const codes = unpack(hexToBinary(word), bits, count);
    inputs[inputs.length - 1].push(
      ...codes.map((code) => (bits > 1 && code >= 2 ** (bits - 1) ? code - 2 ** bits : code)),
    );
    if (word[0] === "1") inputs.push([]);
  }
  if (inputs.length === 1) throw new InputError(`${path}: holds no whole frame. Make the vectors again.`);
  const kinds = existsSync(join(folder, MANIFEST)) ? readManifest(folder).frames.map(({ kind }) => kind) : [];
  return { inputs: inputs.slice(0, -1), kinds };
}

function freshInputs(design: Design, core: Core): { inputs: Inputs; kinds: string[] } {
  const frames = [...vectorSet(design, core, design.settings.seed, {}).frames];
  return { inputs: frames.map(({ input }) => input), kinds: frames.map(({ kind }) => kind) };
}

function checkSignals(channels: readonly Channel[], core: Core, inputs: Inputs): void {
  const traced = channels.filter((channel) => channel.traced);
  if (traced.length === 0) return;
  const known = new Set(core.respond(inputs[0], { traces: true }).trace?.map(({ signal }) => signal));
  const names = ["output", ...core.ports.status.map(({ name }) => name), ...known];
  const unknown = traced.find(({ signal }) => !known.has(signal));
  if (unknown)
    throw new InputError(`signal: the model has no "${unknown.signal}". ${suggest(unknown.signal, names)}`);
}

export function diff(design: Design, dump: string, options: DiffOptions = {}): DiffResult {
  if (options.radix !== undefined) checkChoice("radix", options.radix, ["hex", "dec"]);
  checkCount("bits", options.bits, 1, 52);
  const system = systemOf(design);
  const core = system.core();
  const { inputs, kinds } =
    options.vectors === undefined ? freshInputs(design, core) : storedInputs(options.vectors, core);
  checkCount("frame", options.frame, 0, inputs.length - 1);
  const isWave = options.map !== undefined || /\.vcd$/i.test(dump);
  const { channels, timescale } = isWave
    ? waveChannels(dump, core, options.map)
    : {
        channels: textChannels(readText(dump, MAX_DUMP_BYTES), dump, core, Number(system.facts.k), options),
        timescale: "",
      };
  checkSignals(channels, core, inputs);

  const frames = framesOf(core, inputs, isWave);
  const scans = channels.map((channel) => scan(channel, frames));
  const [first] = scans.flatMap(({ mismatch }) => mismatch ?? []).sort((a, b) => a.place - b.place);
  const compared = sum(scans.map((each) => each.compared));
  if (!first && compared === 0)
    throw new InputError(
      `${dump}: shows no value that the model has. Check the clock, the valid signals and the frame.`,
    );
  const whole = Math.min(...scans.map((each) => each.whole.size));
  // A dump of inner values may be of any part. One of the output must not pass by stopping short.
  const complete = channels.every(
    ({ traced }, i) => traced || scans[i].whole.size === inputs.length - (options.frame ?? 0),
  );
  const where = (place: number): string =>
    isWave ? `time ${place}${timescale && ` (in units of ${timescale})`}` : `line ${place}`;
  return {
    passed: !first && complete,
    difference: first
      ? { ...describe(first, core), kind: kinds[first.frame] ?? null, where: where(first.place) }
      : null,
    causes: first ? causesOf(design, inputs, isWave, channels, first) : [],
    compared,
    frames: whole,
    totalFrames: inputs.length,
  };
}

function describe(
  { channel, frame, row, index, seen }: Mismatch,
  core: Core,
): Omit<Difference, "kind" | "where"> {
  const { signal, keys, bits } = channel;
  const expected = row?.values[index] ?? null;
  const signed =
    core.probes?.find((probe) => probe.signal === signal)?.signed ?? row?.values.some((value) => value < 0);
  const shown = bits && signed ? mod(seen + 2 ** (bits - 1), 2 ** bits) - 2 ** (bits - 1) : seen;
  const at = Object.fromEntries((row?.at ?? []).map((value, i) => [keys[i], value]));
  return {
    frame,
    at,
    signal,
    index: (row?.offset ?? 0) + index,
    expected,
    seen: Number.isNaN(seen) ? null : shown,
  };
}

export function describeDiff({
  passed,
  difference,
  causes,
  compared,
  frames,
  totalFrames,
}: DiffResult): string[] {
  if (!difference) {
    const extent = `${compared} values, which cover ${frames} of the ${totalFrames} frames`;
    return [
      passed
        ? `No difference in ${extent}.`
        : `FAILED: the dump stops short. No difference in its ${extent}.`,
    ];
  }
  const { frame, kind, at, signal, index, expected, seen, where } = difference;
  const place = [
    `frame ${frame}${kind ? ` (${kind})` : ""}`,
    ...Object.entries(at).map((entry) => entry.join(" ")),
  ].join(", ");
  const what =
    expected === null
      ? "the dump goes on past the last frame"
      : `${signal}[${index}]: expected ${expected}, seen ${seen ?? "X"}`;
  const why =
    causes.length === 0
      ? ["None of the usual causes explains all of the dump."]
      : causes.map((cause) => `It is explained by ${cause}.`);
  return [`First difference at ${where}: ${place}, ${what}`, ...why];
}
