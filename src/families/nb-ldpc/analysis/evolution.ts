/** Density evolution on a population of messages, and the stability condition. */
import type { Constellation } from "../../../channel/constellation";
import { bhattacharyya } from "../../../channel/constellation-capacity";
import { largest, sum } from "../../../math/integer";
import { type Distribution, nodesPerEdge } from "../code/ensemble";
import { vectors } from "../nodes/check-node";
import { SumProduct } from "../nodes/sum-product";
import { errorOf, MessageSource, type Setting } from "./messages";

export interface Degrees {
  readonly lambda: Distribution;
  readonly rho: Distribution;
}

export function shareOfDegreeTwo(lambda: Distribution): number {
  return lambda.find(({ degree }) => degree === 2)?.share ?? 0;
}

export function meanOtherEdges(rho: Distribution): number {
  return sum(rho.map(({ degree, share }) => share * (degree - 1)));
}

/** λ'(0) ρ'(1) Δ. Errors can die out only if it is below 1 (Bennatan and Burshtein, Theorem 5). */
export function stabilityProduct(
  { lambda, rho }: Degrees,
  constellation: Constellation,
  snr: number,
): number {
  return shareOfDegreeTwo(lambda) * meanOtherEdges(rho) * bhattacharyya(constellation, snr);
}

/** Iterations without a new lowest error rate after which decoding is taken to be stuck. */
const PATIENCE = 40;

/** The error rate of the messages to the checks, from iteration 0, until none is wrong or it is stuck. */
export function evolve(
  { lambda, rho }: Degrees,
  setting: Setting,
  iterations: number,
): { errorRates: number[]; converged: boolean } {
  const { field, samples } = setting;
  const source = new MessageSource(setting);
  const node = new SumProduct(field, largest(rho.map(({ degree }) => degree)));
  const [toChecks, toSymbols] = [vectors(samples, field.q), vectors(samples, field.q)];
  const draw = (distribution: Distribution): number => {
    let rest = source.uniform();
    for (const { degree, share } of distribution) {
      rest -= share;
      if (rest < 0) return degree;
    }
    return distribution[distribution.length - 1].degree;
  };
  // A check gives as many messages as its degree, so checks are drawn by node and not by edge.
  const byNode = rho.map(({ degree, share }) => ({ degree, share: share / degree / nodesPerEdge(rho) }));

  const errorRates: number[] = [];
  for (let iteration = 0, best = 0; ; iteration++) {
    let errors = 0;
    for (const message of toChecks) {
      source.channel(message);
      for (let others = iteration === 0 ? 0 : draw(lambda) - 1; others > 0; others--) {
        const other = toSymbols[source.below(samples)];
        for (let x = 0; x < field.q; x++) message[x] += other[x];
      }
      errors += errorOf(message);
    }
    errorRates.push(errors / samples);
    if (errorRates[iteration] < errorRates[best]) best = iteration;
    if (errors === 0 || iteration === iterations || iteration - best > PATIENCE)
      return { errorRates, converged: errors === 0 };
    for (let made = 0; made < samples; ) {
      const degree = draw(byNode);
      for (let j = 0; j < degree; j++) source.relabel(toChecks[source.below(samples)], node.inputs[j]);
      node.run(degree);
      for (let j = 0; j < degree && made < samples; j++) source.relabel(node.outputs[j], toSymbols[made++]);
    }
  }
}
