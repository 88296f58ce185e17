/**
 * The quantities that the lab plots against time. They are sampled at evenly spaced times and at the breaks, and more
 * times are added wherever a curve changes quickly. Each time costs O(d³).
 */

import { allBreaksOf, type Bridge } from "../bridge/bridge.ts";
import { instantAt } from "../bridge/instant.ts";
import { symmetricSpectrum } from "../linalg/eigen.ts";
import { largest, linspace, sum, type Vector } from "../linalg/vector.ts";
import { MANY_INTERVALS } from "../model.ts";
import { corridorKernel, EMPTY_OBJECTIVE, type Objective } from "../objective.ts";
import type { Estimate } from "../sampling/expectation.ts";
import { arrivalOf, commitmentCurve } from "./commitment.ts";
import { overlapOf } from "./overlap.ts";

export interface CurvePoint {
  readonly time: number;
  readonly commitment: Estimate | null;
  /** The cloud's overlap with the corridor's kernel. Null without a corridor. */
  readonly overlap: number | null;
  /** The marginal's variance in each coordinate. */
  readonly variances: Vector;
  /** The eigenvalues of R₁, smallest first. */
  readonly forward: Vector;
  /** The eigenvalues of J₂, smallest first. */
  readonly backward: Vector;
}

const EVEN_POINTS = 61;
const MAX_FURTHER_POINTS = 120;
/**
 * A time is added between two neighbouring times if a curve changes between them by more than this fraction of its
 * height.
 */
const MAX_CHANGE = 0.08;
/** Two times that are closer than this fraction of the horizon get no further time between them. */
const LEAST_GAP = 1e-12;

export function curvesOf(bridge: Bridge, { corridor, plane }: Objective = EMPTY_OBJECTIVE): CurvePoint[] {
  const { horizon, legs } = bridge;
  const breaks = bridge.intervals.length > MANY_INTERVALS ? [0, ...legs.map(({ end }) => end)] : allBreaksOf(bridge);
  const commitmentAt = commitmentCurve(bridge);
  const pointAt = (time: number): CurvePoint => {
    const instant = instantAt(bridge, time);
    return {
      time,
      commitment: commitmentAt(time),
      overlap: corridor ? overlapOf(instant.marginalIn(plane), corridorKernel(corridor, time)).value : null,
      variances: instant.moments.covariance.diagonal(),
      forward: symmetricSpectrum(instant.split.before.R.toRows()).values,
      backward: symmetricSpectrum(instant.split.after.J.toRows()).values,
    };
  };
  // The curves have corners at the breaks, so those are always among the times.
  const even = linspace(0, horizon, EVEN_POINTS).filter((time) =>
    breaks.every((at) => Math.abs(at - time) > 1e-9 * horizon),
  );
  // The curves jump at a waypoint, so the moment just before each waypoint is sampled too.
  const arrivals = bridge.legs.slice(0, -1).map((leg) => arrivalOf(bridge, leg));
  const points = [...even, ...breaks, ...arrivals].sort((a, b) => a - b).map(pointAt);

  for (let n = 0; n < MAX_FURTHER_POINTS; n++) {
    const changes = changesAfter(points).map((change, i) =>
      arrivals.includes(points[i].time) || points[i + 1].time - points[i].time < LEAST_GAP * horizon ? 0 : change,
    );
    const worst = changes.indexOf(largest(changes));
    if (!(changes[worst] > MAX_CHANGE)) break;
    points.splice(worst + 1, 0, pointAt((points[worst].time + points[worst + 1].time) / 2));
  }
  return points;
}

/** For each pair of neighbouring points, the largest change of any curve, as a fraction of that curve's height. */
function changesAfter(points: readonly CurvePoint[]): number[] {
  const scaled = (values: Vector): Vector => {
    const height = largest(values);
    return values.map((value) => value / height || 0);
  };
  const curves = [
    points.map(({ commitment }) => commitment?.value ?? 0),
    points.map(({ overlap }) => overlap ?? 0),
    scaled(points.map(({ variances }) => Math.sqrt(sum(variances)))),
    scaled(points.map(({ forward }) => largest(forward))),
    scaled(points.map(({ backward }) => largest(backward))),
  ];
  return points.slice(1).map((_, i) => largest(curves.map((curve) => Math.abs(curve[i + 1] - curve[i]))));
}
