/** The CI gate's result in the forms that CI systems show. */
import { XMLBuilder } from "fast-xml-parser";
import { sum } from "../math/integer";

export interface Gate {
  readonly design: string;
  readonly name: string;
  readonly state: "passed" | "failed" | "skipped" | "missing tool";
  readonly detail: string;
  readonly seconds: number;
}

const ELEMENTS = {
  passed: undefined,
  failed: "failure",
  skipped: "skipped",
  "missing tool": "error",
} as const;

/** XML 1.0 cannot hold control characters, even escaped. */
function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "?");
}

export function junitXml(gates: readonly Gate[]): string {
  const totals = (among: readonly Gate[]): object => {
    const count = (state: Gate["state"]): number => among.filter((gate) => gate.state === state).length;
    const time = sum(among.map(({ seconds }) => seconds)).toFixed(3);
    return {
      "@tests": among.length,
      "@failures": count("failed"),
      "@errors": count("missing tool"),
      "@time": time,
    };
  };
  const testcase = ({ design, name, state, detail, seconds }: Gate): object => {
    const text = printable(detail);
    const element = ELEMENTS[state];
    const body = element
      ? { [element]: { "@message": text.split("\n")[0], "#text": text } }
      : { "system-out": text };
    return { "@classname": design, "@name": name, "@time": seconds, ...body };
  };
  const testsuite = [...new Set(gates.map(({ design }) => design))].map((design) => {
    const own = gates.filter((gate) => gate.design === design);
    const skipped = own.filter(({ state }) => state === "skipped").length;
    return { "@name": design, ...totals(own), "@skipped": skipped, testcase: own.map(testcase) };
  });
  const builder = new XMLBuilder({ ignoreAttributes: false, attributeNamePrefix: "@", format: true });
  return builder.build({
    "?xml": { "@version": "1.0", "@encoding": "UTF-8" },
    testsuites: { "@name": "bittrue", ...totals(gates), testsuite },
  });
}

export function markdownSummary(gates: readonly Gate[]): string {
  const plain = (text: string): string => printable(text).replace(/[\\`*_[\]<>|&~$]/g, "\\$&");
  const bad = gates.filter(({ state }) => state === "failed" || state === "missing tool");
  const rows = gates.map(({ design, name, state, detail }) => {
    const result = state === "passed" || state === "skipped" ? state : `**${state}**`;
    return `| ${plain(design)} | ${name} | ${result} | ${plain(detail.split("\n")[0])} |`;
  });
  // Indented text is a code block that nothing inside it can close.
  const details = bad
    .filter(({ detail }) => detail.includes("\n"))
    .map(
      ({ design, name, detail }) =>
        `\n### ${plain(design)}: ${name}\n\n${printable(detail).replace(/^/gm, "    ")}`,
    );
  const title = `## bittrue check: ${bad.length === 0 ? "passed" : `${bad.length} of ${gates.length} gates did not pass`}`;
  return `${[title, "", "| Design | Gate | Result | Detail |", "|---|---|---|---|", ...rows, ...details].join("\n")}\n`;
}
