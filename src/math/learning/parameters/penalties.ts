/**
 * Penalties that keep a learned protocol smooth. Each takes one row per interval and returns a 1 × 1 matrix. With ζ for
 * the guide points' offsets, θ for other parameters, θ⁰ for their starting values, and Δ for the difference between
 * neighbouring intervals:
 *
 *     L_ν = mean(Δζ²) + ½ mean((Δ²ζ)²) + 0.3 mean(softplus(15 (|ζ| − limit))) / 15
 *     L_β = mean(Δθ²) + ½ mean((θ − θ⁰)²)
 *
 * A mean is over the intervals. Where an interval has several parameters, their terms are added up first.
 *
 * Paper: appendix B.3. The paper prints the last ½ as 1, but its published numbers come from ½.
 */

import { Matrix } from "../../linalg/matrix.ts";
import { ABS, SOFTPLUS } from "../../linalg/scalar-functions.ts";
import { totalOf } from "../../linalg/sums.ts";

const BARRIER = { weight: 0.3, sharpness: 15 };

/** The sum along each row, averaged over the rows. With no rows it is 0. */
const meanOf = (values: Matrix): Matrix => totalOf(values).scale(1 / Math.max(values.rows, 1));

const meanSquare = (values: Matrix): Matrix => meanOf(values.hadamard(values));

function differences(values: Matrix): Matrix {
  const rows = Math.max(values.rows - 1, 0);
  return values.block(values.rows - rows, 0, rows, values.columns).minus(values.block(0, 0, rows, values.columns));
}

/** L_ν: offsets should change slowly, bend little, and stay within a limit. */
export function guidePenalty(offsets: Matrix, limit: number): Matrix {
  const slopes = differences(offsets);
  const excess = offsets.map(ABS).minus(Matrix.build(offsets.rows, offsets.columns, () => limit));
  const barrier = meanOf(excess.scale(BARRIER.sharpness).map(SOFTPLUS));
  return meanSquare(slopes)
    .plus(meanSquare(differences(slopes)), 0.5)
    .plus(barrier, BARRIER.weight / BARRIER.sharpness);
}

/** L_β: parameters should change slowly and stay near their start. */
export function parameterPenalty(values: Matrix, start: Matrix): Matrix {
  return meanSquare(differences(values)).plus(meanSquare(values.minus(start)), 0.5);
}
