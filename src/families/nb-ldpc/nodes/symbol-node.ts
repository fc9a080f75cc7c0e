/** The kernels on a symbol's side of an edge. `model.ts` says the same in loops, and verifying compares them. */
import { argmin, minOf, rotate } from "../../../datapath/blocks";
import type { Datapath, FormatSpec } from "../../../datapath/datapath";
import type { Signal } from "../../../datapath/graph";
import { defineKernel, type Kernel } from "../../../datapath/kernel";
import { maxCode } from "../../../fixed/format";
import type { GaloisField } from "../../../math/galois";
import { bitsFor, range } from "../../../math/integer";
import type { Arithmetic } from "../arithmetic";
import type { NbCode } from "../code/code";

const whole = (largest: number): FormatSpec => ({ bits: bitsFor(largest), frac: 0, unsigned: true });

/** From one symbol's samples to its q costs. */
export function channelKernel(
  { field, symbolBits }: NbCode,
  { input, message, takesLlrs }: Arithmetic,
): Kernel {
  return defineKernel({
    name: "channel",
    about: takesLlrs
      ? "A symbol's cost is the total size of the LLRs that its bits go against."
      : "The input's costs in the message format.",
    inputs: { samples: { ...input, lanes: takesLlrs ? symbolBits : field.q } },
    body(d: Datapath, { samples }: Record<"samples", Signal>) {
      if (!takesLlrs) return { costs: d.requantize(samples, message) };
      const [ofZero, ofOne] = [
        d.name("cost_of_zero", d.max(d.negate(samples), 0)),
        d.name("cost_of_one", d.max(samples, 0)),
      ];
      const costsOf = (first: number, count: number): Signal => {
        if (count === 1) return d.concat([d.at(ofZero, first), d.at(ofOne, first)]);
        const [high, low] = [costsOf(first, count >> 1), costsOf(first + (count >> 1), count - (count >> 1))];
        const values = range(2 ** count);
        return d.add(
          d.pick(
            high,
            values.map((value) => Math.floor(value / low.length)),
          ),
          d.pick(
            low,
            values.map((value) => value % low.length),
          ),
        );
      };
      return { costs: d.requantize(d.name("total", costsOf(0, symbolBits)), message) };
    },
  });
}

/** Multiplying by alpha^power rotates the nonzero symbols, once they are in the order of their logarithms. */
function relabel(d: Datapath, field: GaloisField, costs: Signal, power: Signal, direction: 1 | -1): Signal {
  const byLog = d.name("by_log", d.pick(costs, [...field.exp]));
  const turned = d.name("turned", rotate(d, byLog, power, direction));
  return d.concat([d.at(costs, 0), ...range(field.q - 1).map((i) => d.at(turned, field.log[i + 1]))]);
}

export interface SymbolKernels {
  readonly toCheck: Kernel;
  readonly toSymbol: Kernel;
  readonly accumulate: Kernel;
  readonly decide: Kernel;
  readonly weigh: Kernel;
}

/** Wide enough for the channel's cost and a message from every check, so it never saturates. */
export function posteriorFormat({ maxColumnDegree }: NbCode, { message }: Arithmetic): FormatSpec {
  return { ...whole((maxColumnDegree + 1) * maxCode(message)), frac: message.frac, overflow: "wrap" };
}

export function symbolKernels(code: NbCode, arithmetic: Arithmetic, layered: boolean): SymbolKernels {
  const { field } = code;
  const { q } = field;
  const message = { ...arithmetic.message, lanes: q };
  const posterior = { ...posteriorFormat(code, arithmetic), lanes: q };
  const power = whole(q - 2);
  return {
    toCheck: defineKernel({
      name: "to_check",
      about:
        "A symbol's costs without one check's own message, less their least, as costs of the check's\nterm: alpha^power times the symbol. `is_first` says that there is no message yet.",
      inputs: { posterior, message, is_first: whole(1), power },
      body(d: Datapath, inputs: Record<string, Signal>) {
        const own = d.select(inputs.is_first, 0, inputs.message);
        const extrinsic = d.name("extrinsic", d.requantize(d.subtract(inputs.posterior, own), posterior));
        const normalized = d.name(
          "normalized",
          d.requantize(d.subtract(extrinsic, d.name("least", minOf(d, extrinsic))), posterior),
        );
        const costs = d.requantize(
          relabel(d, field, d.name("limited", d.requantize(normalized, message)), inputs.power, -1),
          message,
        );
        return { costs, ...(layered ? { extrinsic } : {}) };
      },
    }),
    toSymbol: defineKernel({
      name: "to_symbol",
      about: "The costs of a check's term, alpha^power times a symbol, as costs of the symbol.",
      inputs: { costs: message, power },
      body: (d, inputs) => ({
        message: d.requantize(relabel(d, field, inputs.costs, inputs.power, 1), message),
      }),
    }),
    accumulate: defineKernel({
      name: "accumulate",
      about: "Adds a message to a symbol's costs, which are wide enough for all of its messages.",
      inputs: { base: posterior, message },
      body: (d, inputs) => ({ total: d.requantize(d.add(inputs.base, inputs.message), posterior) }),
    }),
    decide: defineKernel({
      name: "decide",
      about: "The cheapest value of a symbol; of equals, the lowest.",
      inputs: { total: posterior },
      body: (d, { total }) => ({ symbol: d.requantize(argmin(d, total).index, whole(q - 1)) }),
    }),
    weigh: defineKernel({
      name: "weigh",
      about: "A check's term: alpha^power times a symbol.",
      inputs: { symbol: whole(q - 1), power },
      body(d: Datapath, inputs: Record<"symbol" | "power", Signal>) {
        const log = d.name(
          "log",
          d.table(inputs.symbol, (symbol) => field.log[symbol % q], power),
        );
        const term = d.name(
          "product",
          d.table(d.add(log, inputs.power), (total) => field.exp[total % (q - 1)], whole(q - 1)),
        );
        return { term: d.requantize(d.select(d.equal(inputs.symbol, 0), 0, term), whole(q - 1)) };
      },
    }),
  };
}
