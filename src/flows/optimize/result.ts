/** The optimized design as a file that is ready to use, and its plot. */
import { existsSync } from "node:fs";
import { basename, dirname, extname, join, relative, resolve } from "node:path";
import { Document, visit } from "yaml";
import { InputError } from "../../errors";
import type { Change } from "../../families/family";
import { jsonText, writeTogether } from "../../io/output";
import type { Chart } from "../../report/content";
import { chartSvg } from "../../report/plot";
import { type Design, sourcePaths } from "../design";
import { variantOf } from "../variant";

function plotPath(file: string): string {
  return join(dirname(file), `${basename(file, extname(file))}.loss.svg`);
}

export function guardResult(file: string, force?: boolean): void {
  const taken = [file, plotPath(file)].find(existsSync);
  if (taken && !force)
    throw new InputError(`${taken}: already exists. Choose another name, or pass --force to overwrite.`);
}

export async function writeResult(
  base: Design,
  changes: Change,
  summary: readonly string[],
  chart: Chart,
  file: string,
): Promise<string[]> {
  const paths = sourcePaths(base);
  // The files that the design names must be found from its new place.
  const moved = (_: string, value: unknown): unknown =>
    typeof value === "string" && Object.hasOwn(paths, value)
      ? relative(resolve(dirname(file)), paths[value]).replace(/\\/g, "/")
      : value;
  // A new target needs its own points and frame limit, so those go back to their defaults.
  const limits: Change = "compare.target" in changes ? { "compare.maxFrames": "", "channel.snr": "" } : {};
  const settings: unknown = JSON.parse(
    JSON.stringify(variantOf(base, { ...changes, ...limits }).settings, moved),
  );
  const document = new Document(settings, { compat: "yaml-1.1" });
  document.commentBefore = ["Formats chosen by bittrue optimize.", ...summary]
    .map((line) => ` ${line}`)
    .join("\n");
  visit(document, {
    Map(_, node, path) {
      node.flow = path.length > 3;
    },
  });
  const text = /\.json$/i.test(file) ? jsonText(settings) : document.toString();
  writeTogether(dirname(file), {
    [basename(file)]: text,
    [basename(plotPath(file))]: `${await chartSvg(chart)}\n`,
  });
  return [file, plotPath(file)];
}
