/**
 * The matrix exponential, by its Taylor polynomial of degree 19 in the Paterson–Stockmeyer order: 7 products, O(d³).
 * At norm 1 the remainder is about 1/20!, which is below 10⁻¹⁸.
 */

import { Matrix } from "./matrix.ts";

/** The polynomial is evaluated by Horner's rule in this power of A. */
const STRIDE = 4;
const TERMS = 20;

const inverseFactorials: number[] = [1];
for (let n = 1; n < TERMS; n++) inverseFactorials.push(inverseFactorials[n - 1] / n);

/**
 * exp(A), for an A that some diagonal rescaling D⁻¹ A D brings to norm 1 or less. A polynomial commutes with that
 * rescaling, in floating point too, so badly scaled blocks need no balancing.
 */
export function exponentialOfSmall(A: Matrix): Matrix {
  const powers = [Matrix.identity(A.rows), A];
  while (powers.length <= STRIDE) powers.push(powers[powers.length - 1].times(A));

  let total = Matrix.zeros(A.rows);
  for (let n = TERMS - 1; n >= 0; n--) {
    total = total.plus(powers[n % STRIDE], inverseFactorials[n]);
    if (n > 0 && n % STRIDE === 0) total = total.times(powers[STRIDE]);
  }
  return total;
}
