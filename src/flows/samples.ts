import { MAX_SAMPLE_BYTES, parseSamples, SAMPLE_FORMATS, type SampleOptions } from "../io/samples";
import { readBytes } from "../io/text";
import { type Design, systemOf } from "./design";
import { checkChoice } from "./options";

export function samplesFrom(
  design: Design,
  bytes: Uint8Array,
  label: string,
  options: SampleOptions,
): Float64Array[] {
  if (options.sampleFormat !== undefined) checkChoice("sample-format", options.sampleFormat, SAMPLE_FORMATS);
  return parseSamples(bytes, label, systemOf(design).frameLengths, options);
}

/** The frames in a file of captured samples: text, CSV, .npy, or raw int8 or float32. */
export function readSamples(design: Design, path: string, options: SampleOptions = {}): Float64Array[] {
  return samplesFrom(design, readBytes(path, MAX_SAMPLE_BYTES), path, options);
}
