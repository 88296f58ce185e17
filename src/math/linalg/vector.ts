/** Arithmetic on plain lists of numbers, O(length). Functions that take two lists throw if the lengths differ. */

export type Vector = readonly number[];

/** A matrix as a list of rows. */
export type Rows = readonly Vector[];

export const range = (length: number): number[] => zeros(length).map((_, index) => index);

export const zeros = (length: number): number[] => new Array<number>(length).fill(0);

export const unitVector = (length: number, axis: number): number[] => range(length).map((i) => (i === axis ? 1 : 0));

export const sum = (values: Vector): number => values.reduce((total, value) => total + value, 0);

function checkLengths(a: ArrayLike<unknown>, b: ArrayLike<unknown>): void {
  if (a.length !== b.length)
    throw new RangeError(`A list of length ${a.length} does not fit a list of length ${b.length}.`);
}

export function dot(a: Vector, b: Vector): number {
  checkLengths(a, b);
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

export function squaredDistance(a: Vector, b: Vector): number {
  checkLengths(a, b);
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) * (a[i] - b[i]);
  return total;
}

export const scaled = (a: Vector, factor: number): number[] => a.map((value) => value * factor);

/** a + factor · b */
export function plus(a: Vector, b: Vector, factor = 1): number[] {
  checkLengths(a, b);
  return a.map((value, i) => value + factor * b[i]);
}

export const minus = (a: Vector, b: Vector): number[] => plus(a, b, -1);

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** The maximum of a list. Unlike `Math.max(...values)`, it does not overflow the stack on a long list. */
export const largest = (values: Vector): number => values.reduce((best, value) => Math.max(best, value), -Infinity);

export const median = (values: Vector): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export const smallest = (values: Vector): number => -largest(scaled(values, -1));

/** `count` evenly spaced values that include both ends exactly. */
export function linspace(from: number, to: number, count: number): number[] {
  return range(count).map((i) => (i === count - 1 ? to : from + ((to - from) * i) / (count - 1)));
}

export function diagonalRows(entries: Vector): number[][] {
  return entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));
}

export const scaledIdentityRows = (size: number, value: number): number[][] => diagonalRows(zeros(size).fill(value));

export const meanDiagonal = (rows: Rows): number => sum(rows.map((row, i) => row[i])) / rows.length;

export function weightedSum(vectors: Rows, weights: Vector): number[] {
  checkLengths(vectors, weights);
  const total = zeros(vectors[0].length);
  vectors.forEach((vector, i) => {
    checkLengths(total, vector);
    for (let j = 0; j < total.length; j++) total[j] += weights[i] * vector[j];
  });
  return total;
}

/** Returns probabilities proportional to exp(logit), and log Σ exp(logit). A logit of −∞ gets the probability 0. */
export function softmax(logits: Vector): { probabilities: number[]; logTotal: number } {
  // Plain loops, because the metrics call this tens of thousands of times per edit.
  let top = -Infinity;
  let total = 0;
  for (const logit of logits) top = Math.max(top, logit);
  const probabilities: number[] = [];
  for (let k = 0; k < logits.length; k++) total += probabilities[k] = Math.exp(logits[k] - top);
  for (let k = 0; k < probabilities.length; k++) probabilities[k] /= total;
  return { probabilities, logTotal: top + Math.log(total) };
}

/** Cuts a flat list into rows. */
export function rowsOf(flat: Float64Array | Float32Array, width: number): number[][] {
  return range(flat.length / width).map((i) => Array.from(flat.subarray(i * width, (i + 1) * width)));
}

/** The last index of a sorted list whose entry does not exceed `value`, or 0 if there is no such entry. */
export function lastAtOrBelow(rising: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = rising.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (rising[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Systematic resampling: returns the indices at `count` evenly spaced quantiles of the cumulative weights. An index
 * with a large weight appears more than once.
 */
export function atQuantiles(weights: Vector, count: number): number[] {
  const total = sum(weights);
  let index = 0;
  let cumulative = weights[0];
  return range(count).map((i) => {
    while (cumulative < (total * (i + 0.5)) / count) cumulative += weights[++index];
    return index;
  });
}
