import type { Mixture } from "../bridge/mixture.ts";
import { midlineAt, type Corridor } from "../corridor.ts";
import { Matrix } from "../linalg/matrix.ts";
import { fromPrincipalAxes } from "../linalg/principal-axes.ts";
import { EXP } from "../linalg/scalar-functions.ts";
import type { Rows, Vector } from "../linalg/vector.ts";
import { midpointsOf } from "../model.ts";

/** exp(−½ (x − centre)ᵀ covariance⁻¹ (x − centre)) */
export interface Kernel {
  readonly centre: Vector;
  readonly covariance: Rows;
}

/** The kernel's average over the mixture, as a 1 × 1 matrix. */
export function overlapOf(mixture: Mixture, kernel: Kernel): Matrix {
  const Omega = Matrix.fromRows(kernel.covariance);
  const [ownLogSize, origin] = [Omega.logDeterminant(), Matrix.column(kernel.centre).scale(-1)];
  const ones = Matrix.build(1, Omega.rows, () => 1);
  const parts = mixture.map(({ covariance, means, weights }) => {
    const widened = covariance.plus(Omega);
    const offsets = means.plusEach(origin);
    const distances = ones.times(offsets.timesEach(widened.solve(offsets)));
    const exponents = distances.plusEach(widened.logDeterminant().minus(ownLogSize)).scale(-0.5);
    return exponents.map(EXP).times(Matrix.column(weights));
  });
  return parts.reduce((total, part) => total.plus(part));
}

export function corridorKernel(corridor: Corridor, time: number): Kernel {
  const { position, angle } = midlineAt(corridor, time);
  const covariance = fromPrincipalAxes({ angle, along: corridor.along ** 2, across: corridor.across ** 2 });
  return { centre: position, covariance };
}

/** The intervals' midpoints up to `until`, with a slack so that rounding never decides. */
function corridorTimes({ until }: Corridor, breaks: Vector): number[] {
  return midpointsOf(breaks).filter((time) => time <= until + 1e-9);
}

/** The mean of 1 − overlap over `corridorTimes`, as a 1 × 1 matrix. A mean over no terms is 0. */
export function corridorLossOf(corridor: Corridor, breaks: Vector, marginalAt: (time: number) => Mixture): Matrix {
  const times = corridorTimes(corridor, breaks);
  return times.reduce(
    (loss, time) => loss.plus(overlapOf(marginalAt(time), corridorKernel(corridor, time)), -1 / times.length),
    Matrix.scalar(times.length > 0 ? 1 : 0),
  );
}
