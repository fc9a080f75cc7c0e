/** Named by behaviour, since "truncate" and "round" mean different things in different libraries. */
export const ROUNDINGS = [
  "floor",
  "ceiling",
  "toward-zero",
  "ties-up",
  "ties-down",
  "ties-away",
  "ties-to-zero",
  "ties-even",
  "ties-odd",
] as const;

export type Rounding = (typeof ROUNDINGS)[number];

/** Rounds to an integer. Exact for every double, and never returns -0. */
export function round(value: number, mode: Rounding): number {
  const inner = Math.trunc(value);
  // Subtracting the part nearer zero is exact; subtracting the floor of a small negative value is not.
  const rest = Math.abs(value - inner);
  if (rest > 0 && roundsOutward(mode, value < 0, inner, rest)) return value < 0 ? inner - 1 : inner + 1;
  return inner + 0;
}

function roundsOutward(mode: Rounding, negative: boolean, inner: number, rest: number): boolean {
  switch (mode) {
    case "ties-away":
      return rest >= 0.5;
    case "floor":
      return negative;
    case "ceiling":
      return !negative;
    case "toward-zero":
      return false;
    case "ties-up":
      return rest === 0.5 ? !negative : rest > 0.5;
    case "ties-down":
      return rest === 0.5 ? negative : rest > 0.5;
    case "ties-to-zero":
      return rest > 0.5;
    case "ties-even":
      return rest === 0.5 ? inner % 2 !== 0 : rest > 0.5;
    case "ties-odd":
      return rest === 0.5 ? inner % 2 === 0 : rest > 0.5;
  }
}
