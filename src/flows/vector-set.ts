/** Which frames go into a vector set, and which corners of the model they reach. */
import { InputError } from "../errors";
import type { Core, VectorFrame, VectorSet } from "../hardware/core";
import type { SampleOptions } from "../io/samples";
import type { Design } from "./design";
import { readFailures } from "./failures";
import { readSamples } from "./samples";

export interface FrameOptions extends SampleOptions {
  /** Noisy frames, beside the directed ones. Default: the design's. */
  readonly frames?: number;
  readonly traces?: boolean;
  /** A failures.json from `compare`. Its frames take the place of the noisy ones, up to `frames` of them. */
  readonly replay?: string;
  /** A file of captured samples. The set is then just its frames. */
  readonly samples?: string;
}

export interface CoveredSet extends VectorSet {
  /** For each corner, how many of the frames reach it. It fills in as `frames` is read. */
  readonly coverage: Record<string, number>;
}

const REPLAYED_FRAMES = 100;
/** Further sets, on other seeds, that are searched for frames to close the holes. */
const SPARE_SETS = 3;
const SPARE_FRAMES = 16;

function givenSet(design: Design, core: Core, seed: number, options: FrameOptions): VectorSet {
  const { frames, replay, samples, traces = false } = options;
  if (samples !== undefined && replay !== undefined)
    throw new InputError("samples and replay cannot be combined. Make a set for each.");
  if (samples === undefined && replay === undefined) return core.vectors({ seed, frames, traces });
  const directed =
    samples === undefined ? core.vectors({ seed, frames: 0, traces }) : { count: 0, frames: [], missed: [] };
  const given =
    samples === undefined
      ? readFailures(design, replay ?? "")
          .slice(0, frames ?? REPLAYED_FRAMES)
          .map((failure) => ({ kind: "failure", ...failure }))
      : readSamples(design, samples, options)
          .slice(0, frames)
          .map((frame) => ({ kind: "captured", samples: () => frame }));
  if (directed.count + given.length === 0)
    throw new InputError("frames: 0 leaves the set empty. Give 1 or more.");
  function* all(): Generator<VectorFrame> {
    yield* directed.frames;
    for (const { samples: make, ...label } of given)
      yield { ...core.respond(core.inputOf(make()), { traces }), ...label };
  }
  return { count: directed.count + given.length, frames: all(), missed: directed.missed };
}

export function vectorSet(design: Design, core: Core, seed: number, options: FrameOptions): CoveredSet {
  const set = givenSet(design, core, seed, options);
  const coverage = Object.fromEntries((core.coverage?.corners ?? []).map((corner) => [corner, 0]));
  const hitsOf = ({ input }: Pick<VectorFrame, "input">): string[] =>
    [...new Set(core.coverage?.hits(input))].filter((corner) => corner in coverage);
  const hasHoles = (): boolean => Object.values(coverage).includes(0);
  function* all(): Generator<VectorFrame> {
    for (const frame of set.frames) {
      for (const corner of hitsOf(frame)) coverage[corner]++;
      yield frame;
    }
    for (let spare = 1; spare <= SPARE_SETS && options.samples === undefined && hasHoles(); spare++) {
      const request = {
        seed: (seed + spare * 2 ** 32) % Number.MAX_SAFE_INTEGER,
        frames: SPARE_FRAMES,
        traces: false,
      };
      for (const { input, snr } of core.vectors(request).frames) {
        const hits = hitsOf({ input });
        const closed = hits.find((corner) => coverage[corner] === 0);
        if (closed === undefined) continue;
        for (const corner of hits) coverage[corner]++;
        yield { ...core.respond(input, { traces: options.traces ?? false }), kind: closed, snr };
        if (!hasHoles()) return;
      }
    }
  }
  return { ...set, frames: all(), coverage };
}
