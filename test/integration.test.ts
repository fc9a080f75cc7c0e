/** The files that hand a core over to other tools. */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { emit, loadDesign, synth, writeVectors } from "../src";
import { DEVICES } from "../src/tools/devices";
import { logicDepth } from "../src/tools/netlist";
import { edit, read, scratch } from "./support/files";
import { generate } from "./support/hardware";

const design = loadDesign(join(__dirname, "families", "ldpc", "contract.yaml"));

test("the scoreboard passes the core under Verilator, and stops it when the C model differs", () => {
  const folder = scratch();
  const cwd = join(folder, "hdl");
  emit(design, cwd);
  writeVectors(design, join(folder, "vectors"));
  const command = /```sh\n(verilator[^`]*dpi[^`]*)```/.exec(read(cwd, "README.md"))[1];
  const [build, run] = command
    .replace("\\\n", "")
    .split("&&")
    .map((part) => part.trim().split(/\s+/));
  const packages = readdirSync(join(cwd, "dpi"))
    .filter((file) => file.endsWith(".sv"))
    .map((file) => `dpi/${file}`);
  const simulate = () => {
    const args = build.slice(1).flatMap((word) => (word === "dpi/*.sv" ? packages : word));
    execFileSync(build[0], [...args, "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"], { cwd, stdio: "pipe" });
    return spawnSync(join(cwd, run[0]), run.slice(1), { cwd, encoding: "utf8" }).stdout;
  };
  expect(simulate()).toMatch(/PASS.*scoreboard: [1-9]\d+ beats matched, 0 not compared/s);
  edit(join(cwd, "hls/small_decoder_hls.cpp"), (text) => text.replace("OFFSET = 1", "OFFSET = 0"));
  expect(simulate()).toMatch(/scoreboard: beat \d+ is \w+, but the model gives/);
  execFileSync(
    "gcc",
    ["-std=c99", "-pedantic-errors", "-fsyntax-only", "-x", "c", "dpi/small_decoder_model.h"],
    { cwd },
  );
});

test("the Tcl scripts run, with the vendors' commands stubbed, and name files that exist", () => {
  const { hdl } = generate(design);
  const stubs = `proc unknown {name args} {
    if {$name eq "read_verilog"} { puts [file exists [lindex $args 0 0]] }
    if {$name eq "add_files"} { puts [file exists [lindex $args [expr {[lindex $args 0] eq "-tb"}]]] }
  }
  source [lindex $argv 0]`;
  writeFileSync(join(hdl, "stubs.tcl"), stubs);
  const found = (script: string) =>
    execFileSync("tclsh", [join(hdl, "stubs.tcl"), join(hdl, script)], { encoding: "utf8" })
      .trim()
      .split("\n");
  expect(found("vivado.tcl")).toEqual(
    read(hdl, "rtl.f")
      .trim()
      .split("\n")
      .map(() => "1"),
  );
  expect(found("hls/run_hls.tcl")).toEqual(["1", "1", "1", "1"]);
});

test("the FuseSoC core lists the sources", () => {
  const { hdl } = generate(design);
  const text = read(hdl, "small_decoder.core");
  const { name, filesets, targets } = parse(text);
  expect([text.split("\n")[0], name, targets.sim.toplevel]).toEqual([
    "CAPI=2:",
    "::small_decoder:1.0.0",
    "small_decoder_tb",
  ]);
  expect(filesets.rtl.files).toEqual(read(hdl, "rtl.f").trim().split("\n"));
  expect(existsSync(join(hdl, filesets.tb.files[0]))).toBe(true);
});

test("logic depth counts LUTs in series, and stops at registers", () => {
  const cell = (type: string, I: number[], O: number) => ({
    type,
    port_directions: { I: "input", O: "output" },
    connections: { I, O: [O] },
  });
  const chain = [
    cell("LUT2", [1, 9], 2),
    cell("CARRY4", [2], 3),
    cell("LUT6", [3, 1], 4),
    cell("LUT3", [4, 2], 5),
    cell("FDRE", [5], 9),
    cell("LUT1", [9], 10),
  ];
  for (const cells of [chain, chain.toReversed()])
    expect(logicDepth({ modules: { t: { cells: { ...cells } } } }, "t", DEVICES.xilinx)).toBe(3);
});

test("synth gives depth and, on iCE40, a clock rate", async () => {
  const { logicDepth: depth, fmaxMhz } = await synth(
    loadDesign("ccsds-128", { set: ["hardware.block=encoder"] }),
    { target: "ice40" },
  );
  expect([depth > 1 && depth < 12, fmaxMhz > 30 && fmaxMhz < 400]).toEqual([true, true]);
});
