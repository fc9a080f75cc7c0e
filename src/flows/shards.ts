/** One comparison in parts, for several machines. Merged, the parts give just the counts of a whole run. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors";
import { range } from "../math/integer";
import { type Shard, sampleShard } from "../metrics/sampling";
import {
  type CompareOptions,
  type Comparison,
  checkCompareOptions,
  type Measured,
  measurePlan,
  planOf,
  withWorkers,
} from "./compare";
import { type Design, systemOf } from "./design";
import type { EngineOptions } from "./engine";
import { Notebook, type Notes, planDifference, readNotes } from "./notebook";
import { checkCount } from "./options";

export const MAX_SHARDS = 1000;

export type MergeOptions = EngineOptions & Pick<CompareOptions, "onProgress">;

export function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (!(index >= 1 && index <= count))
    throw new InputError(`shard: "${text}" is not accepted. Write I/N with I from 1 to N, as in 2/8.`);
  return { index, count };
}

export function shardFile(folder: string, { index, count }: Shard): string {
  return join(folder, `shard-${index}-of-${count}.json`);
}

/** Simulates one shard into its file in the folder, going on from that file if it exists. Returns its path. */
export async function compareShard(
  design: Design,
  shard: Shard,
  folder: string,
  options: CompareOptions = {},
): Promise<string> {
  checkCount("shard count", shard.count, 1, MAX_SHARDS);
  checkCount("shard", shard.index, 1, shard.count);
  const plan = planOf(design, options);
  const points = systemOf(design).metric.points(plan.options);
  const path = shardFile(folder, shard);
  const notebook = new Notebook(plan, { index: shard.index, count: shard.count }, path);
  await withWorkers(plan, notebook, options, async (workers) => {
    for (const point of points) await sampleShard(point, workers, shard);
  });
  return path;
}

function filesOf(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => /^shard-.*\.json$/.test(name));
  if (names.length === 0)
    throw new InputError(`${path}: holds no shard-*.json. Give the folder that "compare --shard" wrote.`);
  return names.sort().map((name) => join(path, name));
}

function readShards(paths: readonly string[]): Notes[] {
  const files = paths.flatMap(filesOf).map((path) => ({ path, notes: readNotes(path) }));
  if (files.length === 0) throw new InputError("merge: give the shard files, or their folder.");
  const [first] = files;
  for (const { path, notes } of files) {
    if (!notes.shard)
      throw new InputError(`${path}: a checkpoint, not a shard. Resume it with compare --checkpoint.`);
    const difference =
      notes.shard.count === first.notes.shard?.count
        ? planDifference(first.notes, notes)
        : "the number of shards";
    if (difference)
      throw new InputError(
        `${path}: belongs to another run than ${first.path}: ${difference} differs. Leave one out.`,
      );
  }
  const count = first.notes.shard?.count ?? 0;
  const problems = range(count).flatMap((i) => {
    const found = files.filter(({ notes }) => notes.shard?.index === i + 1);
    const name = `shard ${i + 1}/${count}`;
    if (found.length === 0) return `${name} is missing`;
    if (found.length > 1) return `${name} is given twice (${found.map(({ path }) => path).join(", ")})`;
    return found[0].notes.complete ? [] : `${name} has not finished (${found[0].path})`;
  });
  if (problems.length > 0)
    throw new InputError(`merge: ${problems.join("; ")}. Run each shard to its end, and give each once.`);
  return files.map(({ notes }) => notes);
}

export async function mergeWithDetails(
  paths: readonly string[],
  options: MergeOptions,
): Promise<{ design: Design; measured: Measured }> {
  checkCompareOptions(options);
  const shards = readShards(paths);
  const plan = { design: shards[0].design, options: shards[0].options };
  const notebook = new Notebook(plan, null);
  for (const { pages } of shards) {
    for (const [snr, { stripes }] of Object.entries(pages))
      notebook.page(Number(snr)).stripes.push(...stripes);
  }
  return { design: plan.design, measured: await measurePlan(plan, notebook, options) };
}

/** Joins shard files, or folders of them. */
export async function merge(paths: readonly string[], options: MergeOptions = {}): Promise<Comparison> {
  return (await mergeWithDetails(paths, options)).measured.data;
}
