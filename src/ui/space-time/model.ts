import {
  BufferGeometry,
  CatmullRomCurve3,
  Color,
  DoubleSide,
  Group,
  Line,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  PlaneGeometry,
  SphereGeometry,
  TubeGeometry,
  Vector3,
  type Object3D,
} from "three";
import { CSS2DObject } from "three/addons/renderers/CSS2DRenderer.js";
import type { Palette } from "../../gpu/frame.ts";
import { midlineAt, type Corridor } from "../../math/corridor.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { linspace, plus, range, weightedSum } from "../../math/linalg/vector.ts";
import { horizonOf, lastAtOrBelow, type Rows, type Vector } from "../../math/model.ts";
import type { Problem } from "../../problem/problem.ts";
import type { PathBundle } from "../analysis/analyst.ts";
import { componentMark } from "../component-names.ts";
import { fieldText } from "../controls/format.ts";
import type { Camera } from "../state/lab.ts";
import { cssColour, themeColour } from "../theme/palette.ts";

export interface Model {
  readonly group: Group;
  showTime(time: number): void;
}

interface Subject {
  readonly problem: Problem;
  readonly bundle: PathBundle | null;
  readonly palette: Palette;
  readonly camera: Camera;
  readonly axes: Rows;
}

/** The box is 2 wide at most, and this tall. Time runs upward. */
const HEIGHT = 1.5;
const TURN = linspace(0, 2 * Math.PI, 49).map((angle) => [Math.cos(angle), Math.sin(angle)]);

type Place = (point: Vector, time: number) => Vector3;

const lineOf = (points: Vector3[], color: string, opacity = 1, Kind: typeof Line | typeof LineSegments = Line): Line =>
  new Kind(new BufferGeometry().setFromPoints(points), new LineBasicMaterial({ color, opacity, transparent: true }));

const glass = (color: string, opacity: number): MeshBasicMaterial =>
  new MeshBasicMaterial({ color, opacity, transparent: true, depthWrite: false, side: DoubleSide });

function label(text: string, at: Vector3): Object3D {
  const object = new CSS2DObject(Object.assign(document.createElement("span"), { textContent: text }));
  object.position.copy(at);
  return object;
}

export function buildModel({ problem, bundle, palette, camera, axes }: Subject): Model {
  const horizon = horizonOf(problem.protocol);
  const projection = Matrix.fromRows(axes);
  const unit = 2 / Math.max(...camera.span);
  const inPlane: Place = ([x, y], time) =>
    new Vector3((x - camera.centre[0]) * unit, (y - camera.centre[1]) * unit, HEIGHT * (time / horizon - 0.5));
  const place: Place = (point, time) => inPlane(projection.apply(point), time);
  const ink = themeColour("--ink");
  const { breaks, intervals } = problem.protocol;
  const group = new Group().add(...frameOf(camera, horizon, inPlane));

  const guides = intervals.flatMap(({ nu }, k) => [place(nu, breaks[k]), place(nu, breaks[k + 1])]);
  range(intervals.length).forEach((k) =>
    group.add(
      new Mesh(new TubeGeometry(new CatmullRomCurve3(guides.slice(2 * k, 2 * k + 2)), 1, 0.007, 6), glass(ink, 0.9)),
    ),
  );
  if (problem.objective?.corridor) group.add(...corridorOf(problem.objective.corridor, horizon, place, ink));
  problem.target.components.forEach(({ mean, covariance }, k) => {
    const factor = projection.sandwich(Matrix.fromRows(covariance)).cholesky();
    const outline = TURN.map((direction) => inPlane(plus(projection.apply(mean), factor.apply(direction), 2), horizon));
    group.add(
      lineOf(outline, cssColour(palette.components[k])),
      label(componentMark("target", k), place(mean, 1.04 * horizon)),
    );
  });

  const now = new Mesh(
    new PlaneGeometry(camera.span[0] * unit, camera.span[1] * unit),
    glass(themeColour("--accent"), 0.07),
  );
  const head = new SphereGeometry(0.012, 8, 6);
  const paths = (bundle?.paths ?? []).map((path, i) => {
    const points = path.map((point, n) => place(point, bundle?.times[n] ?? 0));
    const colour = cssColour(weightedSum(palette.components, bundle?.endings[i] ?? []));
    const parts = {
      past: lineOf(points, colour, 0.75),
      dot: new Mesh(head, new MeshBasicMaterial({ color: new Color(colour) })),
    };
    group.add(lineOf(points, colour, 0.14), parts.past, parts.dot);
    return { points, ...parts };
  });

  return {
    group: group.add(now),
    showTime(time) {
      now.position.z = inPlane(camera.centre, time).z;
      const reached = lastAtOrBelow(bundle?.times ?? [0], time);
      for (const { points, past, dot } of paths) {
        past.geometry.setDrawRange(0, reached + 1);
        dot.position.copy(points[reached]);
      }
    },
  };
}

/** A ring of the corridor's width at each time: its section across the plane, not across its own axis. */
function corridorOf(corridor: Corridor, horizon: number, place: Place, ink: string): Object3D[] {
  const times = linspace(0, Math.min(corridor.until, horizon), 49);
  const rings = times.map((time) =>
    TURN.map((direction) => place(plus(midlineAt(corridor, time).position, direction, corridor.across), time)),
  );
  const skin = new PlaneGeometry(1, 1, TURN.length - 1, times.length - 1).setFromPoints(rings.flat());
  skin.computeBoundingSphere();
  return [
    new Mesh(skin, glass(ink, 0.13)),
    ...rings.filter((_, i) => i % 2 === 0).map((ring) => lineOf(ring, ink, 0.4)),
  ];
}

function frameOf({ centre, span }: Camera, horizon: number, place: Place): Object3D[] {
  const at = (x: number, y: number, share: number): Vector3 =>
    place([centre[0] + (x * span[0]) / 2, centre[1] + (y * span[1]) / 2], share * horizon);
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const edges = corners.flatMap(([x, y], i) => {
    const [nextX, nextY] = corners[(i + 1) % 4];
    return [at(x, y, 0), at(nextX, nextY, 0), at(x, y, 1), at(nextX, nextY, 1), at(x, y, 0), at(x, y, 1)];
  });
  return [
    lineOf(edges, themeColour("--edge"), 0.5, LineSegments),
    label("x →", at(0, -1.12, 0)),
    label("y →", at(-1.12, 0, 0)),
    ...[0, 0.5, 1].map((share) => label(`t = ${fieldText(share * horizon)}`, at(-1.16, 1, share))),
  ];
}
