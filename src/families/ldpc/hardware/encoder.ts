/** The encoder core: payload words in, the whole codeword out, z bits a beat. */
import { KeyError } from "../../../errors";
import { portWidths } from "../../../hardware/beats";
import type { Core, Ports } from "../../../hardware/core";
import { encoderVectors } from "../../../hardware/encoder-vectors";
import { render, renderModules, wrapList } from "../../../hardware/render";
import { type RomColumn, renderRom } from "../../../hardware/rom";
import type { Files } from "../../../io/output";
import { bitsFor, largest, range } from "../../../math/integer";
import type { Block } from "../code/quasi-cyclic";
import type { Ldpc } from "../decoders";
import { encoderPlan, type Step } from "./encoder-plan";

/** From the row that ends a sum to the first row that may read it: the pipeline of encoder.v. */
const WRITE_DELAY = 4;

interface Row extends Block {
  readonly target: number;
  readonly last: boolean;
}

/** One term a clock. A sum's terms are taken as they become ready, with idle rows where none is. */
function rowsOf(steps: readonly Step[], outputs: number, lanes: number): (Row | undefined)[] {
  const rows: (Row | undefined)[] = [];
  const ready: number[] = [];
  const readyAt = ({ column }: Block): number => ready[column] ?? 0;
  for (const { target, terms } of steps) {
    const order =
      terms.length > 0
        ? terms.toSorted((a, b) => readyAt(a) - readyAt(b))
        : [{ column: 0, shift: 0, absent: lanes }];
    for (const [i, term] of order.entries())
      rows[Math.max(rows.length, readyAt(term))] = { ...term, target, last: i === order.length - 1 };
    ready[target] = rows.length - 1 + WRITE_DELAY;
  }
  // The pipeline empties before the first word is sent, so back-pressure never holds up a write.
  rows.length += WRITE_DELAY;
  return [
    ...rows,
    ...range(outputs).map((column) => ({ column, shift: 0, target: 0, last: column === outputs - 1 })),
  ];
}

export function encoderCore({ code, graph, settings }: Ldpc): Core {
  const { z, columns } = code.source.structure;
  if (graph.lanes !== z)
    throw new KeyError(
      "hardware.lanes",
      `an encoder core works on all ${z} lanes, and at most 512. Remove this key`,
    );
  const { words, steps } = encoderPlan(code);
  const rows = rowsOf(steps, columns, z);
  const inputBeats = (code.payloadBits + code.fillers.length) / z;
  const top = `${settings.name}_encoder`;
  const ports: Ports = {
    input: { count: z, bits: 1, meaning: `${z} x payload bit.` },
    output: { count: z, bits: 1, meaning: `${z} x codeword bit.` },
    status: [],
  };
  const bits = {
    word: bitsFor(words - 1),
    rotate: bitsFor(z - 1),
    absent: bitsFor(largest(rows.map((row) => row?.absent ?? 0))),
    step: bitsFor(rows.length - 1),
  };
  const context = {
    ...portWidths(ports),
    name: settings.name,
    title: `${code.source.title} (${code.codedBits},${code.payloadBits}) encoder`,
    top,
    ports,
    bits,
    lanes: z,
    words,
    columns,
    inputBeats,
    lastInput: inputBeats - 1,
    firstOutput: rows.length - columns,
    lastStep: rows.length - 1,
    outputPadding: portWidths(ports).outputBits - z,
    fillers: code.fillers.length,
    inOrder: graph.order.every((bit, i) => bit === i),
  };
  const table: RomColumn<Row>[] = [
    { name: "valid", bits: 1, meaning: "0 on an idle clock", value: () => true },
    { name: "word", bits: bits.word, meaning: "to read", value: (row) => row.column },
    { name: "rotate", bits: bits.rotate, meaning: "lanes", value: (row) => row.shift },
    {
      name: "absent",
      bits: bits.absent,
      meaning: "how many of the first lanes to clear",
      value: (row) => row.absent ?? 0,
    },
    { name: "last", bits: 1, meaning: "of a sum, or of the output", value: (row) => row.last },
    { name: "target", bits: bits.word, meaning: "where the sum goes", value: (row) => row.target },
  ];
  const encode = (input: ArrayLike<number>): Int32Array => {
    const word = code.codeword(Uint8Array.from(range(inputBeats * z), (i) => input[i]));
    return graph.order.map((bit) => word[bit]);
  };
  const clocksPerFrame = inputBeats + rows.length + WRITE_DELAY;
  return {
    ...encoderVectors(code.payloadBits, encode, settings.vectors.frames, inputBeats * z),
    top,
    ports,
    facts: { lanes: z, inputBeats, outputBeats: columns, clocksPerFrame, memoryBits: words * z },
    memoryBits: words * z,
    maxQuietClocks: clocksPerFrame,
    files(): Files {
      const terms = rows.slice(0, context.firstOutput).filter((row) => row !== undefined);
      const termList = wrapList(
        terms.map(
          (row) => `{${row.column}, ${row.shift}, ${row.absent ?? 0}, ${row.last ? row.target : -1}}`,
        ),
      );
      const about = ["The terms of each parity word, then the words to send."];
      return {
        ...renderModules(["ldpc/encoder.v", "ldpc/rotator.v", "common/ram.v"], context),
        ...renderRom(
          { unit: "encoder_table", about, columns: table, rows, style: settings.hardware.rom },
          context,
        ),
        [`hls/${top}_hls.cpp`]: render("ldpc/encoder.cpp", { ...context, termList, terms: terms.length }),
        ...(context.inOrder ? {} : { "output_order.txt": `${graph.order.join("\n")}\n` }),
      };
    },
    notes: () => render("ldpc/encoder_notes.md", context),
  };
}
