import { weightOf } from "../../../math/fields/guidance.ts";
import { Matrix } from "../../../math/linalg/matrix.ts";
import { clamp, largest, minus, plus, smallest, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { atomsOf, horizonOf, legEndsOf, type Component } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import { isTimePlot, type Viewport } from "../../../render/frame.ts";
import { restrictTo } from "./plane.ts";
import { meanOf } from "./projection.ts";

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

/** The corners of boxes that hold every handle, and about as much room as the cloud needs. */
function landmarks(problem: Problem, plane: Rows): Rows {
  const axes = Matrix.fromRows(plane);
  const { protocol, source, objective } = problem;
  const box = (point: Vector, reach: Vector): Rows => [plus(point, reach, -1), plus(point, reach)];
  const obstacles = objective.obstacles.map(({ position, covariance }) => ({ mean: position, covariance }));
  const gaussians = [
    ...atomsOf(problem),
    ...(source.drawnFrom?.components ?? []),
    ...legEndsOf(problem).flatMap(({ components }) => components),
    ...overshotEndings(problem),
    ...obstacles,
  ].flatMap(({ mean, covariance }) => {
    return box(
      axes.apply(mean),
      restrictTo(plane, covariance).map((row, i) => 2.5 * Math.sqrt(row[i])),
    );
  });
  // A schedule's noise may be huge, and its guide points have no pull.
  const guides = (source.kind === "noised" ? [] : protocol.intervals).flatMap(({ nu, kappa }) => {
    const reach = 0.45 * Math.sqrt(kappa * horizonOf(protocol));
    return box(axes.apply(nu), [reach / 2, reach]);
  });
  const { knots = [], across = 0 } = objective.corridor ?? {};
  const aims = problem.objective.aims.flatMap((aim) => (aim.kind === "pass" ? [axes.apply(aim.position)] : []));
  return [
    ...gaussians,
    ...guides,
    ...aims,
    ...knots.flatMap(({ position }) => box(axes.apply(position), [across, across])),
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
