/** Value change dumps (IEEE 1364), read as a stream since they run to gigabytes. */
import { closeSync, openSync, readSync } from "node:fs";
import { suggest } from "../design/document";
import { InputError } from "../errors";
import { excerpt, fileProblem, MEBIBYTE } from "./text";

export interface Variable {
  /** With its scopes, joined by dots. */
  readonly path: string;
  readonly id: string;
  readonly bits: number;
}

const MAX_BUS_BITS = 2 ** 20;

function* tokensOf(path: string): Generator<string, undefined> {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const buffer = Buffer.alloc(4 * MEBIBYTE);
    let rest = "";
    for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer)) {
      const tokens = (rest + buffer.toString("latin1", 0, size)).split(/\s+/);
      rest = tokens.pop() ?? "";
      if (rest.length > MAX_BUS_BITS)
        throw new InputError(`${path}: not a VCD file. Dump with $dumpvars, or convert it.`);
      for (const token of tokens) if (token) yield token;
    }
    // A last token with no line end after it was cut short, and is dropped.
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${path}: ${fileProblem(error)}`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
  return undefined;
}

export class Waveform {
  readonly variables: Variable[] = [];
  timescale: string = "";
  private readonly tokens: Generator<string, undefined>;

  constructor(readonly path: string) {
    this.tokens = tokensOf(path);
    const scopes: string[] = [];
    for (let keyword = this.next(); !keyword.endsWith("$enddefinitions"); keyword = this.next()) {
      const words: string[] = [];
      for (let word = this.next(); word !== "$end"; word = this.next()) words.push(word);
      if (keyword === "$scope") scopes.push(words[1]);
      if (keyword === "$upscope") scopes.pop();
      if (keyword === "$timescale") this.timescale = words.join("");
      if (keyword !== "$var") continue;
      const [, size, id, name] = words;
      if (name === undefined || !(Number(size) >= 0 && Number(size) <= MAX_BUS_BITS)) {
        throw new InputError(`${path}: cannot read the variable ${excerpt(words.join(" "))}. Dump it again.`);
      }
      this.variables.push({
        path: [...scopes, name.replace(/\[\d+:\d+\]$/, "")].join("."),
        id,
        bits: Number(size),
      });
    }
  }

  /** The variable whose path ends so. `key` is where the user named it. */
  find(name: string, key: string): Variable {
    const found = this.variables.filter(({ path }) => path === name || path.endsWith(`.${name}`));
    const exact = found.find(({ path }) => path === name);
    if (exact || new Set(found.map(({ id }) => id)).size === 1) return exact ?? found[0];
    if (found.length > 1)
      throw new InputError(
        `${key}: ${name} may be ${found[0].path} or ${found[1].path}. Give more of its path.`,
      );
    const depth = name.split(".").length;
    const tails = [...new Set(this.variables.map(({ path }) => path.split(".").slice(-depth).join(".")))];
    const hint =
      tails.length === 0 ? "" : suggest(name, tails).replace(/^(Choose from: .{300}[^,]*),.*/, "$1, ...");
    throw new InputError(`${key}: ${this.path} has no signal ${name}. ${hint}`);
  }

  /** Calls `onEdge` at each rising edge of the clock, with the watched values as they stood just before it. */
  sample(
    clock: Variable,
    watched: readonly Variable[],
    onEdge: (time: number, value: (variable: Variable) => string) => void,
  ): void {
    const values = new Map([clock, ...watched].map(({ id }) => [id, "x"]));
    const changes = new Map<string, string>();
    // A vector is written without its leading zeros, or its leading x or z.
    const value = ({ id, bits }: Variable): string => {
      const text = values.get(id) ?? "x";
      return text.padStart(bits, text[0] === "1" ? "0" : text[0]);
    };
    let time = 0;
    const settle = (): void => {
      if (values.get(clock.id) === "0" && changes.get(clock.id) === "1") onEdge(time, value);
      for (const [id, text] of changes) values.set(id, text);
      changes.clear();
    };
    for (const token of this.tokens) {
      if (token[0] === "#") {
        settle();
        time = Number(token.slice(1));
      } else if (token === "$comment") {
        while ((this.tokens.next().value ?? "$end") !== "$end");
      } else if (token[0] !== "$") {
        const isVector = "bBrRsS".includes(token[0]);
        const id = isVector ? (this.tokens.next().value ?? "") : token.slice(1);
        if (values.has(id)) changes.set(id, isVector ? token.slice(1) : token[0]);
      }
    }
    settle();
  }

  close(): void {
    this.tokens.return(undefined);
  }

  private next(): string {
    const token = this.tokens.next().value;
    if (token === undefined)
      throw new InputError(`${this.path}: ends inside its header. Is it a whole VCD file?`);
    return token;
  }
}
