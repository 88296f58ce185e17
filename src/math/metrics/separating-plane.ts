/**
 * Finds the plane in which a target's components are best separated relative to their size (Fisher's discriminant).
 * With B the covariance of their means and W their average covariance, the plane is spanned by the two leading
 * eigenvectors of
 *
 *     (W + (tr W / d) I)⁻¹ B
 *
 * The term added to W prevents a direction from being chosen only because the components are very thin along it. The
 * cost is O(M d² + d³). Power iteration is used so that the page need not load an eigenvalue library.
 */

import { mixtureOf, momentsOf } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, largest, norm, plus, scaledIdentityRows, weightedSum, type Rows, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";

const SQUARINGS = 12;

/** Returns two orthonormal rows, or fewer if the components' means span fewer than two directions. */
export function separatingDirections(components: readonly Component[]): Rows {
  const dimension = components[0].mean.length;
  const none = scaledIdentityRows(dimension, 0);
  const between = momentsOf(mixtureOf(components.map((component) => ({ ...component, covariance: none })))).covariance;
  const within = Matrix.fromRows(
    none.map((_, i) =>
      weightedSum(
        components.map(({ covariance }) => covariance[i]),
        components.map(({ weight }) => weight),
      ),
    ),
  );
  const whiten = within
    .plusIdentity(within.trace() / dimension)
    .cholesky()
    .inverse();
  let scatter = whiten.sandwich(between);
  const negligible = 1e-9 * Math.max(scatter.trace(), 1);

  const directions: Vector[] = [];
  while (directions.length < 2 && scatter.trace() > negligible) {
    const leading = Matrix.column(leadingDirection(scatter));
    scatter = leading.times(leading.T).scale(-1).plusIdentity().sandwich(scatter);
    directions.push(orthonormalised(whiten.T.times(leading).toList(), directions));
  }
  return directions;
}

/**
 * The leading eigenvector of `scatter`. If the largest eigenvalues are equal, the direction nearest to the first
 * possible coordinate axis is chosen.
 */
function leadingDirection(scatter: Matrix): Vector {
  let power = scatter;
  for (let n = 0; n < SQUARINGS; n++) power = power.times(power.scale(power.trace() ** -2));
  const diagonal = power.diagonal();
  return orthonormalised(power.columnAt(diagonal.findIndex((entry) => entry > 0.999 * largest(diagonal))), []);
}

/** Subtracts from `vector` its projections on the orthonormal rows `others`, and normalises the remainder. */
export function orthonormalised(vector: Vector, others: Rows): number[] {
  const rest = others.reduce((left, other) => plus(left, other, -dot(left, other)), vector);
  // Entries that are only rounding error are set to zero, so that a coordinate axis stays exactly an axis.
  const tidy = rest.map((entry) => (Math.abs(entry) < 1e-9 * norm(rest) ? 0 : entry));
  return tidy.map((entry) => entry / norm(tidy));
}
