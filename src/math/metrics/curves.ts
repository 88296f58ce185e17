/** The quantities that the lab plots against time, at 61 even times and at the breaks. Each time costs O(d³). */

import { allBreaksOf, type Bridge } from "../bridge/bridge.ts";
import { legAt, splitAt } from "../bridge/cascade.ts";
import { conditionOnEndpoints } from "../bridge/conditional.ts";
import { marginalMoments, marginalOf } from "../bridge/marginal.ts";
import { symmetricSpectrum } from "../linalg/eigen.ts";
import { linspace, type Vector } from "../linalg/vector.ts";
import type { Corridor } from "../objective.ts";
import type { Estimate } from "../sampling/expectation.ts";
import { commitmentAt } from "./commitment.ts";
import { corridorKernel } from "./corridor-loss.ts";
import { overlapOf } from "./overlap.ts";

export interface CurvePoint {
  readonly time: number;
  readonly commitment: Estimate | null;
  /** With the corridor's kernel. Null without a corridor. */
  readonly overlap: number | null;
  /** The marginal's variance in each coordinate. */
  readonly variances: Vector;
  /** The eigenvalues of R₁, smallest first. */
  readonly forward: Vector;
  /** The eigenvalues of J₂, smallest first. */
  readonly backward: Vector;
}

const EVEN_POINTS = 61;

export function curvesOf(bridge: Bridge, corridor?: Corridor): CurvePoint[] {
  const [{ horizon }, breaks] = [bridge, allBreaksOf(bridge)];
  // The curves have corners at the breaks, so those are always among the times.
  const even = linspace(0, horizon, EVEN_POINTS).filter((time) =>
    breaks.every((at) => Math.abs(at - time) > 1e-9 * horizon),
  );
  // At a waypoint they jump, so the moment before it is there too.
  const arrivals = bridge.legs.slice(0, -1).map(({ start, end }) => end - 1e-6 * (end - start));
  return [...even, ...breaks, ...arrivals]
    .sort((a, b) => a - b)
    .map((time) => {
      const leg = legAt(bridge, time);
      const { before, after } = splitAt(leg.cascade, time);
      const conditional = conditionOnEndpoints(before, after);
      const { covariance } = marginalMoments(leg, conditional);
      const overlap = corridor && overlapOf(marginalOf(conditional, leg.carrying), corridorKernel(corridor, time));
      return {
        time,
        commitment: commitmentAt(bridge, time),
        overlap: overlap?.value ?? null,
        variances: covariance.diagonal(),
        forward: symmetricSpectrum(before.R.toRows()).values,
        backward: symmetricSpectrum(after.J.toRows()).values,
      };
    });
}
