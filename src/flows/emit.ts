/** A core's Verilog and HLS, with the testbenches and scripts that are the same for every family. */
import { portWidths } from "../hardware/beats";
import { render } from "../hardware/render";
import { type Files, Output } from "../io/output";
import { type Design, systemOf } from "./design";

export const FILE_LIST = "rtl.f";

export interface EmitOptions {
  /** Overwrite edited files. */
  readonly force?: boolean;
}

/** Makes the hardware files in memory. The same design gives the same bytes. */
export function hardwareFiles(design: Design): Files {
  const system = systemOf(design);
  const core = system.core();
  const { top, ports } = core;
  const own = core.files();
  const modules = Object.keys(own).filter((path) => path.startsWith("rtl/"));
  let low = 0;
  const status = ports.status.map((field) => {
    low += field.bits;
    return { ...field, range: field.bits === 1 ? `${low - 1}` : `${low - 1}:${low - field.bits}` };
  });
  const context = {
    name: design.name,
    title: system.title,
    top,
    ports,
    status,
    modules,
    ...portWidths(ports),
    // Twice over, so that edited RTL with a few more pipeline stages still passes.
    watchdog: 2 * core.maxQuietClocks + 1000,
    quietClocks: core.maxQuietClocks,
    notes: core.notes().trim(),
  };
  return {
    ...own,
    [FILE_LIST]: `${modules.join("\n")}\n`,
    [`tb/${top}_tb.v`]: render("common/testbench.v", context),
    [`hls/${top}_hls.h`]: render("common/hls_top.h", context),
    [`hls/${top}_hls_tb.cpp`]: render("common/hls_testbench.cpp", context),
    "hls/bittrue_hls.h": render("common/bittrue_hls.h", context),
    "hls/run_hls.tcl": render("common/run_hls.tcl", context),
    [`dpi/${top}_model.h`]: render("common/model.h", context),
    [`dpi/${top}_model.cpp`]: render("common/model.cpp", context),
    [`dpi/${top}_dpi_pkg.sv`]: render("common/dpi_pkg.sv", context),
    [`dpi/${top}_scoreboard.sv`]: render("common/scoreboard.sv", context),
    [`${top}.core`]: render("common/fusesoc.core", context),
    "vivado.tcl": render("common/vivado.tcl", context),
    "README.md": render("common/README.md", context),
  };
}

export function hardwareOutput(folder: string, files: Files): Output {
  return new Output(folder, "hardware", files);
}

/** Writes Verilog, HLS C++, testbenches and file lists, and returns their paths within the folder. */
export function emit(design: Design, folder: string, options: EmitOptions = {}): string[] {
  return hardwareOutput(folder, hardwareFiles(design)).write(options.force);
}
