/** What the commands have in common: their design argument, number parsing and printing. */
import { type Command, InvalidArgumentError } from "commander";
import { type Design, loadDesign, systemOf } from "../flows/design";
import { jsonText } from "../io/output";
import { REAL } from "../io/samples";
import type { Table } from "../report/content";
import { tableText } from "../report/terminal";

export const Exit = { done: 0, failed: 1, badInput: 2, missingTool: 3 } as const;

export interface JsonFlag {
  readonly json?: boolean;
}

export interface DesignFlags extends JsonFlag {
  readonly set?: string[];
}

export function plainCommand(program: Command, name: string, description: string): Command {
  return program.command(name).description(description).option("--json", "print one JSON document");
}

export function designCommand(program: Command, name: string, description: string): Command {
  return plainCommand(program, name, description)
    .argument("<design>", "a design file, or a preset's name")
    .option("--set <key=value>", "override a key of the design; repeatable", repeatable);
}

export function repeatable(item: string, earlier: string[] = []): string[] {
  return [...earlier, item];
}

export function designFrom(source: string, flags: DesignFlags): Design {
  const design = loadDesign(source, { set: flags.set });
  for (const warning of systemOf(design).warnings) warn(warning);
  return design;
}

/** Accepts forms such as 1e6. The flows check the range. */
export function numberArgument(text: string): number {
  if (!REAL.test(text)) throw new InvalidArgumentError("Give a number, such as 200 or 1e6.");
  return Number(text);
}

export function listArgument(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}

export function warn(text: string): void {
  process.stderr.write(`warning: ${text}\n`);
}

/** Prints the JSON document if that was asked for, and the text otherwise. */
export function print(flags: JsonFlag, document: unknown, text: () => readonly (string | Table)[]): void {
  const lines = (): string[] =>
    text().map((part) => `${typeof part === "string" ? part : tableText(part)}\n`);
  process.stdout.write(flags.json ? jsonText(document) : lines().join(""));
}
