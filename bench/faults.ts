/** Single faults in Verilog, made mechanically from its text. */
import type { Files } from "../src/io/output";

export interface Fault {
  readonly kind: string;
  readonly file: string;
  readonly line: number;
  readonly before: string;
  readonly after: string;
  /** The whole file, with the fault. */
  readonly text: string;
}

type Rule = readonly [kind: string, pattern: RegExp, replacement: string];

const RULES: readonly Rule[] = [
  ["tie", / < /g, " <= "],
  ["tie", / > /g, " >= "],
  ["tie", / >= /g, " > "],
  ["tie", /(?<=(?:if \(|= |&& |\|\| )[\w$[\]]+) <= /g, " < "],
  ["comparison", / < /g, " > "],
  ["comparison", / > /g, " < "],
  ["comparison", / == (?!")/g, " != "],
  ["comparison", / != (?!")/g, " == "],
  ["saturation bound", /(?<=[?:=,] )(\w*(?:MAX|MIN|LIMIT|FULL)\w*)(?=[;)} ])/g, "($1 ^ 1'b1)"],
  ["saturation bound", /"symmetric"(?=;|\))/g, '"saturate"'],
  ["shift", / << /g, " << 1 << "],
  ["shift", / >> /g, " >> 1 >> "],
  ["shift", / >>> /g, " >> "],
  ["shift", / >>> /g, " >>> 1 >>> "],
  ["arithmetic", /(?<=[a-z\d]) \+ (?=[a-z])/g, " - "],
  ["arithmetic", /(?<=[a-z\d]) - (?=[a-z])/g, " + "],
  ["arithmetic", / \^ /g, " | "],
  ["handshake", / && !?\w*(?:ready|valid|last|busy|advance|full|empty)\w*(?![\w[(])/g, ""],
  ["handshake", /(?<![\w.!])!?\w*(?:ready|valid|busy|advance|full|empty)\w* && /g, ""],
  ["handshake", / \|\| !?\w*(?:ready|valid)\w*(?![\w[(])/g, ""],
  ["control", / && /g, " || "],
  ["control", /\bif \(!/g, "if ("],
];

/** Tables are data, and declarations and loop headers are structure, not logic. */
function isLogic(code: string): boolean {
  return !/^\s*(`|input |output |parameter |localparam integer |genvar |initial |\d+'d\d+:)|\bfor \(|begin : /.test(
    code,
  );
}

export function allFaults(files: Files): Fault[] {
  return Object.entries(files)
    .filter(([file]) => file.startsWith("rtl/"))
    .flatMap(([file, text]) => {
      const lines = text.split("\n");
      return lines.flatMap((whole, index) => {
        const code = whole.replace(/\s*\/\/.*/, "");
        if (!isLogic(code)) return [];
        return RULES.flatMap(([kind, pattern, replacement]) =>
          [...code.matchAll(pattern)].map((match): Fault => {
            const after =
              code.slice(0, match.index) +
              replacement.replace("$1", match[1]) +
              code.slice(match.index + match[0].length);
            return {
              kind,
              file,
              line: index + 1,
              before: code.trim(),
              after: after.trim(),
              text: lines.with(index, after).join("\n"),
            };
          }),
        );
      });
    });
}
