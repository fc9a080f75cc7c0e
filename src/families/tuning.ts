/** Moves that families share when `optimize` tunes a design. */
import type { Format } from "../fixed/format";
import type { Change } from "./family";

/** Gains within an octave. Their reciprocals are short decimals, so steps in LLR units are too. */
const GAINS: readonly number[] = [1, 1.25, 1.6];

/**
 * Makes the steps of all these signals finer or coarser together, by one or two thirds of an octave. Whole
 * octaves go into the fraction bits, and the rest into `channel.scale`.
 */
export function gainMoves(scale: number, formats: Readonly<Record<string, Format>>): Change[] {
  const now = Math.round(GAINS.length * Math.log2(scale));
  return [-1, 1, -2, 2].map((step) => {
    const octaves = Math.floor((now + step) / GAINS.length);
    const fracs = Object.entries(formats).map(([signal, { frac }]) => [
      `formats.${signal}.frac`,
      frac + octaves,
    ]);
    return { "channel.scale": GAINS[now + step - octaves * GAINS.length], ...Object.fromEntries(fracs) };
  });
}

/** Moves one signal's binary point alone, keeping the others where they are. */
export function fracMoves(formats: Readonly<Record<string, Format>>): Change[] {
  const kept = Object.fromEntries(
    Object.entries(formats).map(([signal, { frac }]) => [`formats.${signal}.frac`, frac]),
  );
  return Object.entries(kept).flatMap(([key, frac]) =>
    [-1, 1].map((step) => ({ ...kept, [key]: frac + step })),
  );
}
