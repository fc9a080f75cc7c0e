import { ToolError } from "../errors";
import { execute, requireTool, type Tool } from "./process";

const client = (program: string): Tool => ({
  name: `Slurm's ${program}`,
  programs: [program],
  debianPackage: "slurm-client",
});

export function requireSlurm(): void {
  for (const program of ["sbatch", "squeue", "scancel"]) requireTool(client(program));
}

/** Submits tasks of a job array, and returns its id. The script gets `args` as its arguments. */
export async function submitArray(
  folder: string,
  tasks: readonly number[],
  flags: readonly string[],
  script: string,
  args: readonly string[],
): Promise<string> {
  const own = ["--parsable", `--array=${tasks.join(",")}`];
  const { ok, output } = await execute(
    requireTool(client("sbatch")),
    [...flags, ...own, script, ...args],
    folder,
  );
  const id = /^(\d+)(;.*)?$/m.exec(output)?.[1];
  if (!ok || !id) throw new ToolError(`sbatch refused the job: ${output.trim()}`);
  return id;
}

/** The array tasks of these jobs that are waiting or running. Undefined if the controller does not answer. */
export async function liveTasks(folder: string, jobs: readonly string[]): Promise<Set<number> | undefined> {
  const args = ["--noheader", "--array", "--format=task %K", `--jobs=${jobs.join(",")}`];
  const { ok, output } = await execute(requireTool(client("squeue")), args, folder);
  // The controller forgets a job some minutes after its end.
  if (!ok) return /Invalid job id/i.test(output) ? new Set() : undefined;
  return new Set([...output.matchAll(/^task (\d+)/gm)].map(([, task]) => Number(task)));
}

export function cancelCommand(jobs: readonly string[]): [program: string, args: string[]] {
  return [requireTool(client("scancel")), [...jobs]];
}
