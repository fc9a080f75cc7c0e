import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare, decoder, encode, info, loadDesign, parseDesign } from "../../../src";
import { bits, scratch } from "../../support/files";
import { knownAnswers, outsideTest } from "../../support/outside";
import { expectSameRate } from "../../support/statistics";
import { codebook, convolve, costOf, least, noise, unrolled } from "../trellis/brute-force";
import { BLOCKS, between, codes } from "../trellis/designs";

const MODELS = ["fixed", "float", "ideal"] as const;
const design = (code: object, rest: object = {}) => parseDesign({ family: "viterbi", code, ...rest });
const octal = (taps: string[]) => taps.map((each) => parseInt(each, 2).toString(8));
const antipodal = (word: ArrayLike<number>, size = 4) => Array.from(word, (bit) => (bit ? -size : size));

describe("encoding", () => {
  test.each([
    ["zero-tail", "101", "111000011111"],
    ["tail-biting", "10110", "1101001001"],
    ["truncated", "101", "111000"],
  ])("gives Zhou's %s example", (termination, payload, word) => {
    const code = { generators: ["17", "13"], k: payload.length, termination };
    expect(encode(design(code), bits(payload)).join("")).toBe(word);
  });

  test("CCSDS inverts its second output", () => {
    const ccsds = loadDesign("viterbi-ccsds", { set: ["code.k=7"] });
    // 1111001 and the complement of 1011011, interleaved.
    expect(encode(ccsds, bits("1000000")).join("")).toBe("10111010010010");
  });

  test("LTE's encoder starts from the payload's last six bits", () => {
    const payload = noise(1, 40).map((value) => Number(value > 0));
    expect([...encode(loadDesign("viterbi-lte"), payload)]).toEqual(
      convolve(["133", "171", "165"], payload, "tail-biting"),
    );
  });

  outsideTest("gives the examples of 802.11a, and decoding undoes it", () => {
    for (const { keep, input, output } of knownAnswers("ieee80211a-conv")) {
      const set = [`code.k=${input.length}`, "code.termination=truncated", `code.puncture="${keep}"`];
      const wifi = loadDesign("viterbi-wifi", { set });
      expect(encode(wifi, bits(input)).join("")).toBe(output);
      for (const model of MODELS)
        expect(decoder(wifi, model)(antipodal(bits(output))).output.join("")).toBe(input);
    }
  });
});

