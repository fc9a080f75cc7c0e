/** Builds a design's kernels, holds each fresh one to the model, and runs jobs on them. */
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { frameKey } from "../../channel/link";
import { ToolError } from "../../errors";
import {
  type Job,
  type Kernel,
  type Metric,
  type Model,
  RECORD_WORDS,
  type Records,
} from "../../metrics/metric";
import { buildCached, type Compiler } from "../../tools/compiler";
import { Server } from "../../tools/server";

export interface Program {
  readonly path: string;
  /** The values of its tunable constants, if it was built to read them. */
  readonly tunables: string;
}

const TUNABLE = /^TUNABLE (\w+ \w+) = ([^;]+);/gm;

/** The source with its tunable constants taken out, and their values. */
function untuned(source: string): [source: string, tunables: string] {
  const values: string[] = [];
  const general = source.replace(
    TUNABLE,
    (_, declared: string, value: string) => `static const ${declared} = tunable(${values.push(value) - 1});`,
  );
  return [general, values.join(" ")];
}

/** One process of a kernel. */
export class KernelProcess {
  private readonly server: Server;

  constructor(
    { path, tunables }: Program,
    private readonly kernel: Kernel,
  ) {
    this.server = new Server(path, { BITTRUE_TUNABLES: tunables });
  }

  async run({ seed, snr, first, count }: Job): Promise<Records> {
    const request = Float64Array.of(
      seed,
      frameKey(seed, snr, first).point,
      first,
      count,
      this.kernel.sigma(snr),
    );
    const reply = await this.server.ask(new Uint8Array(request.buffer), 4 * RECORD_WORDS * count);
    return new Uint32Array(reply.buffer);
  }

  close(): void {
    this.server.close();
  }
}

/** The program for one model, or undefined if the family has no kernel for it. A `shared` build serves a search. */
export async function buildKernel(
  metric: Metric,
  model: Model,
  compiler: Compiler,
  scratch: string,
  shared: boolean = false,
): Promise<Program | undefined> {
  const { kernel } = metric;
  const source = kernel?.source(model);
  if (!kernel || source === undefined) return undefined;
  const [text, tunables] = shared ? untuned(source) : [source, ""];
  const path = await buildCached(compiler, text, mkdtempSync(join(scratch, "build-")), async (built) => {
    const child = new KernelProcess({ path: built, tunables }, kernel);
    try {
      const jobs = kernel.checks(model);
      const ours = Uint32Array.from(
        (await Promise.all(jobs.map((job) => child.run(job)))).flatMap((records) => [...records]),
      );
      const theirs = Uint32Array.from(jobs.flatMap((job) => [...metric.simulate(job)]));
      if (model === "fixed" ? ours.every((word, i) => word === theirs[i]) : kernel.agrees(ours, theirs))
        return;
      throw new ToolError(`the native kernel disagrees with the ${model} model, so it is not used`);
    } finally {
      child.close();
    }
  });
  return { path, tunables };
}
