/**
 * The loops behind `Matrix`, over row-major arrays: product, LU and Cholesky, each O(d³). They skip zero multipliers,
 * so a diagonal problem costs O(d²) with no code of its own. They use plain arrays, because V8 allocates small ones
 * several times faster than a Float64Array. Larger matrices are taken four rows at a time, which is up to four times as
 * fast. Each sum keeps its order, so the rounding does not depend on that.
 *
 * Only arrays from `allocate` may enter these loops. An array that was posted to a worker stores each number as an
 * object. V8 converts every array that meets it in one loop to that slow form, and a step table then takes five times
 * as long.
 */

/** An array that the caller fills at once. Allocating all in one place lets V8 store them all as raw float64. */
export function allocate(length: number): number[] {
  // A minifier would drop the `new` from a plain `new Array`, and V8 would then lose that optimisation.
  return new globalThis.Array<number>(length);
}

export function allocateZeros(length: number): number[] {
  const out = allocate(length);
  for (let i = 0; i < length; i++) out[i] = 0;
  return out;
}

export function copy(a: readonly number[]): number[] {
  const out = allocate(a.length);
  for (let i = 0; i < a.length; i++) out[i] = a[i];
  return out;
}

/** (rows × inner) · (inner × columns) */
export function multiply(a: number[], b: number[], rows: number, inner: number, columns: number): number[] {
  if (inner === 2) return multiplyPlanar(a, b, rows, columns);
  const out = allocateZeros(rows * columns);
  const blockRows = rows - (rows % 4);
  const blockInner = inner - (inner % 4);
  for (let i = 0; i < blockRows; i += 4) {
    for (let k = 0; k < blockInner; k += 4)
      addBlock(out, i * columns, b, k * columns, columns, a, i * inner + k, inner);
  }
  for (let i = 0; i < rows; i++)
    addRows(out, i * columns, b, columns, a, i * inner, i < blockRows ? blockInner : 0, inner);
  return out;
}

/** With an inner size of 2, as in every 2-D problem, the general loops cost more than the arithmetic. */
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

/** Adds `factors[at + k]` times row k of `from`, for each k from `first` to `end − 1`. */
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

/** Adds the 4 × 4 block at `a[at]`, whose rows are `stride` apart, times four rows of `from`, to four rows of `to`. */
// prettier-ignore
function addBlock(
  to: number[], toAt: number, from: number[], fromAt: number, length: number, a: number[], at: number, stride: number,
): void {
  const bt = at + stride, ct = bt + stride, dt = ct + stride;
  const a0 = a[at], a1 = a[at + 1], a2 = a[at + 2], a3 = a[at + 3];
  const b0 = a[bt], b1 = a[bt + 1], b2 = a[bt + 2], b3 = a[bt + 3];
  const c0 = a[ct], c1 = a[ct + 1], c2 = a[ct + 2], c3 = a[ct + 3];
  const d0 = a[dt], d1 = a[dt + 1], d2 = a[dt + 2], d3 = a[dt + 3];
  if (
    a0 === 0 && a1 === 0 && a2 === 0 && a3 === 0 && b0 === 0 && b1 === 0 && b2 === 0 && b3 === 0 &&
    c0 === 0 && c1 === 0 && c2 === 0 && c3 === 0 && d0 === 0 && d1 === 0 && d2 === 0 && d3 === 0
  ) return;
  for (let j = 0; j < length; j++) {
    let p = fromAt + j, t = toAt + j;
    const w = from[p], x = from[(p += length)], y = from[(p += length)], z = from[p + length];
    to[t] = to[t] + a0 * w + a1 * x + a2 * y + a3 * z;
    t += length;
    to[t] = to[t] + b0 * w + b1 * x + b2 * y + b3 * z;
    t += length;
    to[t] = to[t] + c0 * w + c1 * x + c2 * y + c3 * z;
    t += length;
    to[t] = to[t] + d0 * w + d1 * x + d2 * y + d3 * z;
  }
}

function swapRows(a: number[], first: number, second: number, length: number): void {
  for (let j = 0; j < length; j++) {
    const kept = a[first * length + j];
    a[first * length + j] = a[second * length + j];
    a[second * length + j] = kept;
  }
}

/**
 * Gaussian elimination with partial pivoting, in place: `b` (size × columns) becomes a⁻¹ b, and `a` its LU decomposition, with
 * the pivots on the diagonal and all else negated. A singular `a` leaves non-finite entries.
 */
export function solveInPlace(a: number[], b: number[], size: number, columns: number): void {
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

/** The lower factor L of a = L Lᵀ. A direction with no variance left gets a zero column, so `a` may be singular. */
export function cholesky(a: number[], size: number): number[] {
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
