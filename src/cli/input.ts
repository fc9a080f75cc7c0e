import { InputError } from "../errors";
import { checkSize, decodeText, MEBIBYTE, readText } from "../io/text";

const MAX_FRAME_BYTES = 256 * MEBIBYTE;

/** The text of a file of frames, or of standard input. */
export async function readFrames(path: string | undefined): Promise<{ text: string; label: string }> {
  if (path !== undefined && path !== "-") return { text: readText(path, MAX_FRAME_BYTES), label: path };
  if (process.stdin.isTTY && path === undefined)
    throw new InputError("no frames given. Name a file, or pipe them in.");
  const label = "standard input";
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    checkSize(size, MAX_FRAME_BYTES, label);
    chunks.push(chunk);
  }
  return { text: decodeText(Buffer.concat(chunks), label), label };
}
