/**
 * The backward rule (adjoint) of each `Matrix` operation, which passes the gradient of the result back to the operands.
 * For C = A B, writing a bar for a gradient, the rule is Ā += C̄ Bᵀ and B̄ += Aᵀ C̄. Each rule costs one to two times
 * as much as its operation. This is also true for diagonal matrices, because the products here skip zero entries, as
 * those in `dense.ts` do.
 */

import { allocate, allocateZeros, multiply, solveInPlace } from "./dense.ts";
import type { ScalarFunction } from "./scalar-functions.ts";
import type { Vector } from "./vector.ts";

/**
 * The offset and shape of a matrix in the tape's array of values. Its gradient has the same offset in the array of
 * gradients.
 */
export interface Operand {
  at: number;
  rows: number;
  columns: number;
  size: number;
  /** Whether the matrix needs a gradient. It is false for a constant. */
  live: boolean;
}

/**
 * One recorded operation, out = f(a, b), as the backward pass sees it. For an operation with one operand, `b` is the
 * same as `a`.
 */
export interface BackwardPass {
  /** The entries of every matrix on the tape. */
  readonly x: Float64Array;
  /** The gradient for each entry of `x`, at the same index. */
  readonly g: Float64Array;
  readonly out: Operand;
  readonly a: Operand;
  readonly b: Operand;
  /**
   * The operation's extra argument: a scale factor, a scalar function, a list of column indices, or the flat index of a
   * block's top left corner in the larger matrix.
   */
  detail: number | ScalarFunction | Vector;
}

/** A backward rule. It reads the gradient of the result and adds to the gradients of the operands. */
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

/**
 * Adds factor · S · Rᵀ to the gradient of operand a. R is the third argument. S is stored in the gradient array from
 * index `first`, and has as many columns as R.
 */
function passTimesTransposed(
  { x, g, a: to }: BackwardPass,
  first: number,
  { at, rows, columns }: Operand,
  factor: number,
): void {
  const nonZero: number[] = [];
  for (let k = 0, row = at; k < rows; k++, row += columns) {
    let count = 0;
    for (let j = 0; j < columns; j++) if (x[row + j] !== 0) nonZero[count++] = j;
    for (let i = 0, from = first; count > 0 && i < to.rows; i++, from += columns) {
      let total = 0;
      for (let n = 0; n < count; n++) total += g[from + nonZero[n]] * x[row + nonZero[n]];
      g[to.at + i * rows + k] += factor * total;
    }
  }
}

/** For the product a · b, adds aᵀ times the gradient of the result to the gradient of b. */
function passTransposeTimes({ x, g, out, a, b }: BackwardPass): void {
  const { columns } = b;
  for (let i = 0, from = out.at; i < a.rows; i++, from += columns) {
    for (let k = 0, to = b.at; k < a.columns; k++, to += columns) {
      const factor = x[a.at + i * a.columns + k];
      if (factor !== 0) for (let j = 0; j < columns; j++) g[to + j] += factor * g[from + j];
    }
  }
}

/**
 * Whether a matrix is large and dense enough that it is faster to copy the operands off the tape and use the blocked
 * product of `dense.ts`.
 */
function isLargeAndDense(x: Float64Array, { at, rows, columns, size }: Operand): boolean {
  if (Math.min(rows, columns) < 12) return false;
  let nonZero = 0;
  for (let i = at; i < at + size; i++) if (x[i] !== 0) nonZero++;
  return 2 * nonZero > size;
}

function passLargeProduct({ x, g, out, a, b }: BackwardPass): void {
  const entriesOf = (values: Float64Array, { at, rows, columns }: Operand, transposed: boolean): number[] => {
    const entries = allocate(rows * columns);
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) entries[transposed ? j * rows + i : i * columns + j] = values[at++];
    return entries;
  };
  if (a.live) {
    // Compute a's gradient C̄ Bᵀ as (B C̄ᵀ)ᵀ, because `multiply` skips zeros only in its left operand.
    const product = multiply(entriesOf(x, b, false), entriesOf(g, out, true), b.rows, b.columns, a.rows);
    for (let i = 0, to = a.at; i < a.rows; i++) for (let k = 0; k < a.columns; k++) g[to++] += product[k * a.rows + i];
  }
  if (b.live) {
    const product = multiply(entriesOf(x, a, true), entriesOf(g, out, false), b.rows, a.rows, b.columns);
    for (let i = 0; i < b.size; i++) g[b.at + i] += product[i];
  }
}

export const ADJOINTS = {
  transpose: ({ g, out, a }) => passTransposed(g, out, a, 1),
  scale: ({ g, out, a, detail }) => pass(g, out, a, detail as number),

  plus({ g, out, a, b, detail }) {
    pass(g, out, a, 1);
    pass(g, out, b, detail as number);
  },

  times(backward) {
    if (isLargeAndDense(backward.x, backward.a)) return passLargeProduct(backward);
    if (backward.a.live) passTimesTransposed(backward, backward.out.at, backward.b, 1);
    if (backward.b.live) passTransposeTimes(backward);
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

  solve(backward) {
    const { x, g, out, a, b } = backward;
    const pulled = allocate(out.size);
    for (let i = 0; i < out.size; i++) pulled[i] = g[out.at + i];
    solveTransposed(x, a, pulled);
    // The result's gradient is not needed again, so its storage is reused for `pulled`.
    for (let i = 0; i < out.size; i++) g[out.at + i] = pulled[i];
    pass(g, out, b, 1);
    if (a.live) passTimesTransposed(backward, out.at, out, -1);
  },

  logDeterminant({ x, g, out, a }) {
    const inverse = allocateZeros(a.size);
    for (let i = 0; i < a.size; i += a.rows + 1) inverse[i] = g[out.at];
    solveTransposed(x, a, inverse);
    for (let i = 0; i < a.size; i++) g[a.at + i] += inverse[i];
  },

  columnsAt({ g, out, a, detail }) {
    for (let i = 0, from = out.at; i < out.rows; i++) {
      for (const j of detail as Vector) g[a.at + i * a.columns + j] += g[from++];
    }
  },

  columnsAddedAt({ g, out, a, detail }) {
    for (let i = 0, to = a.at; i < a.rows; i++) {
      for (const j of detail as Vector) g[to++] += g[out.at + i * out.columns + j];
    }
  },

  columnSums({ g, out, a }) {
    for (let i = 0, to = a.at; i < a.rows; i++) for (let j = 0; j < a.columns; j++) g[to++] += g[out.at + j];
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

/**
 * The name of a differentiable operation. `Matrix` refers to the backward rules only by name, so that a page that
 * computes no gradients does not have to load this file.
 */
export type Operation = keyof typeof ADJOINTS;
