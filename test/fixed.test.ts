import { describe, expect, test } from "vitest";
import { type Format, maxCode, minCode, quantize, toReal } from "../src";
import { OVERFLOWS, Quantizer } from "../src/fixed/format";
import { ROUNDINGS, type Rounding, round } from "../src/fixed/rounding";
import { render } from "../src/hardware/render";
import { range } from "../src/math/integer";
import { ROOT, read } from "./support/files";
import { runCpp, runVerilog } from "./support/programs";

/** The nearest of the two neighbours by the mode's definition, found by comparing them. */
function defined(value: number, mode: Rounding) {
  const [below, above] = [Math.floor(value) + 0, Math.ceil(value) + 0];
  const [inner, outer] = value < 0 ? [above, below] : [below, above];
  const [even, odd] = below % 2 === 0 ? [below, above] : [above, below];
  const directed: Record<string, number> = { floor: below, ceiling: above, "toward-zero": inner };
  if (mode in directed) return directed[mode];
  if (value - below !== above - value) return value - below < above - value ? below : above;
  const ties: Record<string, number> = { up: above, down: below, away: outer, "to-zero": inner, even, odd };
  return ties[mode.slice("ties-".length)];
}

function limited(code: number, { bits, overflow, unsigned }: Format) {
  if (overflow === "wrap") return Number((unsigned ? BigInt.asUintN : BigInt.asIntN)(bits, BigInt(code)));
  const top = 2 ** (unsigned ? bits : bits - 1) - 1;
  const bottom = unsigned ? 0 : overflow === "symmetric" ? -top : -top - 1;
  return Math.min(top, Math.max(bottom, code)) + 0;
}

const modes = ROUNDINGS.flatMap((rounding) => OVERFLOWS.map((overflow) => ({ rounding, overflow })));

describe("quantization", () => {
  test("the manual's table of roundings holds", () => {
    const rows = read(ROOT, "docs", "fixed-point.md")
      .split("\n")
      .map((line) =>
        line
          .split("|")
          .slice(1, -1)
          .map((c) => c.trim()),
      );
    const start = rows.findIndex((row) => row[0] === "`rounding`");
    const values = rows[start].slice(1).map(Number);
    const computed = ROUNDINGS.map((mode) => [
      `\`${mode}\``,
      ...values.map((value) => String(round(value, mode))),
    ]);
    expect(rows.slice(start + 2, start + 2 + ROUNDINGS.length)).toEqual(computed);
  });

  test.each(modes)("$rounding with $overflow follows its definition on every small format", (mode) => {
    for (const bits of [2, 3, 4, 5]) {
      for (const frac of [-1, 0, 2, 6]) {
        for (const unsigned of [false, true]) {
          const format = { bits, frac, unsigned, ...mode };
          const steps = range(32 * 2 ** bits).map((i) => i / 8 - 2 * 2 ** bits);
          expect(steps.map((code) => quantize(toReal(code, format), format))).toEqual(
            steps.map((code) => limited(defined(code, mode.rounding), format)),
          );
        }
      }
    }
  });

  test("values next to a tie, and huge ones, are exact", () => {
    const justUnderHalf = 0.5 - 2 ** -54;
    for (const mode of ROUNDINGS.filter((name) => name.startsWith("ties"))) {
      expect([round(justUnderHalf, mode), round(-justUnderHalf, mode), round(2 ** 52 + 1, mode)]).toEqual([
        0,
        0,
        2 ** 52 + 1,
      ]);
    }
    for (const overflow of OVERFLOWS) {
      const format = { bits: 40, frac: 3, rounding: "floor", overflow } as const;
      expect([quantize(Infinity, format), quantize(-Infinity, format)]).toEqual([
        maxCode(format),
        minCode(format),
      ]);
    }
  });

  test("a quantizer counts the values that do not fit after rounding", () => {
    const quantizer = new Quantizer({ bits: 3, frac: 0, rounding: "ties-away", overflow: "symmetric" });
    expect([3.4, 3.5, -3, -4, 0].map((value) => quantizer.quantize(value))).toEqual([3, 3, -3, -3, 0]);
    expect([quantizer.overflows, quantizer.samples]).toEqual([2, 5]);
  });

  test("it equals SystemC's sc_fixed in the 21 pairs of modes that SystemC has", () => {
    const roundings = {
      floor: "SC_TRN",
      "toward-zero": "SC_TRN_ZERO",
      "ties-up": "SC_RND",
      "ties-down": "SC_RND_MIN_INF",
      "ties-away": "SC_RND_INF",
      "ties-to-zero": "SC_RND_ZERO",
      "ties-even": "SC_RND_CONV",
    };
    const overflows = { symmetric: "SC_SAT_SYM", saturate: "SC_SAT", wrap: "SC_WRAP" };
    const formats = modes
      .filter(({ rounding }) => rounding in roundings)
      .flatMap((mode) =>
        [
          { bits: 2, frac: 0 },
          { bits: 4, frac: 2 },
          { bits: 5, frac: -1 },
          { bits: 3, frac: 4 },
        ].map((f) => ({ ...f, ...mode })),
      );
    const calls = formats.map(
      (f) =>
        `sweep<sc_fixed<${f.bits}, ${f.bits - f.frac}, ${roundings[f.rounding]}, ${overflows[f.overflow]}>>(${f.frac});`,
    );
    const main = `#define SC_INCLUDE_FX
      #include <systemc>
      using namespace sc_dt;
      template <class T> void sweep(int frac) {
        for (int i = -320; i < 320; i++) printf("%d ", int(ldexp(T(ldexp(i / 8.0, -frac)).to_double(), frac)));
        puts("");
      }
      int sc_main(int, char**) { ${calls.join("\n")} return 0; }`;
    const ours = formats.map((f) =>
      range(640)
        .map((i) => quantize(toReal((i - 320) / 8, f), f))
        .join(" "),
    );
    expect(runCpp({ "main.cpp": main }, ["-lsystemc"]).trim().split(" \n")).toEqual(ours);
  });
});

