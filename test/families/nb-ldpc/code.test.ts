import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { construct, encode, InputError, info } from "../../../src";
import { alistText, rowSum, rowsByColumn } from "../../../src/families/nb-ldpc/code/matrix";
import { Packing } from "../../../src/families/nb-ldpc/code/packing";
import { FIELD_SIZES, GaloisField, isPrimitive } from "../../../src/math/galois";
import { range } from "../../../src/math/integer";
import { randomBits } from "../../../src/math/random";
import { bits, read, scratch } from "../../support/files";
import { knownAnswers, outsideJson, outsidePath, outsideTest } from "../../support/outside";
import { design, fromText, parts, small, words } from "./support";

const payloadOf = (count: number, frame = 0) => randomBits({ seed: 1, point: 0, frame }, 0, count);

test("every field multiplies as polynomials or integers do, and has inverses", () => {
  expect(FIELD_SIZES.length).toBe(7 + 53);
  for (const q of FIELD_SIZES.filter((q) => q < 40 || q % 2 === 0 || q === 251)) {
    const field = new GaloisField(q);
    const product = (a: number, b: number) => {
      let result = 0;
      for (let bit = 7; bit >= 0; bit--)
        result = (result * 2) ^ (result * 2 >= q ? Number(field.polynomial) : 0) ^ ((b >> bit) & 1 ? a : 0);
      return field.binary ? result : (a * b) % q;
    };
    expect(range(q * q).every((i) => field.products[i] === product(Math.floor(i / q), i % q))).toBe(true);
    expect(range(q - 1).every((a) => product(a + 1, field.inverse(a + 1)) === 1)).toBe(true);
  }
  // There are φ(2^m - 1) / m primitive polynomials.
  expect([16, 64, 256].map((q) => range(2 * q).filter((p) => isPrimitive(q, p)).length)).toEqual([2, 6, 16]);
});

outsideTest("the BeiDou known answers", () => {
  const cases = knownAnswers("beidou-nbldpc-encode");
  expect(cases.length).toBe(4);
  for (const { input, output } of cases)
    expect(encode(design({ code: { standard: "beidou", n: output.length / 6 } }), bits(input))).toEqual(
      bits(output),
    );
});

test.each([88, 96, 162, 200])("BeiDou %i is (2,4)-regular, of full rank and systematic", (n) => {
  expect(info(design({ code: { standard: "beidou", n } }))).toMatchObject({
    k: n / 2,
    rank: n / 2,
    edges: 2 * n,
    payloadFirst: true,
  });
});

test("an encoder reaches every word of its code, whatever the rank", () => {
  const entries = fc.array(fc.array(fc.nat(4), { minLength: 5, maxLength: 5 }), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(fc.constantFrom(3, 4, 5), entries, fc.boolean(), (q, dense, repeats) => {
      const rows = [...dense, ...(repeats ? [dense[0]] : [])].map((row) =>
        row.flatMap((value, i) => (value % q ? [[i + 1, value % q]] : [])),
      );
      const columns = range(5).map((i) => rows.flat().filter(([column]) => column === i + 1).length);
      fc.pre(!columns.includes(0) && rows.every((row) => row.length >= 2));
      const lines = [
        [5, rows.length, q],
        columns,
        rows.map((row) => row.length),
        ...rows.map((row) => row.flat()),
      ];
      const { code } = parts(fromText(lines.map((line) => line.join(" ")).join("\n"), { values: "integer" }));
      const all = [...words(q, 5)]
        .filter((word) => code.matrix.rows.every((row) => rowSum(code.field, row, word) === 0))
        .map(String);
      expect(q ** code.payload.length).toBe(all.length);
      const payload = payloadOf(code.payloadBits);
      expect(all).toContain(String(code.codeword(payload)));
      expect(code.payloadOf(code.codeword(payload))).toEqual(payload);
    }),
    { numRuns: 40 },
  );
});

