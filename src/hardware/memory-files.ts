/** A list of words in the memory-initialization formats of simulators and FPGA tools. */
import { hexDigits } from "./beats";

export interface Memory {
  readonly bits: number;
  readonly words: readonly bigint[];
}

/** For `$readmemh`: one word a line and nothing else. */
export function hexFile({ bits, words }: Memory): string {
  return words.map((word) => `${hexDigits(word, bits)}\n`).join("");
}

/** For AMD's block memory generator. */
export function coeFile({ bits, words }: Memory): string {
  const vector = words.map((word) => hexDigits(word, bits)).join(",\n");
  return `; ${words.length} words of ${bits} bits\nmemory_initialization_radix=16;\nmemory_initialization_vector=\n${vector};\n`;
}

/** For Quartus. */
export function mifFile({ bits, words }: Memory): string {
  const header = `DEPTH = ${words.length};\nWIDTH = ${bits};\nADDRESS_RADIX = DEC;\nDATA_RADIX = HEX;\n`;
  const content = words.map((word, address) => `  ${address} : ${hexDigits(word, bits)};\n`).join("");
  return `${header}CONTENT BEGIN\n${content}END;\n`;
}
