/**
 * The numerical loops behind `Matrix`: product, LU and Cholesky on row-major arrays, each O(d³). The loops skip zero
 * multipliers, so a diagonal problem costs only O(d²). They use plain arrays, because V8 allocates a small plain array
 * several times faster than a Float64Array. Larger matrices are copied to the WebAssembly loops of `assembly/`, which
 * add the terms in the same order, so both versions round identically.
 *
 * Pass only arrays from `allocate` to these loops. An array that was posted to a worker stores each number as a boxed
 * object. Once a loop has seen such an array, V8 converts the other arrays that pass through the loop to the same slow
 * form, and building a step table then takes five times as long.
 */

import { Workspace } from "./simd.ts";

/** From this many multiplications on, WebAssembly saves more time than it takes to copy the matrices. */
const SIMD_FROM = 1500;

let workspace: Workspace | undefined;
const simd = (): Workspace => (workspace ??= new Workspace());

/**
 * Allocates an array, which the caller must fill immediately. Allocating every array at this one site lets V8 store
 * them all as unboxed float64.
 */
export function allocate(length: number): number[] {
  // `globalThis` stops the minifier from dropping `new`, without which V8 would not store the numbers unboxed.
  return new globalThis.Array<number>(length);
}

export function allocateZeros(length: number): number[] {
  const out = allocate(length);
  for (let i = 0; i < length; i++) out[i] = 0;
  return out;
}

export function identity(size: number): number[] {
  const out = allocateZeros(size * size);
  for (let at = 0; at < out.length; at += size + 1) out[at] = 1;
  return out;
}

/**
 * Copies a Float64Array into a plain array. It is separate from `copy`, because V8 would make `copy` slower if it were
 * called with both kinds of array.
 */
function copyBack(from: Float64Array, to = allocate(from.length)): number[] {
  for (let i = 0; i < from.length; i++) to[i] = from[i];
  return to;
}

export function copy(a: readonly number[]): number[] {
  const out = allocate(a.length);
  for (let i = 0; i < a.length; i++) out[i] = a[i];
  return out;
}

/** The product of a rows × inner matrix `a` and an inner × columns matrix `b`. */
export function multiply(a: number[], b: number[], rows: number, inner: number, columns: number): number[] {
  if (inner === 2) return multiplyPlanar(a, b, rows, columns);
  if (rows >= 4 && columns >= 4 && rows * inner * columns >= SIMD_FROM) {
    if (rows === inner && isDiagonal(a, inner)) return scaledRows(a, b, rows, columns);
    if (columns === inner && isDiagonal(b, inner)) return scaledColumns(a, b, rows, columns);
    const [left, right, product, spans] = simd().arrays(a.length, b.length, rows * columns, columns);
    left.set(a);
    right.set(b);
    simd().kernels.multiply(
      left.byteOffset,
      right.byteOffset,
      product.byteOffset,
      spans.byteOffset,
      rows,
      inner,
      columns,
    );
    return copyBack(product);
  }
  if (columns === 1 && rows >= 4) return multiplyVector(a, b, rows);
  const out = allocateZeros(rows * columns);
  for (let i = 0; i < rows; i++) addRows(out, i * columns, b, columns, a, i * inner, 0, inner);
  return out;
}

/**
 * Most protocols are diagonal, and then so is every matrix in their cascade. The test is cheap for a dense matrix,
 * because it stops at the first non-zero entry off the diagonal.
 */
function isDiagonal(a: number[], size: number): boolean {
  for (let diagonal = 0; diagonal < a.length - 1; diagonal += size + 1)
    for (let at = diagonal + 1; at <= diagonal + size; at++) if (a[at] !== 0) return false;

  return true;
}

/**
 * Multiplies a diagonal matrix by `b`. Here and in `scaledColumns`, `0 +` turns −0 into 0, so that the result is
 * identical to that of the general product.
 */
function scaledRows(diagonal: number[], b: number[], rows: number, columns: number): number[] {
  const out = allocate(b.length);
  for (let i = 0, at = 0; i < rows; i++) {
    const factor = diagonal[i * rows + i];
    for (const end = at + columns; at < end; at++) out[at] = 0 + factor * b[at];
  }
  return out;
}

function scaledColumns(a: number[], diagonal: number[], rows: number, columns: number): number[] {
  const out = allocate(a.length);
  for (let i = 0, at = 0; i < rows; i++)
    for (let place = 0; place < diagonal.length; place += columns + 1, at++) out[at] = 0 + a[at] * diagonal[place];
  return out;
}

/**
 * Multiplies a matrix by a vector. It computes four rows at once, because the CPU can overlap four independent sums. If
 * the number of rows is not a multiple of four, the last pass recomputes some rows.
 */
// prettier-ignore
function multiplyVector(a: number[], vector: number[], rows: number): number[] {
  const out = allocate(rows);
const { length } = vector;
  for (let next = 0; next < rows; next += 4) {
    const i = Math.min(next, rows - 4);
    let p = 0, q = 0, r = 0, s = 0;
    for (let k = 0, at = i * length; k < length; k++, at++) {
      const x = vector[k];
      p += a[at] * x; q += a[at + length] * x; r += a[at + 2 * length] * x; s += a[at + 3 * length] * x;
    }
    out[i] = p; out[i + 1] = q; out[i + 2] = r; out[i + 3] = s;
  }
  return out;
}

