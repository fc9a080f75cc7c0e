import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decoder, encode, info } from "../../../src";
import { SystematicEncoder } from "../../../src/families/ldpc/code/encoder";
import { matrixOfRows } from "../../../src/families/ldpc/code/matrix";
import { range } from "../../../src/math/integer";
import { packageJson } from "../../../src/package";
import { bits } from "../../support/files";
import { knownAnswers, outsidePath, outsideTest } from "../../support/outside";
import { design, parts, rowsOf, someBits, unsatisfied } from "./support";

const tableOf = (name: string) =>
  packageJson<{ codes: { n: number; rate: string; addresses: number[][] }[] }>("data", `ldpc-${name}.json`)
    .codes;
const rowsIn = (code: object) => rowsOf(parts(design(code)).code.source.matrix);

function expectSystematic(code: object, k?: number) {
  const subject = parts(design(code)).code;
  const payload = someBits(subject.payloadBits);
  const word = subject.codeword(payload);
  const found = {
    unsatisfied: unsatisfied(rowsOf(subject.source.matrix), word),
    payloadFirst: payload.every((bit, i) => word[i] === bit),
    k: subject.payloadBits,
  };
  expect(found, JSON.stringify(code)).toEqual({ unsatisfied: 0, payloadFirst: true, k: k ?? found.k });
  return subject;
}

describe("every code of the standards encodes systematically", () => {
  const ofRate = (n: number, rate: string) => (n * Number(rate[0])) / Number(rate[2]);

  test("802.11n and 802.16e, with a gap of at most two circulants", () => {
    const wifi = tableOf("wifi").map(({ n, rate }) => ({ standard: "wifi", n, rate }));
    const wimax = tableOf("wimax").flatMap(({ rate }) =>
      range(19).map((i) => ({ standard: "wimax", n: 576 + 96 * i, rate })),
    );
    expect([wifi.length, wimax.length]).toEqual([12, 114]);
    for (const code of [...wifi, ...wimax]) {
      expect(expectSystematic(code, ofRate(code.n, code.rate)).gap).toBeLessThanOrEqual(code.n / 12);
    }
  });

  test("5G, at all 51 lifting sizes", () => {
    const sizes = [2, 3, 5, 7, 9, 11, 13, 15]
      .flatMap((a) => range(8).map((j) => a * 2 ** j))
      .filter((z) => z <= 384);
    expect(sizes).toHaveLength(51);
    for (const z of sizes) {
      for (const [baseGraph, columns] of [
        [1, 22],
        [2, 10],
      ]) {
        expect(expectSystematic({ standard: "nr", baseGraph, z }, columns * z).gap).toBeLessThanOrEqual(
          2 * z,
        );
      }
    }
  });

  test("CCSDS, where C2's encoder is quasi-cyclic", () => {
    for (const n of [128, 256, 512]) expectSystematic({ standard: "ccsds", n }, n / 2);
    const c2 = expectSystematic({ standard: "ccsds", n: 8176 }, 7154);
    const rotated = (word: Uint8Array) => word.map((_, i) => word[i - (i % 511) + ((i + 510) % 511)]);
    const payload = someBits(7154);
    expect(c2.codeword(rotated(payload)).join("")).toBe(rotated(c2.codeword(payload)).join(""));
    expect(info(design({ standard: "ccsds", n: 8176, subcode: false }))).toMatchObject({
      k: 7156,
      rank: 1020,
      m: 1022,
    });
  });

  test("DVB-S2, where parity equals the standard's accumulator procedure", () => {
    const codes = tableOf("dvbs2").filter(({ n, rate }) => n === 16200 || ["1/2", "9/10"].includes(rate));
    for (const { n, rate, addresses } of codes) {
      const k = 360 * addresses.length;
      const payload = someBits(k);
      const parity = new Uint8Array(n - k);
      payload.forEach((bit, i) => {
        for (const x of addresses[Math.floor(i / 360)])
          parity[(x + ((i % 360) * (n - k)) / 360) % (n - k)] ^= bit;
      });
      for (let i = 1; i < n - k; i++) parity[i] ^= parity[i - 1];
      expect(encode(design({ standard: "dvbs2", n, rate }), payload).join("")).toBe(
        payload.join("") + parity.join(""),
      );
    }
  });

  test("the Kaiserslautern table differs from 802.16e's in one circulant", () => {
    const [standard, other] = ["standard", "kaiserslautern"].map((table) =>
      rowsIn({ standard: "wimax", n: 2304, rate: "5/6", table }),
    );
    expect([standard[288][0], other[288][0]]).toEqual([68, 50]);
    expect(standard.filter((row, r) => row.join() !== other[r].join())).toHaveLength(96);
  });
});

