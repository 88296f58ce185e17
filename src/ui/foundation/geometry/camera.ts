import { weightOf } from "../../../math/fields/guidance.ts";
import { Matrix } from "../../../math/linalg/matrix.ts";
import { clamp, largest, minus, plus, smallest, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { atomsOf, horizonOf, legEndsOf, stopsOf, type Component } from "../../../math/model.ts";
import type { Objective } from "../../../math/objective.ts";
import { hasMomentum, spreadingRateOf, velocityOf } from "../../../problem/momentum.ts";
import type { Problem } from "../../../problem/problem.ts";
import { isTimePlot, type Viewport } from "../../../render/frame.ts";
import { restrictTo } from "./plane.ts";
import { axesWithin, meanOf } from "./projection.ts";

/** The part of the plane that must be in sight. The stage shows more along one axis, to keep the scales equal. */
export interface Camera {
  readonly centre: Vector;
  readonly span: Vector;
}

/** An element's size in CSS pixels, and the device pixels per CSS pixel. */
export interface Size {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
}

/** How much wider the camera's span is than what it must hold. */
const MARGIN = 1.16;
/** The room for the legend, above what it must hold, as a share of that. */
const HEADROOM = 0.07;

/** A velocity's arrow shows how far it carries a particle in this share of the horizon. */
export const VELOCITY_ARROW_TIME = 0.1;
/** A mixture of more components shows only the velocity of the selected one. */
export const MOST_VELOCITIES = 16;

export function viewportOf({ centre, span }: Camera, axes: Rows, { width, height, pixelRatio }: Size): Viewport {
  const scale = Math.min(width / span[0], height / span[1]);
  return {
    axes,
    centre,
    scale: isTimePlot(axes) ? [width / span[0], height / span[1]] : [scale, scale],
    width,
    height,
    pixelRatio,
  };
}

/** Roughly where guidance pushes the endings of its class: away from the target's mean, by the root of the extra weight. */
function overshotEndings({ target: { components }, simulation: { guidance } }: Problem): Component[] {
  const factor = 0.6 * Math.sqrt(Math.max(weightOf(guidance) - 1, 0));
  const centre = meanOf(components);
  return components
    .filter((component) => guidance && component.class === guidance.class)
    .map((component) => ({ ...component, mean: plus(component.mean, minus(component.mean, centre), factor) }));
}

const box = (point: Vector, reach: Vector): Rows => [plus(point, reach, -1), plus(point, reach)];

function planarLandmarks({ plane, corridor, obstacles }: Objective, shown: Rows): Rows {
  const within = axesWithin(plane, shown);
  if (!within) return [];
  const axes = Matrix.fromRows(within);
  const { knots = [], across = 0 } = corridor ?? {};
  return [
    ...obstacles.flatMap(({ position, covariance }) =>
      box(
        axes.apply(position),
        restrictTo(within, covariance).map((row, i) => 2.5 * Math.sqrt(row[i])),
      ),
    ),
    ...knots.flatMap(({ position }) => box(axes.apply(position), [across, across])),
  ];
}

/** Under momentum: where a velocity carries the cloud just after a prescribed state, and where it comes from just before. */
function forcedLandmarks(problem: Problem): Rows {
  const horizon = horizonOf(problem.protocol);
  return stopsOf(problem).flatMap(({ time, components }) =>
    components
      .slice(0, MOST_VELOCITIES)
      .flatMap(({ mean }) =>
        [1.5 * VELOCITY_ARROW_TIME, time > 0 ? -0.3 : 0.3].map((share) =>
          plus(mean, [...velocityOf(mean), 0, 0], share * horizon),
        ),
      ),
  );
}

/** The corners of boxes that hold every handle, and about as much room as the cloud needs. */
function landmarks(problem: Problem, plane: Rows): Rows {
  const axes = Matrix.fromRows(plane);
  const { protocol, source, objective } = problem;
  const gaussians = [
    ...atomsOf(problem),
    ...(source.drawnFrom?.components ?? []),
    ...legEndsOf(problem).flatMap(({ components }) => components),
    ...overshotEndings(problem),
  ].flatMap(({ mean, covariance }) => {
    return box(
      axes.apply(mean),
      restrictTo(plane, covariance).map((row, i) => 2.5 * Math.sqrt(row[i])),
    );
  });
  // A schedule's noise may be huge, and its guide points have no pull.
  const guides = (source.kind === "noised" ? [] : protocol.intervals).flatMap((interval) => {
    const reach = 0.45 * Math.sqrt(spreadingRateOf(interval, horizonOf(protocol)) * horizonOf(protocol));
    return box(axes.apply(interval.nu), [reach / 2, reach]);
  });
  const aims = problem.objective.aims.flatMap((aim) => (aim.kind === "pass" ? [axes.apply(aim.position)] : []));
  return [
    ...gaussians,
    ...guides,
    ...aims,
    ...planarLandmarks(objective, plane),
    ...(hasMomentum(problem) ? forcedLandmarks(problem).map((state) => axes.apply(state)) : []),
  ];
}

export function cameraAround(problems: readonly Problem[], axes: Rows, extra: Rows = []): Camera {
  const points = [...problems.flatMap((problem) => landmarks(problem, axes)), ...extra];
  const horizon = largest(problems.map(({ protocol }) => horizonOf(protocol)));
  const extents = [0, 1]
    .map((axis) => (axis === 0 && isTimePlot(axes) ? [0, horizon] : points.map((point) => point[axis])))
    .map((values) => [smallest(values), largest(values)])
    .map(([low, high], axis) => [low, high + axis * HEADROOM * (high - low)]);
  return {
    centre: extents.map(([low, high]) => (low + high) / 2),
    span: extents.map(([low, high]) => MARGIN * Math.max(high - low, 1e-6 * Math.abs(high), 1e-9)),
  };
}

/** Magnifies by `factor` while the point `about` stays where it is on the screen. */
export function zoomed({ centre, span }: Camera, factor: number, about: Vector = centre): Camera {
  // Beyond these bounds float32 could not tell pixels apart.
  const finest = 1e-5 * Math.max(Math.hypot(...centre), 1e-3);
  const shrink = clamp(1 / factor, Math.min(finest / span[1], 1), Math.max(1e12 / span[1], 1));
  return {
    centre: centre.map((value, i) => about[i] + (value - about[i]) * shrink),
    span: span.map((length) => length * shrink),
  };
}
