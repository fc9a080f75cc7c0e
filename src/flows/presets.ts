import { readdirSync, readFileSync } from "node:fs";
import { suggest } from "../design/document";
import { InputError } from "../errors";
import { packagePath } from "../package";

export function presetNames(): string[] {
  return readdirSync(packagePath("designs"))
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => file.slice(0, -".yaml".length))
    .sort();
}

/** A preset's commented design file. */
export function presetText(name: string): string {
  const names = presetNames();
  if (!names.includes(name)) throw new InputError(`${name}: no such preset. ${suggest(name, names)}`);
  return readFileSync(packagePath("designs", `${name}.yaml`), "utf8");
}
