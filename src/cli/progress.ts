import { SingleBar } from "cli-progress";
import type { Progress } from "../metrics/metric";

export interface Hooks {
  onProgress(progress: Progress): void;
  onNotice(notice: string): void;
}

/** Runs the work with a progress bar on standard error. In a log, that is one line every ten seconds. */
export async function withProgress<T>(work: (hooks: Hooks) => Promise<T>): Promise<T> {
  const bar = new SingleBar({
    format: "  {label} [{bar}] {percentage}%, {frames} frames",
    stream: process.stderr,
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 10_000,
  });
  let started = false;
  try {
    return await work({
      onProgress({ label, fraction, frames }: Progress): void {
        if (!started) bar.start(1, fraction, { label, frames });
        started = true;
        bar.update(fraction, { label, frames });
      },
      onNotice(notice: string): void {
        bar.stop();
        started = false;
        process.stderr.write(`${notice}\n`);
      },
    });
  } finally {
    bar.stop();
  }
}
