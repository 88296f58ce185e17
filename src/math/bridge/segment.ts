import { exponentialOfSmall } from "../linalg/exponential.ts";
import { Matrix } from "../linalg/matrix.ts";
import type { Interval } from "../model.ts";

/** The Green function across a stretch of time, from x to y: N(y; F x + c, R) · exp(−½ xᵀ J x + ηᵀ x). */
export interface Segment {
  readonly F: Matrix;
  readonly c: Matrix;
  readonly R: Matrix;
  readonly J: Matrix;
  readonly eta: Matrix;
}

/** One interval of the protocol as matrices. `kappa` is 1 × 1. */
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
    kappa: Matrix.scalar(kappa),
  };
}

export function emptySegment(dimension: number): Segment {
  const [square, column] = [Matrix.zeros(dimension), Matrix.zeros(dimension, 1)];
  return { F: Matrix.identity(dimension), c: column, R: square, J: square, eta: column };
}

/** The end of `first` once the potential of `second` has weighed it: N(F x + c, R), with Z = (I + R₁ J₂)⁻¹. */
export function tilt(first: Segment, second: Segment): Pick<Segment, "F" | "c" | "R"> {
  const Z = first.R.times(second.J).plusIdentity().inverse();
  return { F: Z.times(first.F), c: Z.times(first.c.plus(first.R.times(second.eta))), R: Z.times(first.R) };
}

/** `first` followed by `second`. O(d³), and nothing in it grows with the stiffness. */
export function compose(first: Segment, second: Segment): Segment {
  const tilted = tilt(first, second);
  const pullBack = tilted.F.T;
  return {
    F: second.F.times(tilted.F),
    c: second.F.times(tilted.c).plus(second.c),
    R: second.F.sandwich(tilted.R).plus(second.R),
    J: pullBack.times(second.J).times(first.F).plus(first.J).symmetrised(),
    eta: pullBack.times(second.eta.minus(second.J.times(first.c))).plus(first.eta),
  };
}

/** The segment across `duration` within one interval: a short one from the Hamiltonian flow, doubled up to length. */
export function segmentOver(coefficients: Coefficients, duration: number): Segment {
  const { beta, sigma, kappa } = coefficients;
  if (duration <= 0) return emptySegment(beta.rows);
  const fastestRate = Math.sqrt(kappa.value * beta.norm1()) + Math.max(sigma.norm1(), sigma.T.norm1());
  const span = fastestRate * duration;
  // Overflow is left to show as NaN in the result, not as an endless loop.
  const doublings = span > 1 && Number.isFinite(span) ? Math.ceil(Math.log2(span)) : 0;
  let segment = shortSegment(coefficients, duration / 2 ** doublings);
  for (let n = 0; n < doublings; n++) segment = compose(segment, segment);
  return segment;
}

function shortSegment({ beta, nu, sigma, kappa }: Coefficients, duration: number): Segment {
  const d = beta.rows;
  const hamiltonian = Matrix.zeros(2 * d + 1)
    .plusBlock(0, 0, sigma)
    .plusBlock(0, d, Matrix.identity(d).scaleBy(kappa))
    .plusBlock(d, 0, beta)
    .plusBlock(d, d, sigma.T.scale(-1))
    .plusBlock(d, 2 * d, beta.times(nu).scale(-1));
  const flow = exponentialOfSmall(hamiltonian.scale(duration));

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
