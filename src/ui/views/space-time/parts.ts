import {
  BufferGeometry,
  DoubleSide,
  Line,
  LineBasicMaterial,
  LineSegments,
  MeshBasicMaterial,
  Vector3,
  type Object3D,
} from "three";
import { CSS2DObject } from "three/addons/renderers/CSS2DRenderer.js";
import { linspace, type Vector } from "../../../math/linalg/vector.ts";
import { themeColour } from "../../foundation/theme/palette.ts";

/** Maps a projected point and its time to a position in the 3-D scene. */
export type Place = (point: Vector, time: number) => Vector3;

export const TURN = linspace(0, 2 * Math.PI, 49).map((angle) => [Math.cos(angle), Math.sin(angle)]);

export const lineOf = (
  points: Vector3[],
  color: string,
  opacity = 1,
  Kind: typeof Line | typeof LineSegments = Line,
): Line =>
  new Kind(new BufferGeometry().setFromPoints(points), new LineBasicMaterial({ color, opacity, transparent: true }));

export const translucent = (color: string, opacity: number): MeshBasicMaterial =>
  new MeshBasicMaterial({ color, opacity, transparent: true, depthWrite: false, side: DoubleSide });

export function label(text: string, at: Vector3): Object3D {
  const object = new CSS2DObject(Object.assign(document.createElement("span"), { textContent: text }));
  object.position.copy(at);
  return object;
}

/**
 * The edges of a box around the origin. Two bottom edges are labelled with axis names, and a vertical edge with
 * `marks`.
 */
export function boxOf(half: Vector3, [across, deep]: readonly string[], marks: readonly string[]): Object3D[] {
  const at = (x: number, y: number, z: number): Vector3 => new Vector3(x, y, z).multiply(half);
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const edges = corners.flatMap(([x, y], i) => {
    const [nextX, nextY] = corners[(i + 1) % 4];
    return [at(x, y, -1), at(nextX, nextY, -1), at(x, y, 1), at(nextX, nextY, 1), at(x, y, -1), at(x, y, 1)];
  });
  return [
    lineOf(edges, themeColour("--edge"), 0.5, LineSegments),
    label(`${across} →`, at(0, -1.15, -1)),
    label(`${deep} →`, at(1.14, 0, -1)),
    ...marks.map((text, i) => label(text, at(-1.2, -1, marks.length > 1 ? (2 * i) / (marks.length - 1) - 1 : 0))),
  ];
}
