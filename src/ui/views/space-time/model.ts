import {
  BufferGeometry,
  Color,
  Float32BufferAttribute,
  Group,
  LineCurve3,
  Mesh,
  PlaneGeometry,
  Points,
  PointsMaterial,
  SphereGeometry,
  TubeGeometry,
  Vector3,
  type Object3D,
} from "three";
import { Matrix } from "../../../math/linalg/matrix.ts";
import { largest, lastAtOrBelow, linspace, plus, type Rows } from "../../../math/linalg/vector.ts";
import { dimensionOf, horizonOf, legEndsOf } from "../../../math/model.ts";
import { midlineAt, type Corridor } from "../../../math/objective.ts";
import { endOfLeg } from "../../../problem/edits/components.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Palette } from "../../../render/frame.ts";
import { cameraAround } from "../../foundation/geometry/camera.ts";
import { axisNames } from "../../foundation/geometry/projection.ts";
import { componentMark } from "../../foundation/text/component-names.ts";
import { coordinateName } from "../../foundation/text/format.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";
import { cssColour, themeColour } from "../../foundation/theme/palette.ts";
import type { PathBundle, RoutePaths } from "../../services/analysis/analysis-worker.ts";
import { MAX_LETTERED } from "../scene/Gaussians.tsx";
import { hasPull } from "../scene/Guides.tsx";
import { boxOf, label, lineOf, translucent, TURN, type Place } from "./parts.ts";
import { endTogether, routeTubes } from "./route-tubes.ts";

export interface Model {
  readonly group: Group;
  showTime(time: number): void;
}

interface Subject {
  readonly problem: Problem;
  /** The paths, projected on `axes`. */
  readonly bundle: PathBundle | null;
  readonly route: readonly RoutePaths[];
  readonly palette: Palette;
  /** With two axes, time runs upward. With three, the third axis does. */
  readonly axes: Rows;
}

export const DRAWN_PATHS = 3;
/** The height of the 3-D box when its vertical axis is time. The box is at most 2 units wide. */
const TIME_HEIGHT = 1.5;

function framing(problem: Problem, axes: Rows): { place: Place; half: Vector3 } {
  const horizon = horizonOf(problem.protocol);
  const [floor, wall] = [axes, axes.slice(-2)].map((pair) => cameraAround([problem], pair.slice(0, 2)));
  const solid = axes.length === 3;
  const onLine = axes[0].length === 1;
  const [width, depth] = onLine ? [floor.span[1] / 2, floor.span[1]] : floor.span;
  const unit = (solid ? 1.6 : 2) / Math.max(width, depth, solid ? wall.span[1] : 0);
  return {
    half: new Vector3(width * unit, depth * unit, solid ? wall.span[1] * unit : TIME_HEIGHT).multiplyScalar(0.5),
    place: ([x, y, z], time) =>
      new Vector3(
        onLine ? x * unit : (x - floor.centre[0]) * unit,
        (y - floor.centre[1]) * unit,
        solid ? (z - wall.centre[1]) * unit : TIME_HEIGHT * (time / horizon - 0.5),
      ),
  };
}

