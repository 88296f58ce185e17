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

/**
 * The rectangle of the plane that must be visible. The stage may show more along one axis, to keep the scales equal.
 */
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

/** The ratio of the camera's span to the extent of the content. */
const MARGIN = 1.16;
/** Extra space above the content for the legend, as a fraction of the content's height. */
const HEADROOM = 0.07;

/** A velocity arrow is as long as the distance that a particle would travel in this fraction of the horizon. */
export const VELOCITY_ARROW_TIME = 0.1;
/** If a mixture has more components than this, only the selected component shows its velocity arrow. */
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

/**
 * Estimates where guidance pushes the endings of the guided class: away from the target's mean, by an amount
 * proportional to √(weight − 1).
 */
function endingsUnderGuidance({ target: { components }, simulation: { guidance } }: Problem): Component[] {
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

/**
 * Points that the camera must include in a problem with momentum. They estimate how far the prescribed velocity at a
 * start, waypoint or ending takes the cloud just before and just after that time.
 */
function momentumLandmarks(problem: Problem): Rows {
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

/** The points that the camera must include: the corners of boxes around every handle and the cloud's likely extent. */
function landmarks(problem: Problem, plane: Rows): Rows {
  const axes = Matrix.fromRows(plane);
  const { protocol, source, objective } = problem;
  const gaussians = [
    ...atomsOf(problem),
    ...(source.drawnFrom?.components ?? []),
    ...legEndsOf(problem).flatMap(({ components }) => components),
    ...endingsUnderGuidance(problem),
  ].flatMap(({ mean, covariance }) => {
    return box(
      axes.apply(mean),
      restrictTo(plane, covariance).map((row, i) => 2.5 * Math.sqrt(row[i])),
    );
  });
  // Skip the guide points of a diffusion model. They exert no pull, and the schedule's noise could make their boxes
  // huge.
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
    ...(hasMomentum(problem) ? momentumLandmarks(problem).map((state) => axes.apply(state)) : []),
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
  // Limit the zoom. Beyond these limits, float32 coordinates could not distinguish neighbouring pixels.
  const finest = 1e-5 * Math.max(Math.hypot(...centre), 1e-3);
  const shrink = clamp(1 / factor, Math.min(finest / span[1], 1), Math.max(1e12 / span[1], 1));
  return {
    centre: centre.map((value, i) => about[i] + (value - about[i]) * shrink),
    span: span.map((length) => length * shrink),
  };
}