/**
 * The product for an inner size of 2, as in every 2-D problem. At that size, the overhead of the general loops would
 * exceed the arithmetic.
 */
function multiplyPlanar(a: number[], b: number[], rows: number, columns: number): number[] {
  const out = allocate(rows * columns);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) out[at++] = a[2 * i] * b[j] + a[2 * i + 1] * b[columns + j];
  }
  return out;
}

export function addRow(
  to: number[],
  toAt: number,
  from: number[],
  fromAt: number,
  length: number,
  factor: number,
): void {
  if (factor === 0) return;
  for (let j = 0; j < length; j++) to[toAt + j] += factor * from[fromAt + j];
}

/** Adds `factors[at + k]` times row k of `from` to the row at `to[toAt]`, for each k from `first` to `end − 1`. */
function addRows(
  to: number[],
  toAt: number,
  from: number[],
  length: number,
  factors: number[],
  at: number,
  first: number,
  end: number,
): void {
  let k = first;
  for (; k + 4 <= end; k += 4) {
    const f0 = factors[at + k];
    const f1 = factors[at + k + 1];
    const f2 = factors[at + k + 2];
    const f3 = factors[at + k + 3];
    if (f0 === 0 && f1 === 0 && f2 === 0 && f3 === 0) continue;
    for (let t = toAt, p = k * length; t < toAt + length; t++, p++)
      to[t] = to[t] + f0 * from[p] + f1 * from[p + length] + f2 * from[p + 2 * length] + f3 * from[p + 3 * length];
  }
  for (; k < end; k++) addRow(to, toAt, from, k * length, length, factors[at + k]);
}

function swapRows(a: number[], first: number, second: number, length: number): void {
  for (let j = 0; j < length; j++) {
    const kept = a[first * length + j];
    a[first * length + j] = a[second * length + j];
    a[second * length + j] = kept;
  }
}

/**
 * Gaussian elimination with partial pivoting, in place: `b` (size × columns) becomes a⁻¹ b, and `a` is overwritten,
 * with the pivots on its diagonal. A singular `a` leaves non-finite entries.
 */
export function solveInPlace(a: number[], b: number[], size: number, columns: number): void {
  if (size * size * (size / 3 + columns) >= SIMD_FROM) {
    const [left, right, strip] = simd().arrays(a.length, b.length, size * simd().stripWidth);
    left.set(a);
    right.set(b);
    simd().kernels.solve(left.byteOffset, right.byteOffset, strip.byteOffset, size, columns);
    for (let at = 0; at < a.length; at += size + 1) a[at] = left[at];
    copyBack(right, b);
    return;
  }
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(a[i * size + k]) > Math.abs(a[pivot * size + k])) pivot = i;
    if (pivot !== k) {
      swapRows(a, k, pivot, size);
      swapRows(b, k, pivot, columns);
    }
    for (let i = k + 1; i < size; i++) {
      const factor = (a[i * size + k] /= -a[k * size + k]);
      addRow(a, i * size + k + 1, a, k * size + k + 1, size - k - 1, factor);
    }
    for (let j = k + 1; j < size; j++) a[k * size + j] *= -1;
  }
  for (let i = 1; i < size; i++) addRows(b, i * columns, b, columns, a, i * size, 0, i);
  for (let i = size - 1; i >= 0; i--) {
    addRows(b, i * columns, b, columns, a, i * size, i + 1, size);
    for (let j = 0; j < columns; j++) b[i * columns + j] /= a[i * size + i];
  }
}

/** The inverse of `a`. A large matrix is copied into WebAssembly memory once, and the result is copied back once. */
export function inverse(a: number[], size: number): number[] {
  if (size ** 3 < SIMD_FROM) {
    const out = identity(size);
    solveInPlace(copy(a), out, size, size);
    return out;
  }
  const [left, right, strip] = simd().arrays(a.length, a.length, size * simd().stripWidth);
  left.set(a);
  right.fill(0);
  for (let at = 0; at < a.length; at += size + 1) right[at] = 1;
  simd().kernels.solve(left.byteOffset, right.byteOffset, strip.byteOffset, size, size);
  return copyBack(right);
}

/**
 * The lower Cholesky factor L, with a = L Lᵀ. `a` may be singular: a pivot that is zero up to rounding gives a zero
 * column in L.
 */
export function cholesky(a: number[], size: number): number[] {
  if (size ** 3 / 6 >= SIMD_FROM) {
    const [given, factor, strip] = simd().arrays(a.length, a.length, size * simd().stripWidth);
    given.set(a);
    simd().kernels.cholesky(given.byteOffset, factor.byteOffset, strip.byteOffset, size);
    return copyBack(factor);
  }
  const lower = allocateZeros(size * size);
  for (let j = 0; j < size; j++) {
    for (let i = j; i < size; i++) {
      let rest = a[i * size + j];
      for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
      if (i === j && rest <= Number.EPSILON * a[j * size + j]) break;
      lower[i * size + j] = i === j ? Math.sqrt(rest) : rest / lower[j * size + j];
    }
  }
  return lower;
}