export function buildModel({ problem, bundle, route, palette, axes }: Subject): Model {
  const horizon = horizonOf(problem.protocol);
  const projection = Matrix.fromRows(axes);
  const { place, half } = framing(problem, axes);
  const solid = axes.length === 3;
  const { coordinates } = problem;
  const names = axes[0].length === 1 ? ["", coordinateName(0, 1, coordinates)] : axisNames(axes, coordinates);
  const ink = themeColour("--ink");
  const { breaks, intervals } = problem.protocol;
  const group = new Group().add(
    ...boxOf(
      half,
      names,
      solid ? [`${names[2]} ↑`] : [0, 0.5, 1].map((share) => timeScaleOf(problem).textOf(share * horizon)),
    ),
  );

  intervals.forEach((interval, k) => {
    const { nu } = interval;
    if (!hasPull(interval)) return;
    const [from, to] = [k, k + 1].map((end) => place(projection.apply(nu), breaks[end]));
    const shape = solid
      ? new SphereGeometry(0.016, 12, 8).translate(from.x, from.y, from.z)
      : new TubeGeometry(new LineCurve3(from, to), 1, 0.007, 6);
    group.add(new Mesh(shape, translucent(ink, 0.9)));
  });
  group.add(...route.flatMap((leg) => routeTubes(leg, palette, place, { solid, floor: -half.z })));
  if (problem.objective.corridor && dimensionOf(problem) === 2 && problem.objective.plane[0] === 0)
    group.add(...corridorOf(problem.objective.corridor, horizon, place, themeColour("--corridor")));
  legEndsOf(problem).forEach(({ time, components }, leg) => {
    const seen = components.map(({ weight, mean, covariance }) => [
      { weight, mean: projection.apply(mean), covariance: projection.sandwich(Matrix.fromRows(covariance)).toRows() },
    ]);
    seen.forEach(([{ mean, covariance }], k) => {
      const factor = Matrix.fromRows(covariance).cholesky();
      const circles = solid
        ? [2, 1, 0].map((flat) => TURN.map((direction) => direction.toSpliced(flat, 0, 0)))
        : [TURN];
      const outlines = circles.map((circle) =>
        circle.map((direction) => place(plus(mean, factor.apply(direction), 2), time)),
      );
      group.add(...outlines.map((outline) => lineOf(outline, cssColour(palette.components[k]))));
      const together = [...seen.keys()].filter((other) => endTogether(seen[k], seen[other]));
      const marks = together.slice(0, 3).map((other) => componentMark(endOfLeg(problem, leg), other));
      if (together[0] === k && seen.length <= MAX_LETTERED)
        group.add(label(marks.join(", "), place(mean, time).add(new Vector3(0, 0, 0.13))));
    });
  });

  const now = new Mesh(
    new PlaneGeometry(2 * half.x, 2 * half.y),
    translucent(themeColour("--accent"), solid ? 0 : 0.07),
  );
  const paths = bundle && pathsOf(bundle, palette, place);
  return {
    group: group.add(now, ...(paths ? [paths.group] : [])),
    showTime(time) {
      now.position.z = TIME_HEIGHT * (time / horizon - 0.5);
      paths?.showTime(time);
    },
  };
}

/**
 * Draws every particle as a dot, and the paths of the first few. A path is bright up to the current time, and faint
 * after it.
 */
function pathsOf({ times, paths, endings }: PathBundle, palette: Palette, place: Place): Model {
  const colours = endings.map((shares) => cssColour(palette.components[shares.indexOf(largest(shares))]));
  const points = paths.map((path) => path.map((point, n) => place(point, times[n])));
  const drawn = points.slice(0, DRAWN_PATHS);
  const pasts = drawn.map((path, i) => lineOf(path, colours[i], 0.95));
  const geometry = new BufferGeometry().setAttribute(
    "color",
    new Float32BufferAttribute(
      colours.flatMap((colour) => new Color(colour).toArray()),
      3,
    ),
  );
  const dots = Object.assign(new Points(geometry, new PointsMaterial({ size: 0.045, vertexColors: true })), {
    frustumCulled: false,
  });
  return {
    group: new Group().add(dots, ...pasts, ...drawn.map((path, i) => lineOf(path, colours[i], 0.25))),
    showTime(time) {
      const reached = lastAtOrBelow(times, time);
      for (const past of pasts) past.geometry.setDrawRange(0, reached + 1);
      geometry.setFromPoints(points.map((path) => path[reached]));
    },
  };
}

/** The corridor as a tube. At each time it has a horizontal ring whose radius is the corridor's width. */
function corridorOf(corridor: Corridor, horizon: number, place: Place, ink: string): Object3D[] {
  const times = linspace(0, Math.min(corridor.until, horizon), 49);
  const rings = times.map((time) =>
    TURN.map((direction) => place(plus(midlineAt(corridor, time).position, direction, corridor.across), time)),
  );
  const skin = new PlaneGeometry(1, 1, TURN.length - 1, times.length - 1).setFromPoints(rings.flat());
  skin.computeBoundingSphere();
  return [
    new Mesh(skin, translucent(ink, 0.12)),
    ...rings.filter((_, i) => i % 8 === 0).map((ring) => lineOf(ring, ink, 0.5)),
  ];
}
