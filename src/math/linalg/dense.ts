/**
 * The loops behind `Matrix`, over row-major arrays: product, LU and Cholesky, each O(d³). They skip zero multipliers,
 * so a diagonal problem costs O(d²) with no code of its own. They use plain arrays, because V8 allocates small ones
 * several times faster than a Float64Array.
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
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < inner; k++) addRow(out, i * columns, b, k * columns, columns, a[i * inner + k]);
  }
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

function addRow(to: number[], toAt: number, from: number[], fromAt: number, length: number, factor: number): void {
  if (factor === 0) return;
  for (let j = 0; j < length; j++) to[toAt + j] += factor * from[fromAt + j];
}

function swapRows(a: number[], first: number, second: number, length: number): void {
  for (let j = 0; j < length; j++) {
    const kept = a[first * length + j];
    a[first * length + j] = a[second * length + j];
    a[second * length + j] = kept;
  }
}

/**
 * Gaussian elimination with partial pivoting, in place: `a` becomes the upper factor U of its LU decomposition and
 * `b` (size × columns) becomes a⁻¹ b. A singular `a` leaves non-finite entries.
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
      const factor = -a[i * size + k] / a[k * size + k];
      addRow(a, i * size + k, a, k * size + k, size - k, factor);
      addRow(b, i * columns, b, k * columns, columns, factor);
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) addRow(b, i * columns, b, k * columns, columns, -a[i * size + k]);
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
