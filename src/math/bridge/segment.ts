/**
 * The Green function across a stretch of time, which we call a segment. For the uncontrolled process that starts at x,
 * with each path weighted by exp(−∫ ½ (X − ν)ᵀ β (X − ν) dt), the weight of ending at y is, up to a constant,
 *
 *     g(x, y) = N(y; F x + c, R) · exp(−½ xᵀ J x + ηᵀ x)
 *
 * R solves the forward Riccati equation and J the backward one. Both come in closed form, at O(d³) per segment.
 *
 * Paper: appendices A.2 to A.4. The paper writes the same Gaussian in terms of precision matrices. For its backward
 * Green function G⁽⁻⁾(x | y), the coefficients are
 *
 *     A = J + Fᵀ R⁻¹ F        B = Fᵀ R⁻¹        C = R⁻¹        θ_x = η − Fᵀ R⁻¹ c        θ_y = R⁻¹ c
 *
 * The paper's coefficients are infinite for a time span of zero length, so the paper needs a cutoff ε. The form used
 * here stays finite and needs no cutoff.
 */

import { exponentialOfSmall } from "../linalg/exponential.ts";
import { Matrix } from "../linalg/matrix.ts";
import type { Interval } from "../model.ts";
import { isMatrixNoise, noiseMatrixOf } from "./noise.ts";

export interface Segment {
  /** How the mean of the end y depends on the start x. */
  readonly F: Matrix;
  /** The mean of y for x = 0. */
  readonly c: Matrix;
  /** The covariance of y. */
  readonly R: Matrix;
  /**
   * The quadratic term of the cost-to-go. If the end is unconstrained, the least cost from x over this time span,
   * including the control effort, is ½ xᵀ J x − ηᵀ x plus a constant.
   */
  readonly J: Matrix;
  /** η, the linear term of the cost-to-go ½ xᵀ J x − ηᵀ x. */
  readonly eta: Matrix;
}

/**
 * The coefficients of an `Interval` as matrices, so that they can be differentiated. `nu` is a column, and `kappa` is
 * 1 × 1 or d × d (see `noise.ts`).
 */
export interface Coefficients {
  readonly beta: Matrix;
  readonly nu: Matrix;
  readonly sigma: Matrix;
  readonly kappa: Matrix;
}

export function coefficientsOf({ beta, nu, sigma, kappa }: Interval): Coefficients {
  return {
    beta: Matrix.fromRows(beta),
    nu: Matrix.column(nu),
    sigma: Matrix.fromRows(sigma),
    kappa: typeof kappa === "number" ? Matrix.scalar(kappa) : Matrix.fromRows(kappa),
  };
}

/** The segment for a time span of zero length: the end equals the start, and there is no cost. */
export function emptySegment(dimension: number): Segment {
  const square = Matrix.zeros(dimension);
  const column = Matrix.zeros(dimension, 1);
  return { F: Matrix.identity(dimension), c: column, R: square, J: square, eta: column };
}

/**
 * The law N(F x + c, R) of the end of `first`, after weighting it by the cost that `second` charges for starting
 * there. With index 1 for `first` and 2 for `second`, and Z = (I + R₁ J₂)⁻¹:
 *
 *     F = Z F₁        c = Z (c₁ + R₁ η₂)        R = Z R₁
 */
export function tilt(first: Segment, second: Segment): Pick<Segment, "F" | "c" | "R"> {
  const Z = first.R.times(second.J).plusIdentity().inverse();
  return { F: Z.times(first.F), c: Z.times(first.c.plus(first.R.times(second.eta))), R: Z.times(first.R) };
}

/**
 * The segment for `first` followed by `second`, which is the integral of g₁(x, z) g₂(z, y) over the middle point z. No
 * intermediate result grows exponentially with the duration.
 */
export function compose(first: Segment, second: Segment): Segment {
  const tilted = tilt(first, second);
  const FTransposed = tilted.F.T;
  return {
    F: second.F.times(tilted.F),
    c: second.F.times(tilted.c).plus(second.c),
    R: second.F.sandwich(tilted.R).plus(second.R),
    J: FTransposed.times(second.J).times(first.F).plus(first.J).symmetrised(),
    eta: FTransposed.times(second.eta.minus(second.J.times(first.c))).plus(first.eta),
  };
}

/**
 * The segment across `duration` within one interval. One exponential over a long, stiff stretch would overflow, so a
 * short segment is composed with itself until it has the full length.
 */
export function segmentOver(coefficients: Coefficients, duration: number): Segment {
  if (duration <= 0) return emptySegment(coefficients.beta.rows);
  const span = fastestRateOf(coefficients) * duration;
  // If `span` is infinite, skip the doubling to avoid an endless loop. The result is then NaN, which `solveChecked`
  // reports.
  const doublings = span > 1 && Number.isFinite(span) ? Math.ceil(Math.log2(span)) : 0;
  let segment = shortSegment(coefficients, duration / 2 ** doublings, span / 2 ** doublings);
  for (let n = 0; n < doublings; n++) segment = compose(segment, segment);
  return segment;
}

/**
 * An upper bound on the growth rate of the Hamiltonian flow. It is only used to choose the number of doublings and
 * Taylor terms, so it needs no gradient.
 */
function fastestRateOf({ beta, sigma, kappa }: Coefficients): number {
  const drift = sigma.detached();
  return Math.sqrt(kappa.detached().norm1() * beta.detached().norm1()) + Math.max(drift.norm1(), drift.T.norm1());
}

/**
 * Reads a segment of duration τ off the flow of the linear Hamiltonian system:
 *
 *              ⎡ σ    K    0  ⎤     ⎡ Φ₁₁  Φ₁₂  f₁ ⎤        F = Φ₂₂⁻ᵀ        c = f₁ − R f₂
 *     exp  τ · ⎢ β  −σᵀ  −β ν ⎥  =  ⎢ Φ₂₁  Φ₂₂  f₂ ⎥        R = Φ₁₂ Φ₂₂⁻¹
 *              ⎣ 0    0    0  ⎦     ⎣  0    0   1  ⎦        J = Φ₂₂⁻¹ Φ₂₁    η = −Φ₂₂⁻¹ f₂
 */
function shortSegment(coefficients: Coefficients, duration: number, span: number): Segment {
  const { beta, nu, sigma, kappa } = coefficients;
  const d = beta.rows;
  const hamiltonian = Matrix.zeros(2 * d + 1)
    .plusBlock(0, 0, sigma)
    .plusBlock(0, d, noiseMatrixOf(coefficients))
    .plusBlock(d, 0, beta)
    .plusBlock(d, d, sigma.T.scale(-1))
    .plusBlock(d, 2 * d, beta.times(nu).scale(-1));
  // With matrix noise, some directions may receive noise only through the drift. Their entries of R start at a high
  // power of the duration, so the Taylor series must keep all its terms.
  const flow = exponentialOfSmall(hamiltonian.scale(duration), isMatrixNoise(kappa) ? 1 : span);

  const inverse22 = flow.block(d, d, d, d).inverse();
  const R = flow.block(0, d, d, d).times(inverse22).symmetrised();
  const f2 = flow.block(d, 2 * d, d, 1);
  return {
    F: inverse22.T,
    c: flow.block(0, 2 * d, d, 1).minus(R.times(f2)),
    R,
    J: inverse22.times(flow.block(d, 0, d, d)).symmetrised(),
    eta: inverse22.times(f2).scale(-1),
  };
}
