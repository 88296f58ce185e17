/**
 * For each operation of `Matrix`, how the gradient of its result passes back to its operands. For C = A B, with a bar
 * for a gradient, that is Ā += C̄ Bᵀ and B̄ += Aᵀ C̄. Each costs about as much as the operation, or twice that.
 * Products skip zero entries as those of `dense.ts` do, so that holds for diagonal matrices too.
 */

import { allocate, allocateZeros, multiply, solveInPlace } from "./dense.ts";
import type { ScalarFunction } from "./scalar-functions.ts";
import type { Vector } from "./vector.ts";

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
  /** A factor, a function, the numbers of some columns, or the index in the larger matrix of a block's corner. */
  detail: number | ScalarFunction | Vector;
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

/** Adds factor · S · Rᵀ to the gradient of a. S is among the gradients from `first` on, in rows as long as those of R. */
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

/** Adds aᵀ times the result's gradient to that of b. */
function passTransposeTimes({ x, g, out, a, b }: BackwardPass): void {
  const { columns } = b;
  for (let i = 0, from = out.at; i < a.rows; i++, from += columns) {
    for (let k = 0, to = b.at; k < a.columns; k++, to += columns) {
      const factor = x[a.at + i * a.columns + k];
      if (factor !== 0) for (let j = 0; j < columns; j++) g[to + j] += factor * g[from + j];
    }
  }
}

/** For such a factor it pays to copy the operands out, for the blocked product of `dense.ts`. */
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
    // As (B C̄ᵀ)ᵀ, because zeros are skipped only on the left.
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
    // Nothing reads the result's gradient again, so its place can hold this.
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

/** A matrix knows its operations only by name, so that a page which takes no gradient need not load this file. */
export type Operation = keyof typeof ADJOINTS;
