/**
 * The field as it looks in a plane through a space of more dimensions. With P for the plane's two orthonormal rows, a
 * component N(μ, Σ) becomes N(P μ, P Σ Pᵀ). Every other quantity is averaged over the hidden coordinates, given the
 * visible ones v, by putting E[x | v] = μ + Σ Pᵀ (P Σ Pᵀ)⁻¹ (v − P μ) in place of x. It costs O(d³) per group.
 *
 * Paper: the views of H1-C, in appendix D.
 */

import { Matrix } from "../linalg/matrix.ts";
import type { Affine, Field, FieldGroup } from "./field.ts";

export function projectField(field: Field, axes: Matrix): Field {
  if (axes.rows === axes.columns && axes.plusIdentity(-1).norm1() === 0) return field;
  // A plot against time has a row of zeros for its time axis, which would make the covariance singular. That axis gets
  // a variance of 1/2π instead, because a Gaussian of that variance has a density of 1 at its mean.
  const padding = axes
    .times(axes.T)
    .plusIdentity(-1)
    .scale(-1 / (2 * Math.PI));
  const groups = field.groups.map((group): FieldGroup => {
    const covariance = axes.sandwich(group.covariance).plus(padding);
    const cross = axes.times(group.covariance);
    const regression = field.hasDensity ? covariance.solve(cross).T : axes.T;
    const hiddenCovariance = group.covariance.minus(regression.times(cross));
    const project = ({ atMeans, gain }: Affine): Affine => ({
      atMeans: axes.times(atMeans),
      gain: axes.times(gain).times(regression),
    });
    return {
      ...group,
      covariance,
      means: axes.times(group.means),
      precision: field.hasDensity ? covariance.inverse() : Matrix.zeros(axes.rows),
      velocity: project(group.velocity),
      control: project(group.control),
      lookUp: project(group.lookUp),
      lookUpCovariance: axes.sandwich(group.lookUpCovariance.plus(group.lookUp.gain.sandwich(hiddenCovariance))),
    };
  });
  return { groups, targetCount: field.targetCount, hasDensity: field.hasDensity, isDefined: field.hasDensity };
}
