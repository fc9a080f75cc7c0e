import { jsonText, Output } from "../io/output";
import { csvText } from "../report/content";
import { htmlReport, type Verdict } from "../report/html";
import type { Measured } from "./compare";
import { type Design, systemOf } from "./design";
import { FAILURES, failuresText } from "./failures";
import { infoTables } from "./info";

export const REPORT = "report.html";

const NOT_VERIFIED: Verdict = {
  state: "skipped",
  text: 'Not run. "bittrue run" and "bittrue verify" run the hardware.',
};

/** The comparison as JSON and CSV, and the self-contained HTML report. */
export async function reportOutput(
  design: Design,
  folder: string,
  measured: Measured,
  verdicts: readonly Verdict[] = [NOT_VERIFIED],
): Promise<Output> {
  const { title, warnings } = systemOf(design);
  const html = await htmlReport({
    name: design.name,
    title,
    summary: [...measured.summary, `Seed: ${measured.data.seed}`],
    warnings,
    verdicts,
    charts: measured.charts,
    results: measured.tables,
    facts: infoTables(design),
    settings: design.settings,
  });
  const contents = [html, jsonText(measured.data), csvText(measured.csv), failuresText(design, measured)];
  return outputOf(folder, contents);
}

/** Refuses an edited report now, not after a long simulation. */
export function guardReport(folder: string, force?: boolean): void {
  outputOf(folder, []).guard(force);
}

function outputOf(folder: string, contents: readonly string[]): Output {
  const names = [REPORT, "compare.json", "compare.csv", FAILURES];
  return new Output(folder, "report", Object.fromEntries(names.map((name, i) => [name, contents[i] ?? ""])));
}
