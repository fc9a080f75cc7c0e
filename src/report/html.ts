import { stringify } from "yaml";
import { render } from "../hardware/render";
import type { Chart, Table } from "./content";
import { chartSvg } from "./plot";

export interface Verdict {
  readonly state: "passed" | "failed" | "skipped";
  readonly text: string;
}

export interface Report {
  readonly name: string;
  readonly title: string;
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
  readonly verdicts: readonly Verdict[];
  readonly charts: readonly Chart[];
  readonly results: readonly Table[];
  readonly facts: readonly Table[];
  readonly settings: object;
}

/** One page that needs no network, script or other file. */
export async function htmlReport(report: Report): Promise<string> {
  const figures = await Promise.all(
    report.charts.map(async (chart) => ({ title: chart.title, svg: (await chartSvg(chart)) ?? "" })),
  );
  return render("report/report.html", { ...report, figures, design: stringify(report.settings) });
}
