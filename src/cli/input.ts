import type { Command } from "commander";
import { InputError } from "../errors";
import { MAX_SAMPLE_BYTES, SAMPLE_FORMATS } from "../io/samples";
import { checkSize, readBytes } from "../io/text";
import { numberArgument } from "./shared";

/** The bytes of a file of frames, or of standard input. */
export async function readFrames(path: string | undefined): Promise<{ bytes: Buffer; label: string }> {
  if (path !== undefined && path !== "-") return { bytes: readBytes(path, MAX_SAMPLE_BYTES), label: path };
  if (process.stdin.isTTY && path === undefined)
    throw new InputError("no frames given. Name a file, or pipe them in.");
  const label = "standard input";
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    checkSize(size, MAX_SAMPLE_BYTES, label);
    chunks.push(chunk);
  }
  return { bytes: Buffer.concat(chunks), label };
}

export function withSampleFlags(command: Command): Command {
  return command
    .option("--sample-format <name>", `${SAMPLE_FORMATS.join(", ")}; default: told from the file`)
    .option("--sample-scale <x>", "what one unit in the file is worth", numberArgument)
    .option("--invert", "in the samples, positive means bit 1");
}
