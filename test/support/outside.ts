import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "vitest";

const folder = process.env.BITTRUE_OUTSIDE_DATA;

/** A test on other people's data. Without that data it is reported as skipped. */
export function outsideTest(name: string, body: () => void | Promise<void>) {
  test(name, async ({ skip }) => {
    skip(!folder, "BITTRUE_OUTSIDE_DATA is not set");
    await body();
  });
}

export const outsidePath = (...path: string[]) => resolve(join(folder ?? "", ...path));

export const outsideJson = (...path: string[]) => JSON.parse(readFileSync(outsidePath(...path), "utf8"));

/** The cases of a known-answer file. There is always at least one. */
export function knownAnswers(name: string) {
  const { cases } = outsideJson("kat", `${name}.json`);
  if (!cases?.length) throw new Error(`${name} has no cases`);
  return cases;
}

/** The points of a published AFF3CT curve. */
export function publishedCurve(name: string) {
  const rows = readFileSync(outsidePath("curves", name), "utf8").split("\n");
  return rows
    .filter((row) => /^\s*-?\d.*\|/.test(row))
    .map((row) => {
      const [, snr, frames, bitErrors, frameErrors] = row.split(/\|+/).map(Number);
      return { snr, frames, bitErrors, frameErrors };
    });
}
