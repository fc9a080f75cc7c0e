/** The datapath layer's part of the library. Whatever is exported here keeps working in later releases. */
export { argmin, bitsOf, choose, hadamard, maxOf, minOf, rotate, sumOf, xorOf } from "./datapath/blocks";
export type { Datapath, FormatSpec, Operand } from "./datapath/datapath";
export { type KernelInputs, kernelModel } from "./datapath/evaluator";
export type { Signal } from "./datapath/graph";
export { defineKernel, type InputSpec, type Kernel, type KernelSpec } from "./datapath/kernel";
export { smallest } from "./datapath/sorting";
export { type KernelDesignOptions, kernelDesign } from "./flows/kernel";
