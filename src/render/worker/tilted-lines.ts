/** The tilted density of guidance, as lines to draw beside the particles at the end. */

import { contours } from "d3";
import type { Bridge } from "../../math/bridge/bridge.ts";
import type { Guidance } from "../../math/fields/guidance.ts";
import { largest, type Rows, type Vector } from "../../math/linalg/vector.ts";
import { tiltedDensityOf } from "../../math/metrics/guidance.ts";

/** As much as an ending's ring, at two standard deviations, holds of its Gaussian. */
const ENCLOSED_MASS = 1 - Math.exp(-2);
/** As a share of the horizon: how far the peak of a profile reaches back from the end. */
const PROFILE_DEPTH = 0.12;

function levelHolding(masses: Vector, share: number): number {
  let held = 0;
  return (
    Float64Array.from(masses)
      .sort()
      .findLast((mass) => (held += mass) >= share) ?? 0
  );
}

/** In the plane, a contour. On a line, the density's profile, as points (time, position). Above the plane there is none. */
export function tiltedLinesOf(bridge: Bridge, guidance: Guidance, rough: boolean): Rows[] {
  const tilted = tiltedDensityOf(bridge, guidance, rough);
  if (!tilted) return [];
  const { axes, masses } = tilted;
  if (axes.length === 1) {
    const depth = PROFILE_DEPTH / largest(masses);
    return [axes[0].map((x, n) => [bridge.horizon * (1 - depth * masses[n]), x])];
  }
  // The logarithm is nearly a parabola, so a contour of it stays smooth on a coarse grid.
  const logarithm = (mass: number): number => Math.log(mass + Number.MIN_VALUE);
  const { coordinates } = contours()
    .size([axes[0].length, axes[1].length])
    .contour(masses.map(logarithm), logarithm(levelHolding(masses, ENCLOSED_MASS)));
  const placeOf = (cell: Vector): Vector =>
    axes.map(([first, second], j) => first + (cell[j] - 0.5) * (second - first));
  return coordinates.flat().map((ring) => ring.map(placeOf));
}
