/**
 * Runs frames in order until a metric has enough. Whatever the engine, the workers, the job sizes, a
 * checkpoint or a split into shards, the metric sees the same frames in the same order.
 */
import { sum } from "../math/integer";
import type { Model, Records, Workers } from "./metric";

/** What each model gave on one range of frames. */
export type Digests<Digest> = Partial<Record<Model, Digest>>;

/** One point of a metric. `State` and `Digest` are plain JSON. */
export interface Sampling<State, Digest> {
  readonly seed: number;
  readonly snr: number;
  /** For the progress bar. */
  readonly label: string;
  readonly models: readonly Model[];
  readonly maxFrames: number;
  /** Events, such as frame errors, that end a model's run. Infinite if only frames do. */
  readonly events: number;
  digest(records: Records): Digest;
  eventsIn(digest: Digest): number;
  /** The digest of two ranges, one straight after the other. It may reuse the first. */
  join(first: Digest, second: Digest): Digest;
  start(): State;
  /** How much of a model's run is done. At 1 it gets no more frames. */
  done(state: State, model: Model): number;
  /** Counts the next range. It holds the models that were not yet done. */
  take(state: State, digests: Digests<Digest>): void;
}

/** A range of frames that a shard has simulated. */
export interface Stripe<Digest = unknown> {
  readonly first: number;
  count: number;
  readonly digests: Digests<Digest>;
}

/** All that is known of one point: the count of the frames before `frontier`, and stripes beyond it. */
export interface Page<State = unknown, Digest = unknown> {
  frontier: number;
  state?: State;
  stripes: Stripe<Digest>[];
}

/** Part `index`, from 1, of `count`. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Jobs grow until they take this long: long enough to hide their overhead, short enough to lose. */
const JOB_MILLISECONDS = 250;

interface Range {
  readonly first: number;
  readonly count: number;
  readonly models: readonly Model[];
}

/** Cuts ranges into jobs, keeps the workers busy with them, and hands the results over in order. */
async function runRanges<State, Digest>(
  sampling: Sampling<State, Digest>,
  workers: Workers,
  next: (size: number) => Range | undefined,
  take: (range: Range, digests: Digests<Digest>) => void,
): Promise<void> {
  const { seed, snr } = sampling;
  const simulate = async ({ first, count, models }: Range): Promise<Digests<Digest>> => {
    const records = await Promise.all(models.map((model) => workers.run({ model, seed, snr, first, count })));
    return Object.fromEntries(models.map((model, m) => [model, sampling.digest(records[m])]));
  };
  const pending: { range: Range; digests: Promise<Digests<Digest>> }[] = [];
  const started = performance.now();
  let [issued, finished] = [0, 0];
  for (;;) {
    while (pending.length < workers.capacity) {
      // Jobs start small, so that little is wasted where a point needs few frames.
      const affordable = (finished * JOB_MILLISECONDS) / (1 + performance.now() - started) / workers.threads;
      const range = next(
        workers.grain * Math.max(1, Math.floor(Math.min(issued / 4, affordable) / workers.grain)),
      );
      if (!range) break;
      issued += range.count;
      const digests = simulate(range);
      // A failure surfaces when its turn comes, not as an unhandled rejection before that.
      digests.catch(() => undefined);
      pending.push({ range, digests });
    }
    const oldest = pending.shift();
    if (!oldest) return;
    take(oldest.range, await oldest.digests);
    finished += oldest.range.count;
  }
}

function only<Digest>(digests: Digests<Digest>, models: readonly Model[]): Digests<Digest> {
  return Object.fromEntries(models.map((model) => [model, digests[model]]));
}

