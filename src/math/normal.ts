import { portableLog } from "./portable";
import { uniformOf } from "./random";

const TAIL = 0.02425;

/**
 * The standard normal quantile by Acklam's rational approximation, good to 1.2e-9 relative. It is spelled
 * out here, not imported, because stored vectors depend on its last bit.
 */
export function normalQuantile(p: number): number {
  if (p < TAIL) return lowerTail(p);
  if (p > 1 - TAIL) return -lowerTail(1 - p);
  const q = p - 0.5;
  const r = q * q;
  let above = -3.969683028665376e1 * r + 2.209460984245205e2;
  above = ((above * r - 2.759285104469687e2) * r + 1.38357751867269e2) * r - 3.066479806614716e1;
  let below = -5.447609879822406e1 * r + 1.615858368580409e2;
  below = ((below * r - 1.556989798598866e2) * r + 6.680131188771972e1) * r - 1.328068155288572e1;
  return ((above * r + 2.506628277459239) * q) / (below * r + 1);
}

function lowerTail(p: number): number {
  const q = Math.sqrt(-2 * portableLog(p));
  let above = -7.784894002430293e-3 * q - 3.223964580411365e-1;
  above = ((above * q - 2.400758277161838) * q - 2.549732539343734) * q + 4.374664141464968;
  let below = 7.784695709041462e-3 * q + 3.224671290700398e-1;
  below = (below * q + 2.445134137142996) * q + 3.754408661907416;
  return (above * q + 2.938163982698783) / (below * q + 1);
}

/** One normal sample from one random word. It rises with the word, and reaches 6.34 standard deviations. */
export function normalOf(word: number): number {
  return normalQuantile(uniformOf(word));
}
