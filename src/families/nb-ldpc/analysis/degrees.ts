/** Degree distributions of the highest rate that keep the EXIT tunnel open, by linear programming. */
import loadHighs from "highs";
import { range } from "../../../math/integer";
import { type Distribution, designRate } from "../code/ensemble";
import { type Degrees, meanOtherEdges, shareOfDegreeTwo } from "./evolution";
import { type ExitCurves, informationGrid, mixed } from "./exit";

export interface DegreeProblem {
  readonly curves: ExitCurves;
  readonly rho: Distribution;
  /** The Δ of the stability condition. */
  readonly delta: number;
  readonly maxDegree: number;
  readonly maxCheckDegree: number;
  /** The tunnel's width in its lower half. */
  readonly margin: number;
  /** How often ρ is designed for λ, and λ again for that. */
  readonly rounds: number;
}

/** The sum over degrees of weight * share is at least `least`. */
interface Constraint {
  weight(degree: number): number;
  readonly least: number;
}

const STABILITY_BOUND = 0.99;

async function solve(
  sense: "Maximize" | "Minimize",
  highest: number,
  constraints: readonly Constraint[],
): Promise<Distribution | undefined> {
  const degrees = range(highest - 1).map((i) => i + 2);
  const form = (weight: (degree: number) => number): string =>
    degrees
      .map((degree) => `${weight(degree) < 0 ? "-" : "+"} ${Math.abs(weight(degree)).toFixed(12)} d${degree}`)
      .join("\n ");
  const rows = constraints.map(({ weight, least }, i) => `c${i}: ${form(weight)} >= ${least.toFixed(12)}`);
  const program = [
    sense,
    `nodes: ${form((degree) => 1 / degree)}`,
    "Subject To",
    `total: ${form(() => 1)} = 1`,
    ...rows,
    "End",
  ];
  const solution = (await loadHighs()).solve(program.join("\n"));
  if (solution.Status !== "Optimal") return undefined;
  return degrees
    .map((degree) => ({ degree, share: solution.Columns[`d${degree}`].Primal }))
    .filter(({ share }) => share > 1e-7);
}

/** Absent if no λ opens the tunnel for the given ρ. */
export async function designDegrees(problem: DegreeProblem): Promise<Degrees | undefined> {
  const { curves, delta, maxDegree, margin } = problem;
  // The tunnel must close at the top, and cannot be wider than half of what the highest degree could gain.
  const widthAt = (toChecks: number, toSymbols: number): number =>
    Math.min(
      margin * Math.min(1, 2 * (1 - toSymbols)),
      Math.max(1e-6, (curves.symbol(maxDegree, toSymbols) - toChecks) / 2),
    );
  const tunnel = (rho: Distribution): { toChecks: number; toSymbols: number; width: number }[] =>
    informationGrid(curves).map((toChecks) => {
      const toSymbols = mixed(curves, "check", rho, toChecks);
      return { toChecks, toSymbols, width: widthAt(toChecks, toSymbols) };
    });
  const lambdaFor = (rho: Distribution): Promise<Distribution | undefined> =>
    solve("Maximize", maxDegree, [
      ...tunnel(rho).map(({ toChecks, toSymbols, width }) => ({
        weight: (degree: number) => curves.symbol(degree, toSymbols),
        least: toChecks + width,
      })),
      { weight: (degree) => (degree === 2 ? -delta * meanOtherEdges(rho) : 0), least: -STABILITY_BOUND },
    ]);
  const rhoFor = ({ lambda, rho }: Degrees): Promise<Distribution | undefined> =>
    solve("Minimize", problem.maxCheckDegree, [
      ...tunnel(rho).map(({ toSymbols, width }) => {
        const toChecks = mixed(curves, "symbol", lambda, toSymbols) - width;
        return { weight: (degree: number) => curves.check(degree, toChecks), least: toSymbols - 1e-6 };
      }),
      { weight: (degree) => -delta * shareOfDegreeTwo(lambda) * (degree - 1), least: -STABILITY_BOUND },
    ]);

  const first = await lambdaFor(problem.rho);
  let best = first && { lambda: first, rho: problem.rho };
  for (let round = 0; best && round < problem.rounds; round++) {
    const rho = await rhoFor(best);
    const lambda = rho && (await lambdaFor(rho));
    if (!lambda || designRate(lambda, rho) <= designRate(best.lambda, best.rho)) break;
    best = { lambda, rho };
  }
  return best;
}
