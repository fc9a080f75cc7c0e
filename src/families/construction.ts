/** Offline design work, such as a code search or a constellation, as `bittrue construct KIND` runs it. */
import type { z } from "zod";
import type { Files } from "../io/output";
import type { Progress } from "../metrics/metric";
import type { Chart, Table } from "../report/content";
import type { FileReader } from "./family";

export interface Constructed {
  /** The JSON document. */
  readonly data: Record<string, unknown>;
  readonly summary: readonly string[];
  readonly tables?: readonly Table[];
  /** By file name, without ".svg". Written with `files` when an output folder is given. */
  readonly charts?: Record<string, Chart>;
  readonly files?: Files;
}

export interface ConstructContext {
  readonly read: FileReader;
  progress(update: Progress): void;
}

export interface Construction<Options = unknown> {
  /** Unique among all families. */
  readonly kind: string;
  readonly description: string;
  /** A strict object. Each key is a flag (`maxDegree` is `--max-degree`), and its description is the help. */
  readonly options: z.ZodObject & z.ZodType<Options>;
  /** Throws `KeyError` for options that cannot run. */
  run(options: Options, context: ConstructContext): Constructed | Promise<Constructed>;
}
