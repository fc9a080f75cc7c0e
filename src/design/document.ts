/** YAML and JSON files checked against a schema, with errors that name file, line and key. */
import { closest, distance } from "fastest-levenshtein";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { z } from "zod";
import { InputError } from "../errors";
import { excerpt, MEBIBYTE } from "../io/text";

export const MAX_DOCUMENT_BYTES = MEBIBYTE;

type Mapping = Record<string, unknown>;

function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** "Did you mean ...?" if a choice is near, and otherwise all the choices. */
export function suggest(word: string, choices: readonly string[]): string {
  const lower = word.toLowerCase();
  const near = closest(lower, choices);
  const isNear = distance(lower, near.toLowerCase()) <= Math.max(2, word.length / 3);
  return isNear ? `Did you mean "${near}"?` : `Choose from: ${choices.join(", ")}.`;
}

export class SettingsDocument {
  readonly data: Mapping;
  private readonly lines: LineCounter = new LineCounter();
  private readonly tree: Document;
  private readonly overridden: string[] = [];

  constructor(
    text: string,
    readonly label: string,
    /** False where the text was made from flags or an object, so that its lines mean nothing to the user. */
    private readonly hasLines: boolean = true,
  ) {
    this.tree = parseDocument(text, { lineCounter: this.lines, prettyErrors: false, logLevel: "error" });
    const [error] = this.tree.errors;
    if (error) {
      const { line } = this.lines.linePos(error.pos[0]);
      throw new InputError(`${label}:${line}: ${error.message}. Correct the YAML or JSON syntax there.`);
    }
    const data = plainValue(this.tree, label);
    if (!isMapping(data))
      throw new InputError(`${label}: expected "key: value" lines. Is it the right file?`);
    this.data = data;
  }

  /** Applies "a.b=value". The value is YAML; an empty one or null restores the default. */
  set(assignment: string): void {
    const match = /^([A-Za-z]\w*(?:\.[A-Za-z]\w*)*)=(.*)$/s.exec(assignment);
    if (!match)
      throw new InputError(`--set ${excerpt(assignment)}: write KEY=VALUE, as in formats.input.bits=5`);
    const [, key, text] = match;
    const parsed = parseDocument(text, { prettyErrors: false, logLevel: "error" });
    if (parsed.errors.length > 0)
      throw new InputError(`--set ${key}: ${parsed.errors[0].message}. Write YAML.`);
    const value = plainValue(parsed, `--set ${key}`);
    const path = key.split(".");
    let parent = this.data;
    for (const part of path.slice(0, -1)) {
      // A copy, since a YAML alias may share this mapping with another key.
      const child: Mapping =
        Object.hasOwn(parent, part) && isMapping(parent[part]) ? { ...parent[part] } : {};
      parent[part] = child;
      parent = child;
    }
    if (value === null) delete parent[path[path.length - 1]];
    else parent[path[path.length - 1]] = value;
    this.overridden.push(key);
  }

  validate<T>(schema: z.ZodType<T>): T {
    const result = schema.safeParse(this.data, { error: explain });
    if (result.success) return result.data;
    // A misspelt key also makes the right one go missing; the misspelling is the better clue.
    const { issues } = result.error;
    const issue = issues.find((each) => each.code === "unrecognized_keys") ?? issues[0];
    const path = issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path;
    throw this.error(path.join("."), issue.message);
  }

  error(key: string, problem: string): InputError {
    const wasSet = this.overridden.some(
      (set) => `${key}.`.startsWith(`${set}.`) || set.startsWith(`${key}.`),
    );
    const line = this.hasLines ? this.lineOf(key.split(".")) : undefined;
    const place = wasSet ? `${this.label} (--set)` : line ? `${this.label}:${line}` : this.label;
    return new InputError(`${place}: ${key}: ${problem}${/[.?]$/.test(problem) ? "" : "."}`);
  }

  /** The line of a key, or of its nearest parent that the file has. */
  private lineOf(path: string[]): number | undefined {
    let node: unknown = this.tree.contents;
    let offset: number | undefined;
    for (const part of path) {
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && key.value === part)
        : undefined;
      node = isSeq(node) ? node.items[Number(part)] : pair?.value;
      const marker = pair?.key ?? node;
      if (isNode(marker)) offset = marker.range?.[0];
    }
    return offset === undefined ? undefined : this.lines.linePos(offset).line;
  }
}

function plainValue(tree: Document, label: string): unknown {
  try {
    return tree.toJS({ maxAliasCount: 100 });
  } catch (error) {
    throw new InputError(`${label}: ${(error as Error).message}. Write the values out without aliases.`);
  }
}

const KINDS: Record<string, string> = {
  int: "a whole number",
  number: "a number",
  string: "text",
  boolean: "true or false",
  object: "keys and values, as in { key: value }",
  array: "a list, as in [a, b]",
};

function shown(value: unknown): string {
  if (typeof value === "string") return excerpt(value);
  return isMapping(value) ? "a mapping" : Array.isArray(value) ? "a list" : String(value ?? "an empty value");
}

function notAmong(value: unknown, choices: readonly unknown[]): string {
  const names = choices.filter((choice) => choice !== undefined).map(String);
  if (value === undefined) return `missing. Choose from: ${names.join(", ")}.`;
  const hint = typeof value === "string" ? suggest(value, names) : `Choose from: ${names.join(", ")}.`;
  return `${shown(value)} is not accepted. ${hint}`;
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "unrecognized_keys":
      return `unknown key. ${suggest(issue.keys[0], Object.keys((issue.inst as z.ZodObject).shape))}`;
    case "invalid_value":
      return notAmong(issue.input, issue.values);
    case "invalid_union": {
      const { discriminator, options } = issue as { discriminator?: string; options?: unknown[] };
      return discriminator && options
        ? notAmong((issue.input as Mapping)[discriminator], options)
        : undefined;
    }
    case "invalid_type": {
      const kind = KINDS[issue.expected] ?? issue.expected;
      return issue.input === undefined
        ? `missing. Give ${kind}`
        : `found ${shown(issue.input)}. Give ${kind}`;
    }
    case "too_small":
      if (issue.origin === "array") return `give at least ${issue.minimum} entries`;
      return `${shown(issue.input)} is too small. Give ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`;
    case "too_big":
      if (issue.origin === "array") return `give at most ${issue.maximum} entries`;
      return `${shown(issue.input)} is too large. Give ${issue.inclusive ? "at most" : "less than"} ${issue.maximum}`;
    default:
      return undefined;
  }
}