test("a prime field's symbols carry their payload with under 2% waste", () => {
  for (const q of [3, 5, 7, 13, 251]) {
    const packing = new Packing(q, 1000);
    expect(packing.bits / (1000 * Math.log2(q))).toBeGreaterThan(0.98);
    for (const payload of [payloadOf(packing.bits), new Uint8Array(packing.bits).fill(1)])
      expect(packing.toBits(packing.toSymbols(payload))).toEqual(payload);
  }
});

test("a sampled code has its degrees, no double edge, and a coset that is added to each codeword", () => {
  const ensemble = {
    q: 8,
    n: 3000,
    lambda: { 2: 0.4, 3: 0.3, 9: 0.3 },
    rho: { 5: 0.25, 6: 0.75 },
    coset: "random",
  };
  const { code } = parts(design({ code: ensemble }));
  const { rows } = code.matrix;
  const share = (lists: readonly (readonly unknown[])[], degree: number) =>
    lists.filter((list) => list.length === degree).flat().length / rows.flat().length;
  for (const [degree, wanted] of Object.entries(ensemble.lambda))
    expect(share(rowsByColumn(code.matrix), Number(degree))).toBeCloseTo(wanted, 2);
  expect(share(rows, 5)).toBeCloseTo(0.25, 2);
  expect(rows.every((row) => new Set(row.map(({ column }) => column)).size === row.length)).toBe(true);
  expect([new Set(rows.flat().map(({ value }) => value)).size, new Set(code.coset).size]).toEqual([7, 8]);
  const word = code.symbols(payloadOf(code.payloadBits)).map((symbol, i) => symbol ^ code.coset[i]);
  expect(rows.every((row) => rowSum(code.field, row, word) === 0)).toBe(true);
  expect(parts(design({ code: { ...ensemble, seed: 2 } })).code.matrix.rows).not.toEqual(rows);
});