describe("decoding", () => {
  test.each([...BLOCKS, "continuous"])("of a %s code equals brute force", (termination) => {
    fc.assert(
      fc.property(codes(4), between(4, 6), fc.nat(1e6), ({ generators, memory }, k, seed) => {
        const made = design({ generators, k, termination }, { formats: { input: { bits: 5, frac: 0 } } });
        const book = codebook(generators, k, termination, memory);
        const llrs = noise(seed, book[0].word.length).map((value) => 15 * value);
        const whole = llrs.map(Math.round);
        const bestCost = (values: number[], payload?: string) =>
          Math.min(
            ...book
              .filter((each) => (payload ?? each.payload.join("")) === each.payload.join(""))
              .map(({ word }) => costOf(word, values)),
          );
        const { payload, word } = least(book, (each) => costOf(each.word, llrs));
        if (termination !== "continuous") expect([...encode(made, payload)]).toEqual(word);
        // Costs are compared, since paths tie where the LLRs are whole or a start state is free.
        for (const model of termination === "tail-biting" ? (["ideal"] as const) : MODELS) {
          const values = model === "fixed" ? whole : llrs;
          expect(bestCost(values, decoder(made, model)(values).output.join(""))).toBeCloseTo(
            bestCost(values),
            9,
          );
        }
      }),
      { numRuns: 30 },
    );
  });

  describe("by wrap-around", () => {
    test("equals brute force over the paths of the unrolled frame, open ones included", () => {
      fc.assert(
        fc.property(codes(3), between(3, 4), fc.nat(1e6), ({ generators, memory }, k, seed) => {
          const made = design(
            { generators, k, termination: "tail-biting" },
            { decoder: { wrap: memory }, formats: { input: { bits: 5, frac: 0 } } },
          );
          const book = codebook(generators, k + 2 * memory, "continuous", memory);
          const llrs = noise(seed, k * generators.length).map((value) => 15 * value);
          for (const [model, values] of [
            ["float", llrs],
            ["fixed", llrs.map(Math.round)],
          ] as const) {
            const costs = book.map(({ word }) => costOf(word, unrolled(values, memory * generators.length)));
            const decided = decoder(made, model)(values).output.join("");
            const reachable = costs.filter(
              (_, i) => book[i].payload.slice(memory, memory + k).join("") === decided,
            );
            expect(Math.min(...reachable)).toBeCloseTo(Math.min(...costs), 9);
          }
        }),
        { numRuns: 10 },
      );
    });

    // Round after round, the search settles on the loop that costs least a round. That loop is the most likely
    // codeword unless one that closes only after several rounds is cheaper; with 4 states, after 4 at most.
    test("is maximum likelihood at a long wrap where no loop of several rounds is cheaper", () => {
      const [generators, k] = [["7", "5"], 3];
      const books = [1, 2, 3, 4].map((rounds) => codebook(generators, k * rounds, "tail-biting", 2));
      const [short, long] = [2, 600].map((wrap) =>
        decoder(design({ generators, k, termination: "tail-biting" }, { decoder: { wrap } }), "float"),
      );
      const frames = Array.from({ length: 150 }, (_, seed) => {
        const llrs = noise(seed, 2 * k);
        const [once, ...several] = books.map((book, i) => {
          const repeated = new Array(i + 1).fill(llrs).flat();
          const { payload, word } = least(book, (each) => costOf(each.word, repeated));
          return { payload: payload.join(""), cost: costOf(word, repeated) / (i + 1) };
        });
        const [atShort, atLong] = [short, long].map(
          (decode) => decode(llrs).output.join("") === once.payload,
        );
        return { closes: several.every(({ cost }) => cost > once.cost - 1e-9), atShort, atLong };
      });
      const closing = frames.filter(({ closes }) => closes);
      expect(closing.length).toBeGreaterThan(30);
      expect(closing.filter(({ atLong }) => !atLong)).toEqual([]);
      expect(closing.some(({ atShort }) => !atShort)).toBe(true);
      expect(frames.some(({ closes, atLong }) => !closes && !atLong)).toBe(true);
    });
  });

  outsideTest("gives the known answers", () => {
    for (const { generators, input, output, llr, decoded } of knownAnswers("conv-viterbi")) {
      const made = design({ generators: octal(generators), k: input.length, termination: "truncated" });
      expect(encode(made, bits(input)).join("")).toBe(output);
      for (const model of MODELS) expect(decoder(made, model)(llr).output.join("")).toBe(decoded);
    }
  });

  test("takes a punctured frame as it was sent, or with zeros in the gaps", () => {
    const wifi = loadDesign("viterbi-wifi", { set: ["code.k=30"] });
    const sent = noise(5, 48).map((value) => 9 * value);
    const rest = [...sent];
    const gapped = Array.from({ length: 72 }, (_, i) => ("111001"[i % 6] === "1" ? Number(rest.shift()) : 0));
    const mother = loadDesign("viterbi-wifi", { set: ["code.k=30", "code.puncture="] });
    for (const model of MODELS) {
      expect(decoder(wifi, model)(sent)).toEqual(decoder(mother, model)(gapped));
      expect(decoder(wifi, model)(gapped)).toEqual(decoder(mother, model)(gapped));
    }
  });

  test("hard input corrects any four errors, or nine erasures, whatever their size", () => {
    const hard = loadDesign("viterbi-k7", { set: ["code.k=12", "formats.input.bits=1"] });
    const payload = bits("101100111010");
    const clean = antipodal(encode(hard, payload), 0.01);
    const places = (count: number) => fc.uniqueArray(between(0, 35), { minLength: count, maxLength: count });
    fc.assert(
      fc.property(places(4), places(9), (wrong, erased) => {
        expect(decoder(hard)(clean.map((llr, i) => (wrong.includes(i) ? -1e4 * llr : llr))).output).toEqual(
          payload,
        );
        expect(decoder(hard)(clean.map((llr, i) => (erased.includes(i) ? 0 : llr))).output).toEqual(payload);
      }),
    );
  });

  test("a stream is picked up in the middle", () => {
    const payload = noise(2, 400).map((value) => Number(value > 0));
    const stream = (k: number) => loadDesign("viterbi-ccsds", { set: [`code.k=${k}`] });
    const late = antipodal(encode(stream(400), payload)).slice(2 * 101);
    for (const model of MODELS)
      expect([...decoder(stream(299), model)(late).output]).toEqual(payload.slice(101));
  });

  test("an infinite LLR is a known bit", () => {
    const made = design({ generators: ["7", "5"], k: 8 });
    const payload = bits("11010011");
    const llrs = antipodal(encode(made, payload), 1).map((llr, i) => (i % 3 ? llr : llr * Infinity));
    for (const model of MODELS) expect(decoder(made, model)(llrs).output).toEqual(payload);
  });

  test("loses as many frames as libfec's", async ({ skip }) => {
    skip(
      spawnSync("gcc", ["-E", "-"], { input: "#include <fec.h>" }).status !== 0,
      "libfec-dev is not installed",
    );
    const program = join(scratch(), "libfec");
    execFileSync("gcc", ["-O2", "-o", program, join(__dirname, "libfec.c"), "-lfec", "-lm"]);
    const [k, frames, snr] = [256, 4000, 2];
    const frameErrors = Number(execFileSync(program, [snr, k, frames].map(String), { encoding: "utf8" }));
    const made = loadDesign("viterbi-k7", { set: [`code.k=${k}`, "formats.input.bits=8"] });
    const { curves } = await compare(made, {
      snr,
      errors: frames,
      maxFrames: frames,
      models: ["fixed", "float"],
      workers: 1,
    });
    expect(frameErrors).toBeGreaterThan(500);
    for (const [point] of Object.values(curves ?? {})) expectSameRate(point, { frames, frameErrors });
    expect.assertions(3);
  });
});

