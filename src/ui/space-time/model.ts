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
import { Matrix } from "../../math/linalg/matrix.ts";
import { lastAtOrBelow, linspace, plus, weightedSum, type Rows, type Vector } from "../../math/linalg/vector.ts";
import { horizonOf } from "../../math/model.ts";
import { midlineAt, type Corridor } from "../../math/objective.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Palette } from "../../render/frame.ts";
import type { PathBundle } from "../analysis/analysis-worker.ts";
import { cameraAround } from "../geometry/camera.ts";
import { axisNames } from "../geometry/projection.ts";
import { componentMark } from "../text/component-names.ts";
import { fieldText } from "../text/format.ts";
import { cssColour, themeColour } from "../theme/palette.ts";
import { boxOf, label, lineOf, translucent, TURN } from "./parts.ts";

export interface Model {
  readonly group: Group;
  showTime(time: number): void;
}

interface Subject {
  readonly problem: Problem;
  /** The paths, projected on `axes`. */
  readonly bundle: PathBundle | null;
  readonly palette: Palette;
  /** With two axes, time runs upward. With three, the third axis does. */
  readonly axes: Rows;
}

export const DRAWN_PATHS = 24;
/** The box is 2 wide at most, and this tall when time runs upward. */
const TIME_HEIGHT = 1.5;

/** Takes a point along the axes into the scene. */
type Place = (point: Vector, time: number) => Vector3;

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
        onLine ? 0 : (x - floor.centre[0]) * unit,
        (y - floor.centre[1]) * unit,
        solid ? (z - wall.centre[1]) * unit : TIME_HEIGHT * (time / horizon - 0.5),
      ),
  };
}

export function buildModel({ problem, bundle, palette, axes }: Subject): Model {
  const horizon = horizonOf(problem.protocol);
  const projection = Matrix.fromRows(axes);
  const { place, half } = framing(problem, axes);
  const solid = axes.length === 3;
  const names = axes[0].length === 1 ? ["", "x"] : axisNames(axes);
  const ink = themeColour("--ink");
  const { breaks, intervals } = problem.protocol;
  const group = new Group().add(
    ...boxOf(half, names, solid ? [`${names[2]} ↑`] : [0, 0.5, 1].map((share) => `t = ${fieldText(share * horizon)}`)),
  );

  intervals.forEach(({ nu }, k) => {
    const [from, to] = [k, k + 1].map((end) => place(projection.apply(nu), breaks[end]));
    const shape = solid
      ? new SphereGeometry(0.016, 12, 8).translate(from.x, from.y, from.z)
      : new TubeGeometry(new LineCurve3(from, to), 1, 0.007, 6);
    group.add(new Mesh(shape, translucent(ink, 0.9)));
  });
  if (problem.objective?.corridor) group.add(...corridorOf(problem.objective.corridor, horizon, place, ink));
  problem.target.components.forEach(({ mean, covariance }, k) => {
    const [centre, factor] = [projection.apply(mean), projection.sandwich(Matrix.fromRows(covariance)).cholesky()];
    const circles = solid ? [2, 1, 0].map((flat) => TURN.map((direction) => direction.toSpliced(flat, 0, 0))) : [TURN];
    const outlines = circles.map((circle) =>
      circle.map((direction) => place(plus(centre, factor.apply(direction), 2), horizon)),
    );
    group.add(
      ...outlines.map((outline) => lineOf(outline, cssColour(palette.components[k]))),
      label(componentMark("target", k), place(centre, 1.04 * horizon)),
    );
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

/** Every particle as a dot, and the first few with their paths: bright up to now, and faint beyond. */
function pathsOf({ times, paths, endings }: PathBundle, palette: Palette, place: Place): Model {
  const colours = endings.map((shares) => cssColour(weightedSum(palette.components, shares)));
  const points = paths.map((path) => path.map((point, n) => place(point, times[n])));
  const drawn = points.slice(0, DRAWN_PATHS);
  const pasts = drawn.map((path, i) => lineOf(path, colours[i], 0.7));
  const geometry = new BufferGeometry().setAttribute(
    "color",
    new Float32BufferAttribute(
      colours.flatMap((colour) => new Color(colour).toArray()),
      3,
    ),
  );
  const dots = Object.assign(new Points(geometry, new PointsMaterial({ size: 0.075, vertexColors: true })), {
    frustumCulled: false,
  });
  return {
    group: new Group().add(dots, ...pasts, ...drawn.map((path, i) => lineOf(path, colours[i], 0.12))),
    showTime(time) {
      const reached = lastAtOrBelow(times, time);
      for (const past of pasts) past.geometry.setDrawRange(0, reached + 1);
      geometry.setFromPoints(points.map((path) => path[reached]));
    },
  };
}

/** The corridor as a tube: at each time, a level ring whose radius is the corridor's width. */
function corridorOf(corridor: Corridor, horizon: number, place: Place, ink: string): Object3D[] {
  const times = linspace(0, Math.min(corridor.until, horizon), 49);
  const rings = times.map((time) =>
    TURN.map((direction) => place(plus(midlineAt(corridor, time).position, direction, corridor.across), time)),
  );
  const skin = new PlaneGeometry(1, 1, TURN.length - 1, times.length - 1).setFromPoints(rings.flat());
  skin.computeBoundingSphere();
  return [
    new Mesh(skin, translucent(ink, 0.13)),
    ...rings.filter((_, i) => i % 2 === 0).map((ring) => lineOf(ring, ink, 0.4)),
  ];
}
