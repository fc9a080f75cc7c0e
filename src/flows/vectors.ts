/** Test vectors from the fixed-point model. */
import { isAbsolute, win32 } from "node:path";
import { MAX_VECTOR_FRAMES } from "../design/schema";
import { InputError } from "../errors";
import { expectedWords, portWidths, stimulusWords } from "../hardware/beats";
import type { Core, TraceRow } from "../hardware/core";
import { coeFile, hexFile, mifFile } from "../hardware/memory-files";
import { type Files, jsonText, Output, sha256 } from "../io/output";
import { MEBIBYTE } from "../io/text";
import { type CsvRow, csvText } from "../report/content";
import { type Design, systemOf } from "./design";
import { MANIFEST, MANIFEST_VERSION, type Manifest, type ManifestFrame } from "./manifest";
import { checkChoice, checkCount } from "./options";
import { type FrameOptions, vectorSet } from "./vector-set";

export const VECTOR_FORMATS = ["hex", "coe", "mif", "csv"] as const;

export type VectorFormat = (typeof VECTOR_FORMATS)[number];

export interface VectorOptions extends FrameOptions {
  readonly seed?: number;
  /** Written beside the hex files. */
  readonly formats?: readonly VectorFormat[];
  /** Overwrite edited files. */
  readonly force?: boolean;
}

const MAX_STIMULUS_BYTES = 200 * MEBIBYTE;
const MAX_TRACE_BYTES = 1000 * MEBIBYTE;

/** Makes a vector set in memory. The same design and seed give the same bytes. */
export function vectorFiles(
  design: Design,
  options: VectorOptions = {},
): { files: Files; manifest: Manifest } {
  checkCount("frames", options.frames, 0, MAX_VECTOR_FRAMES);
  checkCount("seed", options.seed, 0);
  const formats = (options.formats ?? []).map((format) => checkChoice("format", format, VECTOR_FORMATS));
  const seed = options.seed ?? design.settings.seed;
  const system = systemOf(design);
  const core = system.core();
  const { ports } = core;
  const widths = portWidths(ports);
  const set = vectorSet(design, core, seed, options);

  const memories = {
    stimulus: { bits: widths.inputBits + 1, words: [] as bigint[] },
    expected: { bits: widths.expectedLastBit + 1, words: [] as bigint[] },
  };
  const tables: Record<keyof typeof memories, CsvRow[]> = { stimulus: [], expected: [] };
  const files: Files = {};
  const frames: ManifestFrame[] = [];
  let traceBytes = 0;
  for (const frame of set.frames) {
    const index = frames.length;
    const { kind, snr, status, trace } = frame;
    const [stimulusLine, expectedLine] = [
      memories.stimulus.words.length + 1,
      memories.expected.words.length + 1,
    ];
    frames.push({ kind, snr, stimulusLine, expectedLine, status });
    for (const word of stimulusWords(frame, ports)) memories.stimulus.words.push(word);
    for (const word of expectedWords(frame, ports)) memories.expected.words.push(word);
    if (index === 0) {
      const frameBytes = (memories.stimulus.words.length * (widths.inputBits / 4 + 2)) | 0;
      if (frameBytes * set.count > MAX_STIMULUS_BYTES) throw tooLarge("stimulus", MAX_STIMULUS_BYTES);
    }
    if (formats.includes("csv")) {
      tables.stimulus.push([index, kind, ...Array.from(frame.input)]);
      tables.expected.push([
        index,
        kind,
        ...ports.status.map(({ name }) => status[name]),
        ...Array.from(frame.output),
      ]);
    }
    if (trace) {
      const text = traceCsv(trace, core);
      traceBytes += text.length;
      if (traceBytes > MAX_TRACE_BYTES) throw tooLarge("traces", MAX_TRACE_BYTES);
      files[`traces/frame_${String(index).padStart(4, "0")}.csv`] = text;
    }
  }

  for (const side of ["stimulus", "expected"] as const) {
    files[`${side}.hex`] = hexFile(memories[side]);
    if (formats.includes("coe")) files[`${side}.coe`] = coeFile(memories[side]);
    if (formats.includes("mif")) files[`${side}.mif`] = mifFile(memories[side]);
    if (formats.includes("csv")) {
      const named = ["frame", "kind", ...(side === "expected" ? ports.status.map(({ name }) => name) : [])];
      const header = tables[side][0].map((_, column) => named[column] ?? `v${column - named.length}`);
      files[`${side}.csv`] = csvText([header, ...tables[side]]);
    }
  }

  const manifest: Manifest = {
    version: MANIFEST_VERSION,
    design: portableSettings(design),
    sources: Object.fromEntries(
      Object.entries(design.files).map(([path, text]) => [portable(path), sha256(text)]),
    ),
    seed,
    formats: system.formats,
    convention: "A positive LLR means bit 0, and zero decides 0.",
    ports,
    widths,
    frameCount: frames.length,
    frames,
    missed: set.missed,
    coverage: set.coverage,
    hashes: Object.fromEntries(Object.entries(files).map(([path, text]) => [path, sha256(text)])),
  };
  return { files: { ...files, [MANIFEST]: jsonText(manifest) }, manifest };
}

/** Writes `stimulus.hex`, `expected.hex`, `manifest.json` and whatever else is asked for. */
export function writeVectors(design: Design, folder: string, options: VectorOptions = {}): Manifest {
  const { files, manifest } = vectorFiles(design, options);
  vectorOutput(folder, files).write(options.force);
  return manifest;
}

export function vectorOutput(folder: string, files: Files): Output {
  return new Output(folder, "vectors", files);
}

function tooLarge(what: string, limit: number): InputError {
  return new InputError(
    `frames: the ${what} would exceed ${limit / MEBIBYTE} MiB. Make several smaller sets, each with its own seed.`,
  );
}

function traceCsv(trace: readonly TraceRow[], core: Core): string {
  const rows = trace.map(({ at, signal, values }) => [...at, signal, values.join(" ")]);
  return csvText([[...core.traceKeys, "signal", "values"], ...rows]);
}

/** An absolute path would make the bytes depend on the machine, so only the file's name is kept. */
function portable(path: string): string {
  return isAbsolute(path) ? win32.basename(path) : path;
}

function portableSettings({ settings, files }: Design): object {
  const replace = (_: string, value: unknown): unknown =>
    typeof value === "string" && Object.hasOwn(files, value) ? portable(value) : value;
  return JSON.parse(JSON.stringify(settings, replace));
}
