import { existsSync } from "node:fs";
import { parse } from "yaml";
import { InputError } from "../errors";
import { jsonText, writeWhole } from "../io/output";
import { isFile } from "./design";
import { presetText } from "./presets";

/** Writes a preset's design file as a starting point: commented YAML, or JSON for a name ending in .json. */
export function init(preset: string, file: string, options: { readonly force?: boolean } = {}): void {
  const text = presetText(preset);
  if (existsSync(file) && !(options.force && isFile(file))) {
    throw new InputError(
      `${file}: already exists. Choose another name, or pass --force to overwrite a file.`,
    );
  }
  writeWhole(file, /\.json$/i.test(file) ? jsonText(parse(text)) : text);
}