test("any matrix encodes to just the codewords that brute force finds", () => {
  const matrices = fc.integer({ min: 2, max: 10 }).chain((n) =>
    fc.tuple(
      fc.constant(n),
      fc.array(fc.uniqueArray(fc.nat(n - 1), { size: "max" as const, maxLength: n }), {
        minLength: 1,
        maxLength: 12,
      }),
    ),
  );
  const words = (length: number) =>
    range(2 ** length).map((v) => Uint8Array.from(range(length), (b) => (v >> b) & 1));
  fc.assert(
    fc.property(matrices, ([n, rows]) => {
      const encoder = new SystematicEncoder(matrixOfRows(n, rows));
      const payloads = words(n - encoder.rank);
      const encoded = payloads.map((payload) => encoder.encode(payload));
      const codewords = words(n).filter((word) => unsatisfied(rows, word) === 0);
      expect(encoded.map((word) => word.join("")).sort()).toEqual(
        codewords.map((word) => word.join("")).sort(),
      );
      expect(encoded.map((word) => Array.from(encoder.information, (bit) => word[bit]).join(""))).toEqual(
        payloads.map((p) => p.join("")),
      );
    }),
    { numRuns: 300 },
  );
});

describe("5G rate matching", () => {
  const sent = (code: object) =>
    [...parts(design({ standard: "nr", z: 8, ...code })).code.sent].map((bit) => bit - 16);

  test("each redundancy version starts where Table 5.4.2.1-2 says, in a full or a limited buffer", () => {
    const starts = (baseGraph: number, ncb?: number) =>
      range(4).map((rv) => sent({ baseGraph, rv, ncb, e: 1 })[0] / 8);
    expect([starts(1), starts(2)]).toEqual([
      [0, 17, 33, 56],
      [0, 13, 25, 43],
    ]);
    expect([starts(1, 400), starts(2, 300)]).toEqual([
      [0, 12, 25, 42],
      [0, 9, 18, 32],
    ]);
  });

  test("selection wraps around the buffer and skips fillers, and the interleaver reads by columns", () => {
    const code = { baseGraph: 2, fillers: 60, ncb: 70, rv: 0, e: 12 };
    expect(sent(code)).toEqual([0, 1, 2, 3, 64, 65, 66, 67, 68, 69, 0, 1]);
    expect(sent({ ...code, qm: 4 })).toEqual([0, 3, 66, 69, 1, 64, 67, 0, 2, 65, 68, 1]);
  });

  test("rows whose parity is never sent are dropped, and fillers stay out of the rate", () => {
    const facts = info(design({ standard: "nr", baseGraph: 1, z: 8, fillers: 16, e: 200 }));
    expect(facts).toMatchObject({ k: 160, transmitted: 200, rate: 0.8, columns: 29 * 8, m: 7 * 8 });
  });

  test("repeated bits add up, and a frame may also be given by column", () => {
    const subject = design({ standard: "nr", baseGraph: 2, z: 4, e: 120, rv: [0, 0] });
    const payload = someBits(40);
    const llrs = Array.from(
      encode(subject, payload),
      (bit, i) => (i < 120 === (i % 2 === 0) ? 4 : -3) * (1 - 2 * bit),
    );
    const byColumn = Array.from(parts(subject).code.codeword(payload), (bit) => 1 - 2 * bit);
    for (const frame of [llrs, byColumn]) expect(decoder(subject, "ideal")(frame).output).toEqual(payload);
  });
});

