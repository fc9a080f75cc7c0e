/** Finds the sources in a hardware folder that the user may have edited or written. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors";
import { lineError } from "../io/frames";
import { dataLines, excerpt, MEBIBYTE, readText } from "../io/text";
import { FILE_LIST } from "./emit";

export function requireFolder(folder: string, remedy: string): void {
  if (!existsSync(folder) || !statSync(folder).isDirectory())
    throw new InputError(`${folder}: no such folder. ${remedy}`);
}

function filesIn(folder: string, part: string, pattern: RegExp): string[] {
  if (!existsSync(join(folder, part))) return [];
  const names = readdirSync(join(folder, part)).filter((name) => pattern.test(name));
  return names.sort().map((name) => `${part}/${name}`);
}

/** What `rtl.f` lists; without it, the Verilog files in `rtl/` or else in the folder itself. */
export function verilogSources(folder: string): string[] {
  const list = join(folder, FILE_LIST);
  if (existsSync(list)) {
    return dataLines(readText(list, MEBIBYTE)).map((line) => {
      const path = line.text.trim().replace(/\\/g, "/");
      if (existsSync(join(folder, path))) return path;
      throw lineError(
        list,
        line,
        `${excerpt(path)} is not a file. List one source a line, relative to the list.`,
      );
    });
  }
  const found = filesIn(folder, existsSync(join(folder, "rtl")) ? "rtl" : ".", /(?<!_tb)\.s?v$/);
  if (found.length === 0)
    throw new InputError(`${folder}: holds no Verilog. Give a folder made by "bittrue emit".`);
  return found;
}

export function hlsSources(folder: string): string[] {
  const found = filesIn(folder, "hls", /\.cpp$/);
  if (found.length === 0)
    throw new InputError(`${folder}: holds no hls/*.cpp. Give a folder made by "bittrue emit".`);
  return found;
}