describe("the hardware's requantizers equal the model on every 6-bit value", () => {
  const cases = modes.flatMap((mode) =>
    [
      [2, 1],
      [3, 2],
      [4, 0],
      [6, 0],
      [7, -2],
      [8, 3],
      [3, 7],
    ].map(([bits, drop]) => ({ bits, drop, frac: 0, ...mode })),
  );
  const wanted = range(64).map((i) => cases.map((c) => quantize((i - 32) * 2 ** -c.drop, c)).join(" "));

  test("Verilog", () => {
    const units = cases.map(
      (c, i) => `wire signed [${c.bits - 1}:0] r${i};
        t_requantize #(6, ${c.bits}, ${c.drop}, "${c.rounding}", "${c.overflow}") u${i} (v[5:0], r${i});`,
    );
    const main = `module main; integer v; ${units.join("\n")}
      initial for (v = -32; v < 32; v = v + 1) #1 $display("${cases.map(() => "%0d").join(" ")}", ${cases.map((_, i) => `r${i}`)});
      endmodule`;
    const unit = render("common/requantize.v", { name: "t", title: "" });
    expect(runVerilog({ "unit.v": unit, "main.v": main }).trim().split("\n")).toEqual(wanted);
  });

  test("C++", () => {
    const calls = cases.map(
      (c) =>
        `printf("%d ", int(limit<${c.bits}, Overflow::${c.overflow}>(round_off<${c.drop}, Rounding::${c.rounding.replaceAll("-", "_")}>(v))));`,
    );
    const main = `#include <cstdio>
      #include "unit.h"
      using namespace bittrue;
      int main() { for (int v = -32; v < 32; v++) { ${calls.join("\n")} puts(""); } }`;
    expect(
      runCpp({ "main.cpp": main, "unit.h": render("common/bittrue_hls.h", {}) })
        .trim()
        .split(" \n"),
    ).toEqual(wanted);
  });
});