describe("known answers", () => {
  const nr = ({ bg, z, filler, ncb, rv, qm, e }) => ({
    standard: "nr",
    baseGraph: bg,
    z,
    fillers: filler,
    ncb,
    rv,
    qm,
    e,
  });
  const encoded = (code: object, input: string) => encode(design(code), bits(input)).join("");

  outsideTest("5G encoding", () => {
    for (const { bg, z, input, output } of knownAnswers("nr-ldpc-encode")) {
      const payload = input.replaceAll("-", "");
      const code = { standard: "nr", baseGraph: bg, z, fillers: input.length - payload.length };
      expect(encoded(code, payload)).toBe(output.replaceAll("-", ""));
    }
  });

  outsideTest("5G rate matching", () => {
    const crc24b = (input: string) =>
      [...input]
        .reduce((r, bit) => ((r << 1) & 0xffffff) ^ ((r >> 23) ^ Number(bit) ? 0x800063 : 0), 0)
        .toString(2)
        .padStart(24, "0");
    for (const item of knownAnswers("nr-ldpc-ratematch")) {
      expect(encoded(nr(item), item.input + (item.attachCrc24b ? crc24b(item.input) : ""))).toBe(item.output);
    }
  });

  outsideTest("5G decoding with soft combining, by all three models", () => {
    let [llrs, rv] = [[], []];
    for (const item of knownAnswers("nr-ldpc-decode")) {
      [llrs, rv] = item.combineWithPrevious
        ? [
            [...llrs, ...item.llr],
            [...rv, item.rv],
          ]
        : [item.llr, [item.rv]];
      const subject = design(nr({ ...item, rv }), {
        decoder: { rule: "normalized-min-sum" },
        formats: { input: { bits: 8, frac: 2 } },
      });
      for (const model of ["fixed", "float", "ideal"] as const) {
        const { output, status } = decoder(subject, model)(llrs.map((llr) => llr / 4));
        expect([item.name, model, status.converged]).toEqual([item.name, model, item.decodes]);
        if (item.decodes) expect(output.join("")).toBe(item.output);
      }
    }
  });

  outsideTest("802.11n, with the annex's shortening and puncturing", () => {
    for (const { n, rate, input, output, shortened, punctured, transmitted } of knownAnswers(
      "ieee80211n-ldpc-encode",
    )) {
      expect(encoded({ standard: "wifi", n, rate }, input)).toBe(output);
      if (!transmitted) continue;
      const code = { standard: "wifi", n, rate, shorten: shortened, puncture: punctured };
      expect(encoded(code, input.slice(0, -shortened))).toBe(transmitted);
    }
  });

  outsideTest("CCSDS", () => {
    for (const { input, output } of knownAnswers("ccsds-ldpc-encode")) {
      expect(encoded({ standard: "ccsds", n: output.length }, input)).toBe(output);
    }
  });

  outsideTest("the tables equal other people's expanded matrices", () => {
    const pairs: [object, string, object?][] = [
      [{ standard: "wifi", n: 648, rate: "5/6" }, "WIFI_540_648.alist"],
      [{ standard: "wimax", n: 960, rate: "3/4A" }, "960.720.a.txt"],
      [{ standard: "ccsds", n: 128 }, "CCSDS_64_128.alist"],
      [{ standard: "nr", baseGraph: 2, z: 52 }, "NR_2_6_52.txt", { z: 52 }],
    ];
    for (const [code, file, rest] of pairs)
      expect(rowsIn(code)).toEqual(rowsIn({ file: outsidePath("matrices", file), ...rest }));
  });
});
