import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decoder, encode, info } from "../../../src";
import { inputInterleaver, nrOrder } from "../../../src/families/polar/code/nr";
import { attachCrc, crcColumns, crcOf, NR_CRCS, passesCrc } from "../../../src/math/crc";
import { bits, scratch } from "../../support/files";
import { knownAnswers, outsideTest } from "../../support/outside";
import { blockOf, multiply, parts, pattern, polar, text } from "./support";

describe("CRC", () => {
  const digits = bits([..."123456789"].map((c) => c.charCodeAt(0).toString(2).padStart(8, "0")).join(""));

  test.each([
    ["CRC-8/SMBUS", { bits: 8, polynomial: 0x07, init: 0, xorOut: 0 }, 0xf4],
    ["CRC-16/XMODEM", NR_CRCS.crc16, 0x31c3],
    ["CRC-24/LTE-A", NR_CRCS.crc24a, 0xcde703],
    ["CRC-24/LTE-B", NR_CRCS.crc24b, 0x23ef52],
    ["CRC-32/BZIP2", { bits: 32, polynomial: 0x04c11db7, init: 0xffffffff, xorOut: 0xffffffff }, 0xfc891918],
  ])("%s gives its check value", (_, crc, check) => expect(crcOf(crc, digits)).toBe(check));

  outsideTest("the 5G known answers", () => {
    for (const { crc, input, output } of knownAnswers("nr-crc")) {
      const named = NR_CRCS[`crc${crc.toLowerCase()}` as keyof typeof NR_CRCS];
      expect(text(attachCrc(named, bits(input)))).toBe(input + output);
    }
  });

  test("the columns of a block cancel just when it passes", () => {
    const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 32 }), word, word, word, fc.nat(99), (size, a, b, c, flip) => {
        const crc = {
          bits: size,
          polynomial: ((a | 1) >>> 0) % 2 ** size,
          init: b % 2 ** size,
          xorOut: c % 2 ** size,
        };
        const block = attachCrc(crc, pattern(20));
        if (flip < block.length) block[flip] ^= 1;
        const { start, columns } = crcColumns(crc, 20);
        const syndrome = columns.reduce((sum, column, i) => sum ^ (block[i] ? column : 0), start);
        expect([syndrome === 0, passesCrc(crc, block)]).toEqual([flip >= block.length, flip >= block.length]);
      }),
    );
  });

  test("a polynomial may have its top term or not", () => {
    const words = ["crc16", { bits: 16, polynomial: 0x1021 }, { bits: 16, polynomial: 0x11021 }].map((crc) =>
      text(encode(polar({ n: 64, k: 20, crc }), pattern(20))),
    );
    expect(new Set(words).size).toBe(1);
  });
});

describe("encoding", () => {
  test("(8,4) puts the payload on bits 3, 5, 6 and 7 of u", () => {
    expect(encode(polar({ n: 8, k: 4 }), [1, 0, 1, 1])).toEqual(multiply([0, 0, 0, 1, 0, 0, 1, 1]));
  });

  test("a systematic word shows its payload and has zeros at the frozen bits, for any frozen set", () => {
    fc.assert(
      fc.property(fc.subarray([...Array(16).keys()], { minLength: 1, maxLength: 15 }), (indices) => {
        const folder = scratch({ "set.txt": indices.join(" ") });
        const file = { file: "set.txt", fileMarks: "information", firstIndex: 0 };
        const payload = pattern(indices.length + 3).slice(3);
        const word = encode(
          polar({ n: 16, k: indices.length, systematic: true, ...file }, {}, folder),
          payload,
        );
        expect(indices.map((index) => word[index])).toEqual([...payload]);
        expect(multiply(word).filter((_, index) => !indices.includes(index))).not.toContain(1);
      }),
      { numRuns: 40 },
    );
  });

  test("the longest code encodes and decodes", () => {
    const design = polar({ n: 32768, k: 16000, crc: "crc24a", designSnr: 1.5 }, { decoder: { list: 2 } });
    const llrs = Array.from(encode(design, pattern(16000)), (bit, i) =>
      bit ^ Number(i % 37 === 5) ? -3 : 3,
    );
    expect(text(decoder(design)(llrs).output)).toBe(text(pattern(16000)));
  });
});

