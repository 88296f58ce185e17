/**
 * Projects the fields of a higher-dimensional problem onto a plane. Let P have the plane's two orthonormal axes as its
 * rows. A component N(μ, Σ) becomes N(P μ, P Σ Pᵀ). Every other quantity is averaged over the hidden coordinates given
 * the visible coordinates v, by replacing x with E[x | v] = μ + Σ Pᵀ (P Σ Pᵀ)⁻¹ (v − P μ). This costs O(d³) per group.
 * The marginal alone costs only O(d²) per group, because the bridge conditional can be projected first.
 *
 * Paper: the projected views of experiment H1-C, in appendix D.
 */

import { Matrix } from "../linalg/matrix.ts";
import { projectConditional, type BridgeConditional } from "./conditional.ts";
import type { Affine, Field, FieldGroup } from "./field.ts";
import { marginalOf, type MarginalGroup } from "./marginal.ts";
import { noiseMatrixOf } from "./noise.ts";
import type { PairGroup } from "./pairs.ts";
import type { Coefficients } from "./segment.ts";

/**
 * The variance to add to a projected covariance so that it is not singular. In a plot against time, the time axis is a
 * row of zeros in `axes`. That axis is given the variance 1/(2π), because a Gaussian of that variance has a density of
 * 1 at its mean.
 */
const paddingOf = (axes: Matrix): Matrix =>
  axes
    .times(axes.T)
    .plusIdentity(-1)
    .scale(-1 / (2 * Math.PI));

export function projectedMarginal(
  conditional: BridgeConditional,
  pairs: readonly PairGroup[],
  axes: Matrix,
): MarginalGroup[] {
  const projected = projectConditional(conditional, axes);
  return marginalOf({ ...projected, W: projected.W.plus(paddingOf(axes)) }, pairs);
}

/**
 * Whether the control affects this plane only through the drift, as a force affects positions only through velocities.
 * The control's projection onto the plane is then zero, so the picture shows the acceleration P σ u instead.
 */
export const showsForce = (interval: Coefficients, axes: Matrix): boolean =>
  axes.times(noiseMatrixOf(interval)).norm1() === 0;

export function projectField(field: Field, axes: Matrix): Field {
  if (axes.rows === axes.columns && axes.plusIdentity(-1).norm1() === 0) return field;
  const padding = paddingOf(axes);
  const { interval } = field;
  const controlAxes = showsForce(interval, axes) ? axes.times(interval.sigma) : axes;
  const groups = field.groups.map((group): FieldGroup => {
    const covariance = axes.sandwich(group.covariance).plus(padding);
    const cross = axes.times(group.covariance);
    const regression = field.hasDensity ? covariance.solve(cross).T : axes.T;
    const hiddenCovariance = group.covariance.minus(regression.times(cross));
    const project = ({ atMeans, gain }: Affine, onto = axes): Affine => ({
      atMeans: onto.times(atMeans),
      gain: onto.times(gain).times(regression),
    });
    const whole = group.lookUp();
    const lookUp = {
      ...project(whole),
      covariance: axes.sandwich(whole.covariance.plus(whole.gain.sandwich(hiddenCovariance))),
    };
    return {
      ...group,
      covariance,
      means: axes.times(group.means),
      precision: field.hasDensity ? covariance.inverse() : Matrix.zeros(axes.rows),
      drift: (stochasticity) => project(group.drift(stochasticity)),
      control: project(group.control, controlAxes),
      lookUp: () => lookUp,
    };
  });
  return {
    groups,
    interval,
    targetCount: field.targetCount,
    hasDensity: field.hasDensity,
    isDefined: field.hasDensity,
  };
}