describe("matrix files", () => {
  const { matrix } = parts(design({ code: small(16) })).code;
  const { rows, field } = matrix;
  const head = [
    `10 ${rows.length} 16`,
    rowsByColumn(matrix)
      .map((list) => list.length)
      .join(" "),
    rows.map((row) => row.length).join(" "),
  ];
  const byRow = (cell: (column: number, value: number) => string | number) =>
    rows.map((row) => row.map(({ column, value }) => cell(column, value)).join("  "));
  const alist = alistText(matrix);
  const exponents = [...head, ...byRow((column, value) => `${column + 1} ${field.log[value]}`)].join("\n");
  const ubs = [...head, ...byRow((column) => column), ...byRow((_, value) => field.log[value] + 1)].join(
    "\n",
  );

  test.each([
    ["a padded alist", alist, { values: "integer" }],
    [
      "an unpadded alist as CSV with CRLF",
      alist
        .replace(/ {2}0 0/g, "")
        .replace(/ +/g, ",")
        .replace(/\n/g, "\r\n"),
      { values: "integer" },
    ],
    ["row lists", exponents, { values: "exponent" }],
    ["UBS", ubs, { values: "exponent+1" }],
    ["UBS on few lines", ubs.replace(/\n(?=\d+ {2})/g, " "), { values: "exponent+1" }],
  ])("%s gives the same matrix", (_, text, keys) => {
    expect(parts(fromText(text, keys)).code.matrix.rows).toEqual(rows);
  });

  test("values are asked for only when the file leaves them open", () => {
    expect(() => fromText(alist)).toThrow(/code\.values.*integer, .*exponent\+1/);
    expect(
      parts(fromText("3 1 8\n1 1 1\n3\n1 0 2 3 3 6")).code.matrix.rows[0].map(({ value }) => value),
    ).toEqual([1, 3, 5]);
    expect(info(fromText("3 1 4\n1 1 1\n3\n1 1 2 2 3 3")).k).toBe(2);
  });

  test("an alist with rows first is read on request", () => {
    const text = "1 3 4\n3 1\n3\n1 1 1\n1 1 2 2 3 3\n1 1\n1 2\n1 3";
    expect(() => fromText(text)).toThrow(/rowsFirst/);
    expect(info(fromText(text, { rowsFirst: true }))).toMatchObject({ n: 3, m: 1 });
  });

  test("construct writes the matrix that a design samples", async () => {
    const out = scratch();
    await construct("nb-matrix", { q: 16, n: 10, lambda: "2:0.7,3:0.3", rho: "4:1" }, { out });
    expect(read(out, "matrix.alist")).toBe(alist);
  });

  test.each([
    ["", /holds no numbers/],
    ["6 3\n2 4", /:1: .*family ldpc/],
    ["3 1 6\n1 1 1\n3\n1 1 2 2 3 3", /:1: a field of 6/],
    ["3000000 1 4\n1 1 1", /:1: a size of 3000000/],
    ["3 1 4\n1 1 1\n3\n1 1 2 2", /:4: .*ends early/],
    ["3 1 4\n1 1 1\n3\n1 1 2 2 4 3", /:4: index 4/],
    ["3 1 4\n1 1 1\n3\n1 1 1 2 3 3", /:4: .*repeated/],
    ["3 1 4\n1 1 1\n3\n1 1 2 2 3 9", /:4: the value 9/],
    ["3 1 4\n1 1 1\n3\n1 1 2 2 3 3 3", /:4: more entries/],
    ["3 1 4\n1 2 1\n3\n1 1 2 2 3 3", /column 2 has 1 entries/],
    ["3 1 4\n1 3\n1 1 1\n3\n1 1\n1 3\n1 3\n1 1 2 2 3 3", /:6: list 2/],
    ["3 1 4\n1 0 1\n2\n1 1 3 3", /column 2 is in no check/],
  ])("%j is refused", (text, message) => {
    expect(() => fromText(text)).toThrow(InputError);
    expect(() => fromText(text)).toThrow(message);
  });

  outsideTest("other people's non-binary matrices", () => {
    const { matrices } = outsideJson("expected.json");
    const names = Object.keys(matrices).filter((name) => matrices[name].q);
    expect(names.length).toBe(6);
    for (const name of names) {
      const { n, m, rank, edges, q, coefficients, edgesSha256 } = matrices[name];
      const built = design({ code: { file: outsidePath("matrices", name), values: coefficients } });
      expect(info(built)).toMatchObject({ n, m, rank, edges, q });
      const lines = parts(built).code.matrix.rows.flatMap((row, i) =>
        row.map(({ column, value }) => `${i} ${column} ${value}\n`),
      );
      expect(createHash("sha256").update(lines.join("")).digest("hex"), name).toBe(edgesSha256);
    }
  });
});

test.each<[object, RegExp]>([
  [{ code: {} }, /give a file; or q, n, lambda and rho/],
  [{ code: { ...small(4), q: 9 } }, /code\.q/],
  [{ code: { ...small(16), polynomial: 31 } }, /not primitive/],
  [{ code: { ...small(4), lambda: { 2: 0.5 } } }, /add up to 0.5/],
  [{ code: small(4, { 2: 1 }) }, /design rate/],
  [{ code: small(4, { 30: 1 }) }, /too few/],
  [{ code: { ...small(4), coset: [1, 2] } }, /give 10 symbols/],
  [{ code: { ...small(4), values: "integer" } }, /describes a file/],
  [{ code: small(5) }, /bpsk needs 4, 8, 16/],
  [{ code: small(8), channel: { modulation: "pam", shares: [3, 3] } }, /add up to the 8/],
  [{ code: small(8), channel: { modulation: "pam", shares: [7, 1] } }, /Use more points/],
  [{ code: small(4), channel: { modulation: "custom", points: [1, 2, 3] } }, /3 points for 4/],
  [{ code: small(4), formats: { spectrum: { bits: 8, frac: 8 } } }, /formats\.spectrum\.frac/],
  [{ code: small(4), formats: { message: { overflow: "wrap" } } }, /relies on saturation/],
])("the design %j is refused", (keys, message) => {
  expect(() => design(keys)).toThrow(message);
});
