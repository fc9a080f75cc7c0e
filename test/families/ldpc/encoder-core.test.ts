import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../src";
import { encoderPlan } from "../../../src/families/ldpc/hardware/encoder-plan";
import { range } from "../../../src/math/integer";
import { expectVerified } from "../../support/hardware";
import { anyDesign, built, design, designOn, parts, someBits } from "./support";

const hardware = { block: "encoder" };

test.each([
  [{ standard: "wifi", n: 648, rate: "1/2" }, ["icarus", "hls"]],
  [{ standard: "nr", baseGraph: 2, z: 6, fillers: 9 }, ["icarus"]],
  [{ standard: "ccsds", n: 128 }, ["icarus"]],
  [{ standard: "dvbs2", n: 16200, rate: "3/4" }, ["icarus"]],
])("the encoder core of %j gives the bit-level encoder's codewords", async (code, simulators) => {
  await expectVerified(design(code, { hardware }), simulators, 2);
});

test("the word-level plan equals the bit-level encoder on random matrices, and on C2", () => {
  const expectSame = (subject) => {
    const { code } = parts(subject);
    const { z } = code.source.structure;
    const word = code.codeword(someBits(code.payloadBits));
    const words = range(code.payloadBits / z).map((w) => [...word.subarray(w * z, (w + 1) * z)]);
    for (const { target, terms } of encoderPlan(code).steps) {
      words[target] = range(z).map((lane) =>
        terms.reduce(
          (sum, { column, shift, absent = 0 }) =>
            sum ^ (lane < absent ? 0 : words[column][(lane + shift) % z] + 0),
          0,
        ),
      );
    }
    expect(words.flat().slice(0, word.length).join("")).toBe(word.join(""));
  };
  fc.assert(
    fc.property(anyDesign, ({ base, z }) => {
      try {
        expectSame(built({ base, z, hardware }));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        fc.pre(false);
      }
    }),
    { numRuns: 150 },
  );
  expectSame(design({ standard: "ccsds", n: 8176 }));
});

test("a code whose payload is not first is refused", () => {
  expect(() => designOn("1 1 0 0\n0 1 0 0\n", {}, { hardware })).toThrow(
    /hardware.block: .* Reorder the columns/,
  );
});
