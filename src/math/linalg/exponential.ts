/**
 * The matrix exponential, by its Taylor polynomial in the Paterson–Stockmeyer order: 4 to 7 products, O(d³). At norm 1 it
 * has degree 19, and the remainder is about 1/20!, which is below 10⁻¹⁸.
 */

import { Matrix } from "./matrix.ts";

/** The polynomial is evaluated by Horner's rule in this power of A. */
const STRIDE = 4;
const MOST_TERMS = 20;

const inverseFactorials: number[] = [1];
for (let n = 1; n <= MOST_TERMS; n++) inverseFactorials.push(inverseFactorials[n - 1] / n);

/**
 * exp(A), for an A that some diagonal rescaling D⁻¹ A D brings to `norm` or less, which is at most 1. A polynomial commutes
 * with that rescaling, in floating point too, so badly scaled blocks need no balancing.
 */
export function exponentialOfSmall(A: Matrix, norm = 1): Matrix {
  const powers = [Matrix.identity(A.rows), A];
  // A has many zeros, which a product skips only on its left.
  while (powers.length <= STRIDE) powers.push(A.times(powers[powers.length - 1]));

  // Some entries begin only with the second power, so the remainder is measured against that.
  let terms = 2 * STRIDE;
  while (terms < MOST_TERMS && !(2 * norm ** (terms - 2) * inverseFactorials[terms] < Number.EPSILON / 2))
    terms += STRIDE;

  const falling = powers.slice(0, STRIDE).reverse();
  let total = Matrix.zeros(A.rows);
  for (let n = terms; n > 0; n -= STRIDE) {
    total = total.plusAll(falling, inverseFactorials.slice(n - STRIDE, n).reverse());
    if (n > STRIDE) total = total.times(powers[STRIDE]);
  }
  return total;
}
