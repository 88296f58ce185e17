/**
 * The matrix exponential, computed from its Taylor polynomial by the Paterson–Stockmeyer method. It takes 4 to 7 matrix
 * products, so O(d³). For a matrix of norm 1 the polynomial has degree 19, and the remainder is about 1/20!, which is
 * below 10⁻¹⁸.
 */

import { Matrix } from "./matrix.ts";

/** The Taylor polynomial is evaluated by Horner's rule in A^STRIDE. */
const STRIDE = 4;
const MOST_TERMS = 20;

const inverseFactorials: number[] = [1];
for (let n = 1; n <= MOST_TERMS; n++) inverseFactorials.push(inverseFactorials[n - 1] / n);

/**
 * Computes exp(A) for a small matrix. There must be a diagonal matrix D for which the norm of D⁻¹ A D is at most
 * `norm`, and `norm` must be at most 1. The caller need not apply D: evaluating a polynomial commutes with diagonal
 * scaling, even in floating point, so badly scaled blocks need no balancing.
 */
export function exponentialOfSmall(A: Matrix, norm = 1): Matrix {
  const powers = [Matrix.identity(A.rows), A];
  // Keep A on the left, because A has many zeros and a product skips zeros only in its left operand.
  while (powers.length <= STRIDE) powers.push(A.times(powers[powers.length - 1]));

  // The series of some entries starts at the second power, so the remainder must be small relative to that term.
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
