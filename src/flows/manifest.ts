/** manifest.json: what a vector set was made from, and how to read it. */
import { join } from "node:path";
import { z } from "zod";
import { SettingsDocument } from "../design/document";
import { InputError } from "../errors";
import type { Format } from "../fixed/format";
import type { PortWidths } from "../hardware/beats";
import type { Ports } from "../hardware/core";
import { MEBIBYTE, readText } from "../io/text";

export const MANIFEST = "manifest.json";
export const MANIFEST_VERSION = 1;

export interface ManifestFrame {
  readonly kind: string;
  readonly snr?: number;
  /** The frame's first line in each file, counted from 1. */
  readonly stimulusLine: number;
  readonly expectedLine: number;
  readonly status: Record<string, number>;
}

export interface Manifest {
  readonly version: number;
  /** A complete design file. */
  readonly design: object;
  /** SHA-256 of the text of each file that the design names, by file name. */
  readonly sources: Record<string, string>;
  readonly seed: number;
  readonly formats: Record<string, Format>;
  readonly convention: string;
  readonly ports: Ports;
  readonly widths: PortWidths;
  readonly frameCount: number;
  readonly frames: readonly ManifestFrame[];
  /** Directed corners that this design cannot reach. */
  readonly missed: readonly string[];
  /** For each corner of the model, how many frames reach it. */
  readonly coverage: Record<string, number>;
  /** SHA-256 of every other file of the set. */
  readonly hashes: Record<string, string>;
}

const storedSchema = z.object({
  version: z.literal(MANIFEST_VERSION, { error: "a version this bittrue does not know. Upgrade it" }),
  widths: z.object({ inputBits: z.int(), outputBits: z.int(), statusBits: z.int() }),
  frameCount: z.int().min(0),
  frames: z.array(z.object({ kind: z.string(), expectedLine: z.int() })),
  hashes: z.record(z.string(), z.string()),
});

/** The parts of a stored manifest that the flows rely on. */
export type StoredManifest = z.infer<typeof storedSchema>;

export function readManifest(folder: string): StoredManifest {
  const path = join(folder, MANIFEST);
  const text = readText(path, 64 * MEBIBYTE);
  try {
    return storedSchema.parse(JSON.parse(text));
  } catch {
    // The slower reader knows the line.
    new SettingsDocument(text, path).validate(storedSchema);
    throw new InputError(`${path}: not JSON. Restore it, or make the vectors again.`);
  }
}
