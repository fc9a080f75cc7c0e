/** Waveforms, read through a signal map. Those of generated RTL need none. */
import { z } from "zod";
import { MAX_DOCUMENT_BYTES, SettingsDocument } from "../../design/document";
import { InputError } from "../../errors";
import type { Core, ProbeRow, VectorFrame } from "../../hardware/core";
import { readText } from "../../io/text";
import { type Variable, Waveform } from "../../io/vcd";
import { append, type Channel, portFields, stretchAt, traceChannel, unpack } from "./channel";

const mapSchema = z.strictObject({
  version: z.literal(1, { error: "this bittrue reads version 1. Upgrade it for newer maps" }).default(1),
  clock: z.string(),
  reset: z.string().optional(),
  resetn: z.string().optional(),
  signals: z.record(
    z.string(),
    z.strictObject({
      data: z.string(),
      valid: z
        .preprocess((names) => (typeof names === "string" ? [names] : names), z.array(z.string()))
        .default([]),
      start: z.string().optional(),
      bits: z.int().min(1).max(52).optional(),
      count: z.int().min(1).max(65_536).optional(),
    }),
  ),
});

interface Tap {
  readonly channel: Channel;
  readonly data: Variable;
  readonly valid: readonly Variable[];
  readonly start?: Variable;
  readonly low: number;
  readonly count: number;
}

interface Wiring {
  readonly clock: Variable;
  readonly reset?: { readonly variable: Variable; readonly idle: string };
  readonly taps: readonly Tap[];
}

export function waveChannels(
  path: string,
  core: Core,
  map?: string,
): { channels: Channel[]; timescale: string } {
  const wave = new Waveform(path);
  try {
    const { clock, reset, taps } =
      map === undefined ? generatedWiring(wave, core) : mappedWiring(wave, core, map);
    const watched = [
      reset?.variable,
      ...taps.flatMap(({ data, valid, start }) => [data, ...valid, start]),
    ].filter((v) => v !== undefined);
    // A reset starts the vectors again from frame 0.
    let started = taps.map(() => 0);
    wave.sample(clock, watched, (time, value) => {
      if (reset && value(reset.variable) !== reset.idle) {
        started = taps.map(() => 0);
        return;
      }
      taps.forEach(({ channel, data, valid, start, low, count }, t) => {
        if (start ? value(start) === "1" : started[t] === 0)
          channel.stretches.push(stretchAt(started[t]++, start !== undefined));
        if (started[t] === 0 || valid.some((each) => value(each) !== "1")) return;
        append(
          channel.stretches[channel.stretches.length - 1],
          unpack(value(data), channel.bits ?? 1, count, low),
          time,
        );
      });
    });
    return { channels: taps.map(({ channel }) => channel), timescale: wave.timescale };
  } finally {
    wave.close();
  }
}

function generatedWiring(wave: Waveform, core: Core): Wiring {
  // The testbench has the same names as the core, one level up.
  const scopes = wave.variables
    .filter(({ path }) => path.endsWith(".m_axis_tdata"))
    .map(({ path }) => path.slice(0, -"m_axis_tdata".length));
  const has = (path: string): boolean => wave.variables.some((variable) => variable.path === path);
  const probed = (scope: string): NonNullable<Core["probes"]> =>
    (core.probes ?? []).filter(({ data, valid, start }) =>
      [data, ...valid, start].every((name) => has(scope + name)),
    );
  const scope = scopes.find((each) => probed(each).length > 0) ?? scopes[0];
  if (scope === undefined)
    throw new InputError(
      `${wave.path}: has no m_axis_tdata. Name your own signals in a map, and give it with --map.`,
    );
  const find = (name: string): Variable => wave.find(scope + name, "map");
  const beat = [find("m_axis_tvalid"), find("m_axis_tready")];
  const fields = portFields(core.ports);
  const ports = fields.map(({ channel, low, count }, i): Tap => {
    const port = i === 0 ? "tdata" : i === fields.length - 1 ? "tlast" : "tuser";
    return {
      channel,
      data: find(`m_axis_${port}`),
      valid: beat,
      low: port === "tuser" ? low - fields[1].low : 0,
      count,
    };
  });
  const inner = probed(scope).map(({ signal, data, valid, start, bits, expected }): Tap => {
    const channel = traceChannel(signal, core.traceKeys, bits);
    const ordered = expected && {
      ...channel,
      expected: ({ trace = [] }: VectorFrame): ProbeRow[] => expected(trace),
    };
    return {
      channel: ordered ?? channel,
      data: find(data),
      valid: valid.map(find),
      start: find(start),
      low: 0,
      count: Math.floor(find(data).bits / bits),
    };
  });
  return { clock: find("aclk"), reset: { variable: find("aresetn"), idle: "1" }, taps: [...inner, ...ports] };
}

function mappedWiring(wave: Waveform, core: Core, path: string): Wiring {
  const document = new SettingsDocument(readText(path, MAX_DOCUMENT_BYTES), path);
  const map = document.validate(mapSchema);
  const find = (name: string, key: string): Variable => wave.find(name, `${path}: ${key}`);
  const taps = Object.entries(map.signals).map(([signal, entry]): Tap => {
    const key = `signals.${signal}`;
    const data = find(entry.data, `${key}.data`);
    const port = portFields(core.ports, false).find(({ channel }) => channel.signal === signal)?.channel;
    const bits = entry.bits ?? (signal === "output" ? core.ports.output.bits : data.bits);
    const count = entry.count ?? Math.floor(data.bits / bits);
    if (bits > 52 || count < 1 || count * bits > data.bits) {
      throw document.error(
        key,
        `${data.path} has ${data.bits} bits. Give the bits of one value, and perhaps their count`,
      );
    }
    // A status comes once a frame here, whatever the beats.
    const once = port &&
      signal !== "output" && {
        ...port,
        expected: (frame: VectorFrame, i: number) => port.expected(frame, i).slice(-1),
      };
    const channel = { ...(once || port || traceChannel(signal, core.traceKeys)), bits };
    const start = entry.start === undefined ? undefined : find(entry.start, `${key}.start`);
    return {
      channel,
      data,
      valid: entry.valid.map((name) => find(name, `${key}.valid`)),
      start,
      low: 0,
      count,
    };
  });
  if (taps.length === 0) throw document.error("signals", "give at least one, such as output");
  const resetKey = map.resetn === undefined ? "reset" : "resetn";
  const resetName = map[resetKey];
  const reset =
    resetName === undefined
      ? undefined
      : { variable: find(resetName, resetKey), idle: resetKey === "reset" ? "0" : "1" };
  return { clock: find(map.clock, "clock"), reset, taps };
}
