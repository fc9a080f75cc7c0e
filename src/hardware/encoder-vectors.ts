/** The vectors of any encoder core, whose input is payload bits. */
import { InputError } from "../errors";
import { range } from "../math/integer";
import { randomBits, Stream } from "../math/random";
import type { Core, VectorFrame, VectorRequest, VectorSet } from "./core";

/** `encode` takes `inputBits` in port order: the payload, then zeros. */
export function encoderVectors(
  payloadBits: number,
  encode: (input: ArrayLike<number>) => ArrayLike<number>,
  randomFrames: number,
  inputBits: number = payloadBits,
): Pick<Core, "vectors" | "inputOf" | "respond" | "traceKeys"> {
  const respond = (input: ArrayLike<number>): VectorFrame => ({
    kind: "given",
    input,
    output: encode(input),
    status: {},
  });
  const frameOf = (kind: string, bitAt: (i: number) => number): VectorFrame => ({
    ...respond(range(inputBits).map((i) => (i < payloadBits ? bitAt(i) : 0))),
    kind,
  });
  const directed: Record<string, (i: number) => number> = {
    "all-ones": () => 1,
    "all-zeros": () => 0,
    "first-bit": (i) => Number(i === 0),
    "last-bit": (i) => Number(i === payloadBits - 1),
  };
  return {
    traceKeys: [],
    respond,
    inputOf(): never {
      throw new InputError(
        "an encoder core takes payload bits, not samples. Remove hardware.block, or use encode.",
      );
    },
    vectors({ seed, frames = randomFrames }: VectorRequest): VectorSet {
      function* all(): Generator<VectorFrame> {
        for (const [kind, bitAt] of Object.entries(directed)) yield frameOf(kind, bitAt);
        for (const frame of range(frames)) {
          const bits = randomBits({ seed, point: 0, frame }, Stream.payload, payloadBits);
          yield frameOf("random", (i) => bits[i]);
        }
      }
      return { count: Object.keys(directed).length + frames, frames: all(), missed: [] };
    },
  };
}
