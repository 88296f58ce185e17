import { copy, solveInPlace } from "./dense.ts";
import type { ScalarFunction } from "./functions.ts";
import type { Matrix } from "./matrix.ts";

/** One recorded operation. `b` is `a` again if there is only one operand. */
export interface Step {
  readonly out: Matrix;
  readonly a: Matrix;
  readonly b: Matrix;
  /** A factor, a function, or the index in the larger matrix of a block's corner. */
  readonly detail: number | ScalarFunction;
}

type Gradient = number[] | undefined;

/** Adds to the operands' gradients, given the result's. A constant has none. */
export type Adjoint = (step: Step, seed: number[], toA: Gradient, toB: Gradient) => void;

function accumulate(to: Gradient, from: number[], factor: number): void {
  if (to) for (let i = 0; i < to.length; i++) to[i] += factor * from[i];
}

function accumulateTransposed(to: Gradient, from: number[], rows: number, columns: number, factor: number): void {
  if (to)
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) to[i * columns + j] += factor * from[j * rows + i];
}

/** to += factor · left · rightᵀ, where both have `inner` columns. */
function accumulateOuter(to: Gradient, left: number[], right: number[], inner: number, factor: number): void {
  if (!to) return;
  for (let i = 0, at = 0; i < left.length; i += inner) {
    for (let j = 0; j < right.length; j += inner) {
      let total = 0;
      for (let k = 0; k < inner; k++) total += left[i + k] * right[j + k];
      to[at++] += factor * total;
    }
  }
}

/** a⁻ᵀ · right */
function solveTransposed({ rows: size, data }: Matrix, right: number[]): number[] {
  const [transposed, out] = [copy(data), copy(right)];
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) transposed[i * size + j] = data[j * size + i];
  solveInPlace(transposed, out, size, right.length / size);
  return out;
}

/** Calls `visit` with each entry's index in the block and in the whole. */
function overBlock(
  block: Matrix,
  whole: Matrix,
  corner: number,
  visit: (inBlock: number, inWhole: number) => void,
): void {
  for (let i = 0; i < block.rows; i++)
    for (let j = 0; j < block.columns; j++) visit(i * block.columns + j, corner + i * whole.columns + j);
}

export const ADJOINTS = {
  transpose: ({ a }, seed, toA) => accumulateTransposed(toA, seed, a.rows, a.columns, 1),
  scale: ({ detail }, seed, toA) => accumulate(toA, seed, detail as number),

  plus({ detail }, seed, toA, toB) {
    accumulate(toA, seed, 1);
    accumulate(toB, seed, detail as number);
  },

  times({ a, b }, seed, toA, toB) {
    const { columns } = b;
    const inner = a.columns;
    for (let i = 0; i < a.rows; i++) {
      for (let j = 0; j < columns; j++) {
        const entry = seed[i * columns + j];
        if (entry === 0) continue;
        if (toA) for (let k = 0; k < inner; k++) toA[i * inner + k] += entry * b.data[k * columns + j];
        if (toB) for (let k = 0; k < inner; k++) toB[k * columns + j] += entry * a.data[i * inner + k];
      }
    }
  },

  scaleBy({ a, b }, seed, toA, toB) {
    accumulate(toA, seed, b.value);
    accumulateOuter(toB, seed, a.data, seed.length, 1);
  },

  plusEach({ a, b }, seed, toA, toB) {
    for (let i = 0, at = 0; i < a.rows; i++) {
      for (let j = 0; j < a.columns; j++) {
        for (let k = 0; k < b.columns; k++, at++) {
          if (toA) toA[i * a.columns + j] += seed[at];
          if (toB) toB[i * b.columns + k] += seed[at];
        }
      }
    }
  },

  timesEach({ a, b }, seed, toA, toB) {
    for (let i = 0; i < seed.length; i++) {
      if (toA) toA[i] += seed[i] * b.data[i];
      if (toB) toB[i] += seed[i] * a.data[i];
    }
  },

  map({ out, a, detail }, seed, toA) {
    if (toA)
      for (let i = 0; i < seed.length; i++)
        toA[i] += seed[i] * (detail as ScalarFunction).slope(a.data[i], out.data[i]);
  },

  symmetrise({ a }, seed, toA) {
    accumulate(toA, seed, 0.5);
    accumulateTransposed(toA, seed, a.rows, a.rows, 0.5);
  },

  solve({ out, a }, seed, toA, toB) {
    const pulled = solveTransposed(a, seed);
    accumulate(toB, pulled, 1);
    accumulateOuter(toA, pulled, out.data, out.columns, -1);
  },

  logDeterminant({ a }, [seed], toA) {
    accumulate(
      toA,
      solveTransposed(
        a,
        a.data.map((_, i) => (i % (a.rows + 1) === 0 ? 1 : 0)),
      ),
      seed,
    );
  },

  block({ out, a, detail }, seed, toA) {
    if (toA) overBlock(out, a, detail as number, (inBlock, inWhole) => (toA[inWhole] += seed[inBlock]));
  },

  plusBlock({ a, b, detail }, seed, toA, toB) {
    accumulate(toA, seed, 1);
    if (toB) overBlock(b, a, detail as number, (inBlock, inWhole) => (toB[inBlock] += seed[inWhole]));
  },
} satisfies Record<string, Adjoint>;
