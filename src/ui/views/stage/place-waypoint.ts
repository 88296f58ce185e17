import { linspace, plus, scaled, type Vector } from "../../../math/linalg/vector.ts";
import { horizonOf, intervalAt, legEndsOf, legIndexAt, midpointsOf, stopsOf } from "../../../math/model.ts";
import { addWaypoint, freeTimeNear } from "../../../problem/edits/waypoints.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Pixel, Plane } from "../../foundation/geometry/plane.ts";
import { meanOf } from "../../foundation/geometry/projection.ts";
import { stopAt } from "../../foundation/state/clock.ts";
import { currentProblem, edit } from "../../foundation/state/document.ts";
import { selectComponent, setLayers, showTab } from "../../foundation/state/view.ts";
import { hasPull } from "../scene/Guides.tsx";

const TRIED_TIMES = 101;

/**
 * A rough estimate of where the cloud is at each time. It interpolates linearly between the means of the start, the
 * waypoints and the target, and the guide points that have any stiffness.
 */
export function roughRouteOf(problem: Problem): (time: number) => Vector {
  const { breaks, intervals } = problem.protocol;
  const corners = [
    ...stopsOf(problem).map(({ time, components }) => ({ time, place: meanOf(components) })),
    ...midpointsOf(breaks).flatMap((time, k) => (hasPull(intervals[k]) ? { time, place: intervals[k].nu } : [])),
  ].sort((a, b) => a.time - b.time);
  const times = corners.map(({ time }) => time);
  return (time) => {
    const [from, to] = corners.slice(intervalAt(times, time));
    const share = (time - from.time) / (to.time - from.time);
    return plus(scaled(from.place, 1 - share), to.place, share);
  };
}

interface Click {
  readonly plane: Plane;
  readonly pixel: Pixel;
}

/** The time at which the cloud passes nearest to a click, or 0 if there is no click. */
export function timeNearest(problem: Problem, click?: Click): number {
  if (!click) return 0;
  const placeAt = roughRouteOf(problem);
  const distanceAt = (time: number): number => {
    const { x, y } = click.plane.place(placeAt(time), time);
    return Math.hypot(x - click.pixel.x, y - click.pixel.y);
  };
  return linspace(0, horizonOf(problem.protocol), TRIED_TIMES).reduce((a, b) =>
    distanceAt(b) < distanceAt(a) ? b : a,
  );
}

/**
 * Adds a waypoint at a click, at the time when the cloud passes nearest to that place. Without a click, the waypoint is
 * added half-way along the longest leg.
 */
export function placeWaypoint(click?: Click): void {
  const problem = currentProblem();
  const placeAt = roughRouteOf(problem);
  const time = freeTimeNear(problem, timeNearest(problem, click));
  const mean = click ? click.plane.moveTo(placeAt(time), click.pixel) : placeAt(time);
  const leg = legIndexAt(problem, time);
  edit(addWaypoint(time, [{ weight: 1, mean, covariance: legEndsOf(problem)[leg].components[0].covariance }]));
  selectComponent(leg);
  showTab("edit");
  setLayers({ target: true });
  stopAt(time);
}