describe("a design", () => {
  test("with narrow metrics is told the safe width", () => {
    const warningsAt = (width: number) =>
      info(loadDesign("viterbi-k7", { set: [`formats.metric.bits=${width}`] })).warnings;
    expect(warningsAt(7)).toEqual([expect.stringMatching(/formats.metric.bits.*safe width is 8 bits/)]);
    expect(warningsAt(8)).toEqual([]);
  });

  test("with a catastrophic code is warned", () => {
    expect(info(design({ generators: [6, 5] })).warnings).toEqual([expect.stringMatching(/catastrophic/)]);
  });

  test.each([
    [["code.generators=[171, 139]"], /code.generators.1: .*octal/],
    [["code.generators=[1171, 133]"], /code.generators.0: .*constraint length 9/],
    [["code.generators=[1, 1]"], /no memory/],
    [["code.generators=[6, 5]", "code.termination=tail-biting"], /one codeword/],
    [["code.k=5", "code.termination=truncated"], /code.k: .*at least 6/],
    [["code.k=1e9"], /code.k: .*at most 524282/],
    [["code.puncture=1110"], /code.puncture: .*quotes/],
    [['code.puncture="100"'], /code.puncture: .*Keep more/],
    [["code.invert=[true]"], /code.invert: .*each of the 2/],
    [["decoder.traceback=5"], /decoder.traceback: .*at least 6/],
    [["decoder.wrap=20"], /decoder.wrap: only a tail-biting/],
    [["formats.metric.bits=3"], /safe width is 8/],
  ])("is refused with %j", (set, message) => {
    expect(() => loadDesign("viterbi-k7", { set })).toThrow(message);
  });
});
