/** Computes lines that show the tilted density of guidance, to be drawn beside the particles' final positions. */

import { contours } from "d3";
import type { Bridge } from "../../math/bridge/bridge.ts";
import type { Guidance } from "../../math/fields/guidance.ts";
import { largest, type Rows, type Vector } from "../../math/linalg/vector.ts";
import { tiltedDensityOf } from "../../math/metrics/guidance.ts";

/**
 * The contour encloses this probability. An ending's ring, at two standard deviations, encloses the same fraction of
 * its Gaussian.
 */
const ENCLOSED_MASS = 1 - Math.exp(-2);
/**
 * In a plot against time, the density's profile is drawn leftward from the final time. Its peak extends by this
 * fraction of the horizon.
 */
const PROFILE_DEPTH = 0.12;

function levelHolding(masses: Vector, share: number): number {
  let held = 0;
  return (
    Float64Array.from(masses)
      .sort()
      .findLast((mass) => (held += mass) >= share) ?? 0
  );
}

/**
 * Returns a contour in two dimensions, or the density's profile as points (time, position) in one dimension. In more
 * dimensions there are no lines.
 */
export function tiltedLinesOf(bridge: Bridge, guidance: Guidance, rough: boolean): Rows[] {
  const tilted = tiltedDensityOf(bridge, guidance, rough);
  if (!tilted) return [];
  const { axes, masses } = tilted;
  if (axes.length === 1) {
    const depth = PROFILE_DEPTH / largest(masses);
    return [axes[0].map((x, n) => [bridge.horizon * (1 - depth * masses[n]), x])];
  }
  // The log-density is nearly quadratic, so its contour stays smooth on a coarse grid.
  const logarithm = (mass: number): number => Math.log(mass + Number.MIN_VALUE);
  const { coordinates } = contours()
    .size([axes[0].length, axes[1].length])
    .contour(masses.map(logarithm), logarithm(levelHolding(masses, ENCLOSED_MASS)));
  const placeOf = (cell: Vector): Vector =>
    axes.map(([first, second], j) => first + (cell[j] - 0.5) * (second - first));
  return coordinates.flat().map((ring) => ring.map(placeOf));
}