/** Finishes a point, from wherever its page stands. Frames that no stripe covers are simulated. */
export async function sample<State, Digest>(
  sampling: Sampling<State, Digest>,
  workers: Workers,
): Promise<State> {
  const { maxFrames, label } = sampling;
  const page = workers.page(sampling.snr) as Page<State, Digest>;
  page.state ??= sampling.start();
  const { state } = page;
  const open = (): Model[] => sampling.models.filter((model) => sampling.done(state, model) < 1);
  const take = ({ count }: { count: number }, digests: Digests<Digest>): void => {
    if (open().length === 0) return;
    sampling.take(state, only(digests, open()));
    page.frontier += count;
    const fraction = Math.min(1, ...sampling.models.map((model) => sampling.done(state, model)));
    workers.progress({ label, fraction, frames: page.frontier });
  };
  const simulateUpTo = (end: number): Promise<void> => {
    let first = page.frontier;
    const next = (size: number): Range | undefined => {
      const range = { first, count: Math.min(size, end - first), models: open() };
      first += range.count;
      return range.count > 0 && range.models.length > 0 ? range : undefined;
    };
    return runRanges(sampling, workers, next, take);
  };

  for (const stripe of page.stripes.toSorted((a, b) => a.first - b.first)) {
    await simulateUpTo(stripe.first);
    if (stripe.first === page.frontier && open().every((model) => model in stripe.digests))
      take(stripe, stripe.digests);
  }
  page.stripes = [];
  await simulateUpTo(maxFrames);
  return state;
}

/** A shard's frames: one stripe from each round. Rounds grow, so that a long run has few of them. */
function* stripesOf({ index, count }: Shard, maxFrames: number): Generator<{ first: number; end: number }> {
  for (let start = 0; start < maxFrames; ) {
    const size = Math.min(
      Math.max(64, Math.floor(start / (8 * count))),
      Math.ceil((maxFrames - start) / count),
    );
    const first = start + (index - 1) * size;
    if (first < maxFrames) yield { first, end: Math.min(maxFrames, first + size) };
    start += count * size;
  }
}

/**
 * Simulates one shard's stripes onto its page. A shard cannot know where the whole run stops, so it goes on
 * to four standard deviations past its share of the events. In the rare case that this falls short, the
 * merge simulates the rest.
 */
export async function sampleShard<State, Digest>(
  sampling: Sampling<State, Digest>,
  workers: Workers,
  shard: Shard,
): Promise<void> {
  const { events, maxFrames, label } = sampling;
  const { stripes } = workers.page(sampling.snr) as Page<State, Digest>;
  const share = events / shard.count;
  const quota = Math.min(events, Math.ceil(share + 4 * Math.sqrt(share) + 1));
  const plan = [...stripesOf(shard, maxFrames)];
  const seen = (model: Model, among: readonly Stripe<Digest>[]): number =>
    sum(among.map(({ digests }) => (digests[model] === undefined ? 0 : sampling.eventsIn(digests[model]))));
  // A model stops between stripes only, so that a stripe has all of a model's frames or none.
  const openAt = (round: number): Model[] =>
    sampling.models.filter((model) => seen(model, stripes.slice(0, round)) < quota);

  let round = Math.max(0, stripes.length - 1);
  let first = (plan[round]?.first ?? 0) + (stripes[round]?.count ?? 0);
  const next = (size: number): Range | undefined => {
    if (first === plan[round]?.end) first = plan[++round]?.first;
    if (round >= plan.length) return undefined;
    const range = { first, count: Math.min(size, plan[round].end - first), models: openAt(round) };
    first += range.count;
    return range.models.length > 0 ? range : undefined;
  };
  const take = (range: Range, digests: Digests<Digest>): void => {
    const at = plan.findIndex(({ end }) => range.first < end);
    const models = openAt(at);
    if (models.length === 0) return;
    stripes[at] ??= { first: range.first, count: 0, digests: {} };
    const stripe = stripes[at];
    stripe.count += range.count;
    for (const model of models) {
      const [before, after] = [stripe.digests[model], digests[model] as Digest];
      stripe.digests[model] = before === undefined ? after : sampling.join(before, after);
    }
    const frames = sum(stripes.map(({ count }) => count));
    const byEvents = Math.min(...sampling.models.map((model) => seen(model, stripes) / quota));
    workers.progress({
      label,
      fraction: Math.min(1, Math.max(byEvents, (frames * shard.count) / maxFrames)),
      frames,
    });
  };
  await runRanges(sampling, workers, next, take);
}
