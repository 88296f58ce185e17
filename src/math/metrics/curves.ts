import type { Bridge } from "../bridge/bridge.ts";
import { cutAt } from "../bridge/cascade.ts";
import { pin } from "../bridge/conditional.ts";
import { marginalMoments, marginalOf } from "../bridge/marginal.ts";
import type { Corridor } from "../corridor.ts";
import { symmetricSpectrum } from "../linalg/eigen.ts";
import { linspace, type Vector } from "../linalg/vector.ts";
import type { Estimate } from "../sampling/expectation.ts";
import { commitmentAt } from "./commitment.ts";
import { corridorKernel, overlapOf } from "./overlap.ts";

/** What the lab plots against time. */
export interface CurvePoint {
  readonly time: number;
  readonly commitment: Estimate | null;
  readonly overlap: number | null;
  /** The marginal's variance in each coordinate. */
  readonly variances: Vector;
  /** The rising eigenvalues of R, from 0 to this time. */
  readonly forward: Vector;
  /** The rising eigenvalues of J, from this time to T. */
  readonly backward: Vector;
}

const EVEN_POINTS = 61;

export function curvesOf(bridge: Bridge, corridor?: Corridor): CurvePoint[] {
  const { cascade, horizon } = bridge;
  // The curves have corners at the breaks.
  const even = linspace(0, horizon, EVEN_POINTS).filter((time) =>
    cascade.breaks.every((at) => Math.abs(at - time) > 1e-9 * horizon),
  );
  return [...even, ...cascade.breaks]
    .sort((a, b) => a - b)
    .map((time) => {
      const { before, after } = cutAt(cascade, time);
      const pinned = pin(before, after);
      const { covariance } = marginalMoments(bridge, pinned);
      const overlap =
        corridor && overlapOf(marginalOf(pinned, bridge.source, bridge.target), corridorKernel(corridor, time));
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
