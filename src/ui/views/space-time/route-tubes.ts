import {
  BufferGeometry,
  Color,
  Float32BufferAttribute,
  FrontSide,
  Mesh,
  MeshLambertMaterial,
  PlaneGeometry,
  type Object3D,
  type Vector3,
} from "three";
import { Matrix } from "../../../math/linalg/matrix.ts";
import { minus, norm, plus, range, smallest, sum, unitVector, type Rows } from "../../../math/linalg/vector.ts";
import { orthonormalised } from "../../../math/metrics/separating-plane.ts";
import type { Component } from "../../../math/model.ts";
import type { Palette } from "../../../render/frame.ts";
import { cssColour, themeColour } from "../../foundation/theme/palette.ts";
import type { RoutePaths } from "../../services/analysis/analysis-worker.ts";
import { lineOf, TURN, type Place } from "./parts.ts";

/** A tube's wall lies this many standard deviations from its mean path. */
export const TUBE_DEVIATIONS = 1.5;
/** At most this many mean paths of a leg get a tube. Those with the largest weights are chosen. */
const MOST_TUBES = 8;

/** For each mean path of one leg, a tube around the path and the path's shadow on the floor. */
export function routeTubes(
  { times, streams }: RoutePaths,
  palette: Palette,
  place: Place,
  { solid, floor }: { solid: boolean; floor: number },
): Object3D[] {
  const paths = streams.map(({ path }) => path);
  const heaviest = [...paths.keys()]
    .filter((k) => paths[k][0].weight > 0)
    .sort((a, b) => paths[b][0].weight - paths[a][0].weight)
    .slice(0, MOST_TUBES);
  return heaviest.flatMap((k) => {
    const path = paths[k];
    const centres = path.map(({ mean }, n) => place(mean, times[n]));
    const rings = path.map((_, n) =>
      (solid ? ringAcross(path, n) : levelRing(path[n])).map((point) => place(point, times[n])),
    );
    // A tube is grey where it overlaps another, and takes its ending's colour as it separates from the nearest tube.
    const colours = path.map(({ mean, covariance }, n) => {
      const gaps = heaviest
        .filter((other) => !endTogether(path, paths[other]))
        .map((other) => norm(minus(mean, paths[other][n].mean)));
      const width = 3 * Math.sqrt(sum(covariance.map((row, i) => row[i])) / covariance.length);
      const apart = Math.min(smallest(gaps) / width, 1) || 0;
      return new Color(themeColour("--edge")).lerp(new Color(cssColour(palette.components[streams[k].ending])), apart);
    });
    const shadow = centres.map((centre) => centre.clone().setZ(floor));
    return [
      new Mesh(skinOf(rings, colours), tubeMaterial(heaviest.length)),
      lineOf(shadow, themeColour("--edge"), 0.6),
    ];
  });
}

/** Whether two paths end at the same point, which is common when endings are projected from more dimensions. */
export const endTogether = (a: readonly Component[], b: readonly Component[]): boolean =>
  norm(minus(a[a.length - 1].mean, b[b.length - 1].mean)) <= 1e-6 * Math.sqrt(a[a.length - 1].covariance[1][1]);

function levelRing({ mean, covariance }: Component): Rows {
  // A one-dimensional cloud has no width along the first axis. Add a little, or the tube would be flat.
  const factor = Matrix.fromRows(covariance)
    .plusIdentity(1e-3 * covariance[1][1])
    .cholesky();
  return TURN.map((direction) => plus(mean, factor.apply(direction), TUBE_DEVIATIONS));
}

/** In three dimensions, the cloud's outline as seen along the line from its start to its ending. */
function ringAcross(path: readonly Component[], n: number): Rows {
  const travel = minus(path[path.length - 1].mean, path[0].mean);
  const along = norm(travel) > 0 ? orthonormalised(travel, []) : unitVector(3, 2);
  const first = orthonormalised(unitVector(3, Math.abs(along[0]) < 0.9 ? 0 : 1), [along]);
  const second = range(3).map((i) => along[(i + 1) % 3] * first[(i + 2) % 3] - along[(i + 2) % 3] * first[(i + 1) % 3]);
  const across = Matrix.fromRows([first, second]);
  const flat = levelRing({
    weight: 1,
    mean: [0, 0],
    covariance: across.sandwich(Matrix.fromRows(path[n].covariance)).toRows(),
  });
  return flat.map((point) => plus(path[n].mean, across.T.apply(point)));
}

function skinOf(rings: readonly Vector3[][], colours: readonly Color[]): BufferGeometry {
  // `PlaneGeometry` orders its rows from top to bottom, so the rings are reversed to make the faces point outward.
  const skin = new PlaneGeometry(1, 1, TURN.length - 1, rings.length - 1).setFromPoints(rings.toReversed().flat());
  const tints = colours.toReversed().flatMap((colour) => TURN.flatMap(() => colour.toArray()));
  skin.setAttribute("color", new Float32BufferAttribute(tints, 3)).computeVertexNormals();
  skin.computeBoundingSphere();
  return skin;
}

/** The more tubes there are, the more transparent each is, so that the paths inside overlapping tubes still show. */
const tubeMaterial = (tubes: number): MeshLambertMaterial =>
  new MeshLambertMaterial({
    vertexColors: true,
    transparent: true,
    opacity: 0.55 / Math.sqrt(tubes),
    depthWrite: false,
    side: FrontSide,
  });