describe("5G chains", () => {
  outsideTest("the uplink known answers", () => {
    for (const { a, e, input, output } of knownAnswers("nr-polar-uplink")) {
      expect(text(encode(polar({ standard: "nr-uplink", k: a, e }), bits(input)))).toBe(output);
    }
  });

  outsideTest("the known answers of the input interleaver and the transform", () => {
    for (const { k, e, inputInterleave, input, output } of knownAnswers("nr-polar-encode")) {
      const payload = inputInterleave ? inputInterleaver(k).map((from) => Number(input[from])) : bits(input);
      expect(text(encode(polar({ n: e, k }), payload))).toBe(output);
    }
  });

  // Digests of what Robert Maunder's polar-3gpp-matlab sends for the same payloads.
  test.each([
    ["parity checks, shortened", { standard: "nr-uplink", k: 12, e: 30 }, "5f55ee4b7a78fbdf"],
    ["parity checks, punctured", { standard: "nr-uplink", k: 15, e: 100 }, "76a7f98f72218cdb"],
    [
      "parity checks, just short of the row-weight rule",
      { standard: "nr-uplink", k: 17, e: 212 },
      "5d467d6040dd7a57",
    ],
    ["parity checks by row weight", { standard: "nr-uplink", k: 17, e: 213 }, "a7ec094b68d3deb8"],
    ["punctured with E < 3N/4", { standard: "nr-uplink", k: 40, e: 165 }, "394cf326e68331ed"],
    ["punctured with E = 3N/4", { standard: "nr-uplink", k: 200, e: 768 }, "e2755a0bff84acb6"],
    ["repeated", { standard: "nr-uplink", k: 84, e: 4000 }, "cc5a835742867714"],
    ["one block, just", { standard: "nr-uplink", k: 360, e: 1087 }, "47d8913680144be1"],
    ["two blocks, a filler and an odd E", { standard: "nr-uplink", k: 361, e: 1089 }, "0b3dd81629cce4b4"],
    ["the largest payload", { standard: "nr-uplink", k: 1706, e: 4000 }, "d53d2d5bc6e2d4ec"],
    ["downlink, padded", { standard: "nr-downlink", k: 1, e: 108, rnti: 0x4601 }, "85f349b0ddc011d4"],
    ["downlink with no RNTI", { standard: "nr-downlink", k: 40, e: 432 }, "6d6a015df7ece46a"],
    ["downlink with an RNTI", { standard: "nr-downlink", k: 40, e: 432, rnti: 0x4601 }, "4df0fd7cc7e97023"],
    [
      "the largest downlink payload",
      { standard: "nr-downlink", k: 140, e: 1728, rnti: 0x4601 },
      "33fc887666f3b094",
    ],
    ["broadcast", { standard: "nr-broadcast", k: 32, e: 864 }, "256655bdb92b734a"],
  ])("%s", (_, code, digest) => {
    const sent = text(encode(polar(code), pattern(code.k)));
    expect(createHash("sha256").update(sent).digest("hex").slice(0, 16)).toBe(digest);
  });

  test("every accepted size has room for its bits, shortens only zeros, and decodes", () => {
    const uplink = fc.record({
      standard: fc.constant("nr-uplink"),
      k: fc.oneof(fc.integer({ min: 12, max: 30 }), fc.integer({ min: 12, max: 1706 })),
    });
    const downlink = fc.record({ standard: fc.constant("nr-downlink"), k: fc.integer({ min: 1, max: 140 }) });
    fc.assert(
      fc.property(fc.oneof(uplink, downlink), fc.nat(100), ({ standard, k }, spare) => {
        const e = Math.min(8192, Math.round((Math.max(12, k) + 24) * 1.03 ** spare));
        const design = polar({ standard, k, e }, { decoder: { list: 2 } });
        const { block, shortened } = parts(design).code.chain;
        const word = block.encode(pattern(block.messageBits));
        expect(shortened.map((bit) => word[bit])).not.toContain(1);
        const llrs = Array.from(encode(design, pattern(k)), (bit) => (bit ? -4 : 4));
        for (const model of ["fixed", "float"] as const) {
          const { output, status } = decoder(design, model)(llrs);
          expect([text(output), status]).toEqual([text(pattern(k)), { passed: true, rank: 0, metric: 0 }]);
        }
      }),
      { numRuns: 60 },
    );
  });

  test("another RNTI fails the CRC", () => {
    const code = { standard: "nr-downlink", k: 40, e: 216 };
    const llrs = Array.from(encode(polar({ ...code, rnti: 17 }), pattern(40)), (bit) => (bit ? -4 : 4));
    const passed = [17, 0x4601].map((rnti) => decoder(polar({ ...code, rnti }))(llrs).status.passed);
    expect(passed).toEqual([true, false]);
  });

  test("the parity-check bit of least row weight is where srsRAN has it", () => {
    const last = (k: number) => blockOf(polar({ standard: "nr-uplink", k, e: 400 })).layout.parities[2];
    expect([12, 15, 16, 19].map(last)).toEqual([252, 252, 248, 248]);
  });

  test("info names the mother code and the rate matching", () => {
    expect(info(polar({ standard: "nr-uplink", k: 361, e: 1089 }))).toMatchObject({
      n: 512,
      k: 361,
      blocks: 2,
      rateMatching: "repetition",
    });
    expect(nrOrder(8)).toEqual([0, 1, 2, 4, 3, 5, 6, 7]);
  });
});

test.each([
  [{ n: 100, k: 50 }, {}, /code\.n/],
  [{ n: 16, k: 8, crc: "crc11" }, {}, /code\.k.*Give 5 or less/],
  [{ n: 2048, k: 8, construction: "nr" }, {}, /code\.construction.*Use gaussian/],
  [{ n: 64, k: 8, designSnr: 2 }, {}, /code\.designSnr.*choose gaussian/],
  [{ n: 64, k: 8, construction: "file" }, {}, /no file is named/],
  [{ n: 64, k: 8, construction: "nr", file: "x" }, {}, /code\.file.*reads no file/],
  [{ n: 64, k: 8, crc: 11 }, {}, /code\.crc.*crc11/],
  [{ n: 64, k: 8, crc: { bits: 16, polynomial: 0x8408 } }, {}, /polynomial.*reversed/],
  [{ n: 64, k: 8, crc: { bits: 8, polynomial: 0x1021 } }, {}, /polynomial.*too wide/],
  [{ standard: "nr-uplink", k: 12, e: 20 }, {}, /code\.e.*21 bits/],
  [{ standard: "nr-uplink", k: 100, e: 9000 }, {}, /code\.e.*8192/],
  [{ n: 64, k: 8 }, { decoder: { list: 33 } }, /decoder\.list/],
  [{ n: 64, k: 8 }, { hardware: { lanes: 4 } }, /hardware\.lanes.*decoder\.maxNode to 4/],
  [{ n: 64, k: 8 }, { formats: { metric: { overflow: "wrap" } } }, /formats\.metric\.overflow.*Use saturate/],
])("%j %j is refused", (code, rest, message) => expect(() => polar(code, rest)).toThrow(message));
