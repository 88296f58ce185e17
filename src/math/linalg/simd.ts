/** Loads the WebAssembly loops of `assembly/`. They are compiled when they are first needed. */

import { SIMD_MODULE } from "./simd-module.ts";

/** The `byteOffset` of an array in the kernels' memory. */
type At = number;

/** The exports of the WebAssembly module. The source files in `assembly/` document each one. */
// prettier-ignore
interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly STRIP: WebAssembly.Global;
  readonly BATCH: WebAssembly.Global;
  multiply(a: At, b: At, out: At, spans: At, rows: number, inner: number, columns: number): void;
  solve(a: At, b: At, strip: At, size: number, columns: number): void;
  cholesky(a: At, lower: At, strip: At, size: number): void;
  squaredWhiteNorms(points: At, rows: At, count: number, dimension: number, mean: At, lower: At, strip: At, out: At): void;
  addWeightedRows(points: At, rows: At, count: number, dimension: number, masses: At, out: At): void;
  addScatter(points: At, rows: At, count: number, dimension: number, masses: At, mean: At, batch: At, out: At, size: number): void;
}

const PAGE_BYTES = 2 ** 16;
const CACHE_LINE_BYTES = 64;
let compiled: WebAssembly.Module | undefined;

/** An instance of the WebAssembly kernels, with its own memory. */
export class Workspace {
  readonly kernels: Kernels;
  /** How many columns the `solve` and Cholesky kernels process at once. */
  readonly stripWidth: number;

  constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(SIMD_MODULE), (character) => character.charCodeAt(0)));
    this.kernels = new WebAssembly.Instance(compiled).exports as unknown as Kernels;
    this.stripWidth = this.kernels.STRIP.value;
  }

  /**
   * Lays out arrays of these lengths from the start of the WebAssembly memory. The arrays are not cleared, and are
   * valid only until the next call.
   */
  arrays(...lengths: number[]): Float64Array[] {
    const { memory } = this.kernels;
    let end = 0;
    const starts = lengths.map((length) => {
      const start = end;
      end += CACHE_LINE_BYTES * Math.ceil((8 * length) / CACHE_LINE_BYTES);
      return start;
    });
    const lacking = end - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    const { buffer } = memory;
    return lengths.map((length, n) => new Float64Array(buffer, starts[n], length));
  }
}
