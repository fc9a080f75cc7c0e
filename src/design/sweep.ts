import { InputError } from "../errors";

export type SweepText = string | number | readonly number[];

/** SNR points in dB, rising, or "auto" to let the simulation find the waterfall. */
export type Sweep = readonly number[] | "auto";

const MAX_POINTS = 200;
const FORMS = "Write START:STEP:END, or points with commas between them, in dB; or auto";

/** To a thousandth of a dB, which is also how a point's noise is seeded. */
export function roundSnr(snr: number): number {
  return Math.round(snr * 1000) / 1000 + 0;
}

export function parseSweep(value: SweepText): Sweep {
  if (value === "auto") return value;
  const text = String(value);
  const numbers = text
    .split(text.includes(":") ? ":" : ",")
    .map((part) => (part.trim() ? Number(part) : NaN));
  if (!numbers.every(Number.isFinite)) throw new InputError(`cannot read the SNR "${text}". ${FORMS}`);
  const points = text.includes(":") ? expand(numbers, text) : numbers;
  if (points.length > MAX_POINTS || points.some((snr) => snr < -40 || snr > 80)) {
    throw new InputError(
      `the SNR "${text}" is out of range. Give up to ${MAX_POINTS} points from -40 to 80 dB`,
    );
  }
  return [...new Set(points.map(roundSnr))].sort((a, b) => a - b);
}

function expand(numbers: number[], text: string): number[] {
  const [start, step, end] = numbers;
  if (numbers.length !== 3 || step < 0.001 || end < start) {
    throw new InputError(`the SNR "${text}" is no rising range with a step of 0.001 or more. ${FORMS}`);
  }
  const count = Math.min(MAX_POINTS + 1, Math.floor((end - start) / step + 1e-9) + 1);
  return Array.from({ length: count }, (_, i) => start + i * step);
}
