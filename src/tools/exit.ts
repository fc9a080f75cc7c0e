/** Clean-up that must happen even if the process ends first: scratch folders, checkpoints, cluster jobs. */
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const pending = new Set<() => void>();
let trapsSignals = false;

/** For the command line. A library leaves signals to its host. */
export function cleanUpOnSignals(): void {
  trapsSignals = true;
}

function runPending(): void {
  for (const cleanUp of pending) cleanUp();
}

function leave(signal: (typeof SIGNALS)[number]): void {
  process.exit(128 + constants.signals[signal]);
}

// A handler runs only when the event loop turns, so with nothing to clean up, Ctrl-C keeps its instant default.
function listen(method: "on" | "off"): void {
  process[method]("exit", runPending);
  if (trapsSignals) for (const signal of SIGNALS) process[method](signal, leave);
}

/** Runs `cleanUp` if the process ends during the work. */
export async function onEarlyExit<T>(cleanUp: () => void, work: () => Promise<T>): Promise<T> {
  if (pending.size === 0) listen("on");
  pending.add(cleanUp);
  try {
    return await work();
  } finally {
    pending.delete(cleanUp);
    if (pending.size === 0) listen("off");
  }
}
