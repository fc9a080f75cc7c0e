/** A comparison as a Slurm job array. The folder and bittrue itself must be visible from the nodes. */
import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError, ToolError } from "../errors";
import { writeTogether } from "../io/output";
import { range, sum } from "../math/integer";
import { packagePath } from "../package";
import { onEarlyExit } from "../tools/exit";
import { cancelCommand, liveTasks, requireSlurm, submitArray } from "../tools/slurm";
import { type CompareOptions, type Comparison, type Measured, planOf } from "./compare";
import { type Design, isFile, systemOf } from "./design";
import { Notebook, type Notes, readNotes } from "./notebook";
import { checkCount } from "./options";
import { compareShard, MAX_SHARDS, mergeWithDetails, shardFile } from "./shards";

export interface SlurmOptions extends Omit<CompareOptions, "checkpoint"> {
  /** Flags for sbatch, such as "--partition=long". `workers` is the cores of each task, one by default. */
  readonly sbatch?: readonly string[];
}

const PLAN = "plan.json";
const POLL_MILLISECONDS = 2000;
/** Submissions in a row that may end with no progress before a task is given up. */
const MAX_TRIES = 3;

// Everything that varies is an argument, so no path or name is ever read as shell text.
const SCRIPT = '#!/bin/sh\nexec "$@" "$SLURM_ARRAY_TASK_ID"\n';

export async function clusterWithDetails(
  design: Design,
  tasks: number,
  folder: string,
  options: SlurmOptions,
): Promise<Measured> {
  checkCount("slurm", tasks, 1, MAX_SHARDS);
  const plan = planOf(design, options);
  const points = systemOf(design).metric.points(plan.options);
  requireSlurm();
  const home = resolve(folder, "shards");
  // The plan is stored as a shard that no task has. An earlier plan in the folder must be the same.
  new Notebook(plan, { index: 0, count: tasks }, join(home, PLAN));
  writeTogether(home, { "task.sh": SCRIPT });

  const cores = String(options.workers ?? 1);
  const flags = [
    `--job-name=bittrue-${design.name}`,
    `--cpus-per-task=${cores}`,
    "--output=task-%a.log",
    "--open-mode=append",
  ];
  const command = [process.execPath, packagePath("bin", "bittrue.js"), "task", "--workers", cores];
  const args = [...command, ...(options.engine ? ["--engine", options.engine] : []), home];
  const notesOf = (index: number): Notes | undefined => {
    const path = shardFile(home, { index, count: tasks });
    return isFile(path) ? readNotes(path) : undefined;
  };
  const jobs: string[] = [];
  const attempts = new Map<number, { tries: number; at: string }>();
  const cancel = (): void => void (jobs.length > 0 && spawnSync(...cancelCommand(jobs)));
  const supervise = async (): Promise<void> => {
    for (; ; await setTimeout(POLL_MILLISECONDS)) {
      // The queue is read first: a task that ends between the two looks is then seen as finished, not lost.
      const live = jobs.length === 0 ? new Set<number>() : await liveTasks(home, jobs);
      const shards = range(tasks).map((i) => ({ index: i + 1, notes: notesOf(i + 1) }));
      const open = shards.filter(({ notes }) => !notes?.complete);
      const shareOf = (notes?: Notes): number =>
        notes?.complete
          ? 1
          : notes?.progress
            ? (Object.keys(notes.pages).length - 1 + notes.progress.fraction) / points.length
            : 0;
      const stripes = shards.flatMap(({ notes }) =>
        Object.values(notes?.pages ?? {}).flatMap((page) => page.stripes),
      );
      options.onProgress?.({
        label: `${tasks - open.length} of ${tasks} tasks`,
        fraction: sum(shards.map(({ notes }) => shareOf(notes))) / tasks,
        frames: sum(stripes.map(({ count }) => count)),
      });
      if (open.length === 0) break;

      const lost = open.filter(({ index }) => live && !live.has(index));
      for (const { index, notes } of lost) {
        const [before, at] = [attempts.get(index), JSON.stringify(notes?.progress ?? null)];
        const tries = before?.at === at ? before.tries + 1 : 1;
        if (tries > MAX_TRIES)
          throw new ToolError(
            `task ${index} failed ${MAX_TRIES} times. See ${join(home, `task-${index}.log`)}.`,
          );
        if (before) options.onNotice?.(`Task ${index} was lost, and is submitted again.`);
        attempts.set(index, { tries, at });
      }
      const indices = lost.map(({ index }) => index);
      if (lost.length > 0)
        jobs.push(await submitArray(home, indices, [...flags, ...(options.sbatch ?? [])], "task.sh", args));
    }
  };
  await onEarlyExit(cancel, supervise).catch((error: unknown) => {
    cancel();
    throw error;
  });
  return (await mergeWithDetails([home], options)).measured;
}

/** Submits the shards, waits for them, submits lost ones again and merges. A second call resumes the first. */
export async function compareOnSlurm(
  design: Design,
  tasks: number,
  folder: string,
  options: SlurmOptions = {},
): Promise<Comparison> {
  return (await clusterWithDetails(design, tasks, folder, options)).data;
}

/** What one task of the array does. */
export async function runTask(home: string, index: number, options: CompareOptions): Promise<void> {
  const { design, options: planned, shard } = readNotes(join(home, PLAN));
  if (!shard)
    throw new InputError(`${join(home, PLAN)}: not a cluster run's plan. Start one with compare --slurm.`);
  await compareShard(design, { index, count: shard.count }, home, { ...options, ...planned });
}
