import { render } from "../hardware/render";
import type { Files } from "../io/output";
import { kernelCpp } from "./cpp";
import type { Kernel } from "./kernel";
import { kernelVerilog, type Naming } from "./verilog";

/**
 * `rtl/<name>_<kernel>.v` and `hls/<name>_<kernel>.h` for each kernel, to be used by a core's own templates.
 * `pipelineOf` with the same `levels` gives a module's latency.
 */
export function kernelFiles(kernels: readonly Kernel[], { name, title }: Naming, levels?: number): Files {
  const files: Files = { "hls/bittrue_datapath.h": render("datapath/bittrue_datapath.h", {}) };
  for (const kernel of kernels) {
    files[`rtl/${name}_${kernel.name}.v`] = kernelVerilog(kernel, { name, title }, levels);
    files[`hls/${name}_${kernel.name}.h`] = kernelCpp(kernel, { name, title });
  }
  return files;
}
