import type { Matrix } from "../linalg/matrix.ts";
import type { Affine, Field, FieldFamily } from "./field.ts";

/**
 * The field as seen through `axes`, whose rows are orthonormal. The density is the exact marginal of the visible
 * coordinates, and every other quantity is its average over the hidden ones, given the visible.
 */
export function projectField(field: Field, axes: Matrix): Field {
  if (axes.rows === axes.columns && axes.plusIdentity(-1).norm1() === 0) return field;
  // A row of zeros stands for an axis that is not a coordinate. This variance leaves the density on it unchanged.
  const padding = axes
    .times(axes.T)
    .plusIdentity(-1)
    .scale(-1 / (2 * Math.PI));
  const families = field.families.map((family): FieldFamily => {
    const covariance = axes.sandwich(family.covariance).plus(padding);
    const cross = axes.times(family.covariance);
    const regression = field.hasDensity ? covariance.solve(cross).T : axes.T;
    const hiddenCovariance = family.covariance.minus(regression.times(cross));
    const project = ({ atMeans, gain }: Affine): Affine => ({
      atMeans: axes.times(atMeans),
      gain: axes.times(gain).times(regression),
    });
    return {
      ...family,
      covariance,
      means: axes.times(family.means),
      control: project(family.control),
      lookUp: project(family.lookUp),
      lookUpCovariance: axes.sandwich(family.lookUpCovariance.plus(family.lookUp.gain.sandwich(hiddenCovariance))),
    };
  });
  return { families, targetCount: field.targetCount, hasDensity: field.hasDensity };
}
