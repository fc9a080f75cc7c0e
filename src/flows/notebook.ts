/** Checkpoints and shard files: a run's plan, and all that it has counted so far. */
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { InputError } from "../errors";
import { sha256, writeWhole } from "../io/output";
import { MEBIBYTE, readText } from "../io/text";
import type { MeasureOptions, Progress } from "../metrics/metric";
import type { Page, Shard } from "../metrics/sampling";
import { onEarlyExit } from "../tools/exit";
import { type Design, isFile } from "./design";

const VERSION = 1;
const SAVE_MILLISECONDS = 2000;
const MAX_BYTES = 500 * MEBIBYTE;

/** Everything that decides a run's counts. The engine and the number of workers do not. */
export interface Plan {
  readonly design: Design;
  readonly options: MeasureOptions;
}

export interface Notes extends Plan {
  readonly shard: Shard | null;
  complete: boolean;
  progress: Progress | null;
  /** By SNR. */
  readonly pages: Record<string, Page>;
}

const envelope = z.object({
  kind: z.literal("bittrue-run"),
  version: z.int(),
  sha256: z.string(),
  notes: z.unknown(),
});

export function readNotes(path: string): Notes {
  const text = readText(path, MAX_BYTES);
  let stored: z.infer<typeof envelope>;
  try {
    stored = envelope.parse(JSON.parse(text));
  } catch {
    throw new InputError(
      `${path}: not a whole checkpoint or shard file. Give another path, or delete it to start again.`,
    );
  }
  if (stored.version !== VERSION)
    throw new InputError(`${path}: version ${stored.version} is newer than this bittrue. Upgrade it.`);
  if (stored.sha256 !== sha256(JSON.stringify(stored.notes ?? null))) {
    throw new InputError(
      `${path}: its counts were edited or damaged. Restore it, or delete it to start again.`,
    );
  }
  return stored.notes as Notes;
}

/** The first key in which two plans differ, or undefined. */
export function planDifference(a: Plan, b: Plan): string | undefined {
  const walk = (x: unknown, y: unknown, path: string): string | undefined => {
    if (isDeepStrictEqual(x, y)) return undefined;
    if (typeof x !== "object" || typeof y !== "object" || !x || !y || Array.isArray(x)) return path;
    const [left, right] = [x, y] as Record<string, unknown>[];
    const keys = [...new Set([...Object.keys(left), ...Object.keys(right)])];
    return keys.map((key) => walk(left[key], right[key], path ? `${path}.${key}` : key)).find(Boolean);
  };
  const plain = ({ design, options }: Plan): unknown =>
    JSON.parse(
      JSON.stringify({ ...design.settings, "the content of file": design.files, "the option": options }),
    );
  return walk(plain(a), plain(b), "")?.replace(/^(the [^.]*)\./, "$1 ");
}

/** Keeps notes in memory, and in a file if one is named. An existing file of the same run is resumed. */
export class Notebook {
  readonly notes: Notes;
  private savedAt: number = performance.now();

  constructor(
    plan: Plan,
    shard: Shard | null,
    private readonly path?: string,
  ) {
    this.notes = { ...plan, shard, complete: false, progress: null, pages: {} };
    if (path !== undefined && isFile(path)) {
      const stored = readNotes(path);
      const difference = isDeepStrictEqual(stored.shard, shard) ? planDifference(stored, plan) : "the shard";
      if (difference)
        throw new InputError(
          `${path}: belongs to another run: ${difference} differs. Use another file, or delete it.`,
        );
      this.notes = stored;
    }
    // A path that cannot be written should fail now, not after the first hour.
    this.save();
  }

  page(snr: number): Page {
    this.notes.pages[snr] ??= { frontier: 0, stripes: [] };
    return this.notes.pages[snr];
  }

  advance(progress: Progress): void {
    this.notes.progress = progress;
    if (performance.now() - this.savedAt > SAVE_MILLISECONDS) this.save();
  }

  /** Runs the work. The file is brought up to date however it ends, short of a kill. */
  async keep<T>(work: () => Promise<T>): Promise<T> {
    const save = (): void => this.save();
    try {
      const result = await onEarlyExit(save, work);
      this.notes.complete = true;
      return result;
    } finally {
      save();
    }
  }

  private save(): void {
    this.savedAt = performance.now();
    if (this.path === undefined) return;
    const stored = {
      kind: "bittrue-run",
      version: VERSION,
      sha256: sha256(JSON.stringify(this.notes)),
      notes: this.notes,
    };
    writeWhole(this.path, `${JSON.stringify(stored)}\n`);
  }
}
