import { writeTogether } from "../io/output";
import { execute, findTool, type Tool, withScratch } from "./process";

const NEXTPNR: Tool = { name: "nextpnr-ice40", programs: ["nextpnr-ice40"], debianPackage: "nextpnr-ice40" };

/** The largest iCE40. */
export const ICE40_HX8K = { luts: 7680, blockRams: 32 } as const;

export interface Speed {
  /** After placement and routing. Null if it was not measured. */
  readonly fmaxMhz: number | null;
  /** The part, or why there is no figure. */
  readonly fmaxNote: string;
}

export async function placeAndRoute(netlist: () => Promise<string>): Promise<Speed> {
  const program = findTool(NEXTPNR);
  if (!program)
    return {
      fmaxMhz: null,
      fmaxNote: `not measured. Install nextpnr with: sudo apt-get install ${NEXTPNR.debianPackage}`,
    };
  return withScratch(async (scratch) => {
    writeTogether(scratch, { "netlist.json": await netlist() });
    const args = [
      "--hx8k",
      "--package",
      "ct256",
      "--json",
      "netlist.json",
      "--seed",
      "1",
      "--timing-allow-fail",
    ];
    const { ok, output } = await execute(program, args, scratch);
    const figure = [...output.matchAll(/Max frequency for clock .*?: ([\d.]+) MHz/g)].at(-1)?.[1];
    if (ok && figure)
      return { fmaxMhz: Number(figure), fmaxNote: "iCE40 HX8K, placed and routed by nextpnr" };
    return {
      fmaxMhz: null,
      fmaxNote: `not measured. nextpnr says: ${/^ERROR: (.*)/m.exec(output)?.[1] ?? "nothing of the clock"}`,
    };
  });
}
