/**
 * For each operation of `Matrix`, how the gradient of its result passes back to its operands. For C = A B, with a bar
 * for a gradient, that is Ā += C̄ Bᵀ and B̄ += Aᵀ C̄. Each costs about as much as the operation, or twice that.
 */

import { allocate, allocateZeros, solveInPlace } from "./dense.ts";
import type { ScalarFunction } from "./scalar-functions.ts";

/** Where a matrix lies in the tape's values, and so in its gradients. */
export interface Operand {
  at: number;
  rows: number;
  columns: number;
  size: number;
  /** False for a constant, whose gradient nobody reads. */
  live: boolean;
}

/** One recorded operation, out = f(a, b), during the backward pass. With only one operand, `b` is `a` again. */
export interface BackwardPass {
  /** The entries of every matrix on the tape. */
  readonly x: Float64Array;
  /** Their gradients, at the same places. */
  readonly g: Float64Array;
  readonly out: Operand;
  readonly a: Operand;
  readonly b: Operand;
  /** A factor, a function, or the index in the larger matrix of a block's corner. */
  detail: number | ScalarFunction;
}

/** Adds to the operands' gradients, given the result's. */
export type Adjoint = (backward: BackwardPass) => void;

function pass(g: Float64Array, out: Operand, to: Operand, factor: number): void {
  if (to.live) for (let i = 0; i < out.size; i++) g[to.at + i] += factor * g[out.at + i];
}

function passTransposed(g: Float64Array, out: Operand, { at, rows, columns }: Operand, factor: number): void {
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < columns; j++) g[at + i * columns + j] += factor * g[out.at + j * rows + i];
}

/** Overwrites `right` with a⁻ᵀ · right. */
function solveTransposed(x: Float64Array, { at, rows }: Operand, right: number[]): void {
  const transposed = allocate(rows * rows);
  for (let i = 0; i < rows; i++) for (let j = 0; j < rows; j++) transposed[i * rows + j] = x[at + j * rows + i];
  solveInPlace(transposed, right, rows, right.length / rows);
}

export const ADJOINTS = {
  transpose: ({ g, out, a }) => passTransposed(g, out, a, 1),
  scale: ({ g, out, a, detail }) => pass(g, out, a, detail as number),

  plus({ g, out, a, b, detail }) {
    pass(g, out, a, 1);
    pass(g, out, b, detail as number);
  },

  times({ x, g, out, a, b }) {
    const [inner, { columns }] = [a.columns, b];
    for (let i = 0; i < a.rows; i++) {
      for (let j = 0; j < columns; j++) {
        const seed = g[out.at + i * columns + j];
        if (seed === 0) continue;
        for (let left = a.at + i * inner, end = left + inner, right = b.at + j; left < end; left++, right += columns) {
          g[left] += seed * x[right];
          g[right] += seed * x[left];
        }
      }
    }
  },

  scaleBy({ x, g, out, a, b }) {
    pass(g, out, a, x[b.at]);
    for (let i = 0; i < a.size; i++) g[b.at] += g[out.at + i] * x[a.at + i];
  },

  outerSum({ g, out, a, b }) {
    for (let i = 0, from = out.at; i < a.rows; i++) {
      for (let j = 0; j < a.columns; j++) {
        for (let k = 0; k < b.columns; k++, from++) {
          g[a.at + i * a.columns + j] += g[from];
          g[b.at + i * b.columns + k] += g[from];
        }
      }
    }
  },

  hadamard({ x, g, out, a, b }) {
    for (let i = 0; i < out.size; i++) {
      g[a.at + i] += g[out.at + i] * x[b.at + i];
      g[b.at + i] += g[out.at + i] * x[a.at + i];
    }
  },

  map({ x, g, out, a, detail }) {
    for (let i = 0; i < out.size; i++)
      g[a.at + i] += g[out.at + i] * (detail as ScalarFunction).slope(x[a.at + i], x[out.at + i]);
  },

  symmetrise({ g, out, a }) {
    pass(g, out, a, 0.5);
    passTransposed(g, out, a, 0.5);
  },

  solve({ x, g, out, a, b }) {
    const { rows, columns } = out;
    const pulled = allocate(out.size);
    for (let i = 0; i < out.size; i++) pulled[i] = g[out.at + i];
    solveTransposed(x, a, pulled);
    for (let i = 0; i < rows; i++) {
      for (let k = 0; k < columns; k++) {
        g[b.at + i * columns + k] += pulled[i * columns + k];
        for (let j = 0; j < rows; j++) g[a.at + i * rows + j] -= pulled[i * columns + k] * x[out.at + j * columns + k];
      }
    }
  },

  logDeterminant({ x, g, out, a }) {
    const inverse = allocateZeros(a.size);
    for (let i = 0; i < a.size; i += a.rows + 1) inverse[i] = g[out.at];
    solveTransposed(x, a, inverse);
    for (let i = 0; i < a.size; i++) g[a.at + i] += inverse[i];
  },

  block({ g, out, a, detail }) {
    for (let i = 0, row = a.at + (detail as number); i < out.rows; i++, row += a.columns) {
      for (let j = 0; j < out.columns; j++) g[row + j] += g[out.at + i * out.columns + j];
    }
  },

  plusBlock({ g, out, a, b, detail }) {
    pass(g, out, a, 1);
    for (let i = 0, row = out.at + (detail as number); i < b.rows; i++, row += out.columns) {
      for (let j = 0; j < b.columns; j++) g[b.at + i * b.columns + j] += g[row + j];
    }
  },
} satisfies Record<string, Adjoint>;
