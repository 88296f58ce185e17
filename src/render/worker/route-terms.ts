/**
 * Represents the route as a sum of Gaussians in the picture. They are sorted into tiles, so that each grid point
 * evaluates only the Gaussians near it.
 */

import type { Bridge } from "../../math/bridge/bridge.ts";
import { endingsOf } from "../../math/bridge/density.ts";
import type { Leg } from "../../math/bridge/leg.ts";
import { componentsOf, type Mixture } from "../../math/bridge/mixture.ts";
import { meanPaths, nodeMarginals } from "../../math/bridge/route-paths.ts";
import type { RouteNode } from "../../math/bridge/route.ts";
import {
  atQuantiles,
  clamp,
  dot,
  median,
  minus,
  plus,
  range,
  scaled,
  smallest,
  sum,
  type Rows,
  type Vector,
} from "../../math/linalg/vector.ts";
import type { Component } from "../../math/model.ts";
import type { Frame, Rgb } from "../frame.ts";
import { backdropPalette } from "../ranking.ts";
import { gridLattice, TILE } from "../style.ts";
import { withLeastVariance } from "./terms.ts";
import { drawnPartOf } from "./thin-source.ts";

/**
 * One Gaussian of the route. At an offset δ from its centre, in CSS pixels with y upward, its value is height · exp(−½
 * δᵀ curvature δ).
 */
export interface RouteTerm {
  /** The Gaussian's centre, in CSS pixels from the picture's top left corner. */
  readonly centre: Vector;
  /** The Gaussian's inverse covariance, a symmetric 2 × 2 matrix stored as its entries xx, xy and yy. */
  readonly curvature: Vector;
  readonly height: number;
  readonly ending: number;
  readonly colour: Rgb;
}

export interface RouteTerms {
  /** The side of a grid cell, in CSS pixels. */
  readonly cell: number;
  /** The grid's columns and rows. */
  readonly size: Vector;
  /** The terms, sorted by ending. Their sum is the route's density divided by `level`. */
  readonly terms: readonly RouteTerm[];
  /** The median density along the route, per unit of area in the plane. */
  readonly level: number;
  /**
   * The indices of the terms that touch each tile. The array starts with the offset of each tile's list, row by row,
   * and the offset at which the last list ends. The lists themselves follow.
   */
  readonly tiles: Uint32Array<ArrayBuffer>;
}

/**
 * Cell sizes of the route's grid. `finest` and `smooth` are the bounds, in CSS pixels. `perDeviation` cells per
 * standard deviation look smooth, and cells are `rougher` times as large during a gesture. A tight budget can force
 * still larger cells.
 */
const CELL = { finest: 3, smooth: 10, perDeviation: 4, rougher: 2 };
/**
 * A term is evaluated out to `deviations` standard deviations, and further out for as long as it exceeds the fraction
 * `level` of the route's typical density.
 */
const REACH = { deviations: 3.5, level: 3e-4 };
/** The most pairs of a start and an ending that the route uses at any one time. */
const MOST_PAIRS = 256;
const LEVEL_SAMPLES = 25;

/** One Gaussian in the plane. The route is the sum of such Gaussians over many times. */
export interface RouteGaussian extends Component {
  readonly ending: number;
  /** The approximate displacement between this Gaussian's mean and the mean at the next time. */
  readonly stride: Vector;
}

/** The Gaussians that make up the route. They depend on the problem and the plane, but not on the zoom or the pan. */
export function routeGaussians(bridge: Bridge, nodes: readonly RouteNode[][]): RouteGaussian[] {
  return bridge.legs
    .flatMap((leg, n) => legGaussians(leg, drawnPartOf(bridge, leg).source, nodes[n]))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => a.ending - b.ending);
}

function legGaussians(leg: Leg, source: Mixture, nodes: readonly RouteNode[]): RouteGaussian[] {
  const marginals = nodes.map(nodeMarginals(leg, source, MOST_PAIRS));
  const parts = marginals.map(componentsOf);
  // A matched leg has the same pairs at every node, so a pair's stride comes from its own means. On an independent leg,
  // starts are merged differently at each node, so a Gaussian takes the stride of its ending's mean path.
  const paths = leg.coupling === "independent" ? meanPaths(leg, nodes) : undefined;
  return nodes.flatMap((node, n) => {
    const around = [Math.min(n + 1, nodes.length - 1), Math.max(n - 1, 0)];
    return endingsOf(marginals[n]).map((ending, pair) => {
      const [next, previous] = around.map((at) => (paths ? paths[ending][at] : parts[at][pair]).mean);
      const { weight, mean, covariance } = parts[n][pair];
      return { weight: weight * node.weight, mean, covariance, ending, stride: scaled(minus(next, previous), 0.5) };
    });
  });
}

/**
 * `budget` is roughly the total number of term evaluations allowed. A route that would need more gets a coarser grid.
 */
export function routeTermsOf(gaussians: readonly RouteGaussian[], frame: Frame, budget: number): RouteTerms {
  const { viewport } = frame;
  const [scale] = viewport.scale;
  const { components } = backdropPalette(frame);
  const samples = representativeIndices(gaussians);
  const cell = cellFor(gaussians, samples, frame, budget);

  const shapes = gaussians.map(({ mean, covariance, stride, weight }) => {
    const inPixels = widenedAlongPath(covariance, stride).map((row) => scaled(row, scale * scale));
    const [[xx, xy], [, yy]] = withLeastVariance(inPixels, (0.6 * cell) ** 2);
    const determinant = xx * yy - xy * xy;
    const [x, y] = scaled(minus(mean, viewport.centre), scale);
    return {
      centre: [x + viewport.width / 2, y - viewport.height / 2],
      curvature: [yy / determinant, -xy / determinant, xx / determinant],
      height: weight / (2 * Math.PI * Math.sqrt(determinant)),
      deviations: [Math.sqrt(xx), Math.sqrt(yy)],
    };
  });
  const level = median(
    samples.map((n) => sum(shapes.map((shape) => routeTermAt(shape, shapes[n].centre[0], shapes[n].centre[1])))),
  );
  // The fields are listed explicitly. Objects made with spread syntax can each get their own hidden class, and are then
  // ten times as slow to read.
  const terms = shapes.map(({ centre, curvature, height, deviations }, n) => {
    const { ending } = gaussians[n];
    return { centre, curvature, height: height / level, deviations, ending, colour: components[ending] };
  });
  const { size } = gridLattice(viewport, cell);
  return { cell, size, terms, level: level * scale * scale, tiles: tilesOf(terms, size, cell) };
}

export function routeTermAt(
  { centre, curvature, height }: Omit<RouteTerm, "ending" | "colour">,
  x: number,
  y: number,
): number {
  const dx = x - centre[0];
  const dy = y - centre[1];
  const exponent = dx * (0.5 * curvature[0] * dx + curvature[1] * dy) + 0.5 * curvature[2] * dy * dy;
  return exponent < 20 ? height * Math.exp(-exponent) : 0;
}

/** The indices of some representative Gaussians, chosen at evenly spaced quantiles of the weights. */
const representativeIndices = (gaussians: readonly RouteGaussian[]): number[] =>
  atQuantiles(
    gaussians.map(({ weight }) => weight),
    LEVEL_SAMPLES,
  );

function cellFor(
  gaussians: readonly RouteGaussian[],
  samples: Vector,
  { viewport, fine, rough }: Frame,
  budget: number,
): number {
  const { width, height, scale } = viewport;
  const deviationsOf = ({ covariance }: Component): Vector => [0, 1].map((i) => scale[0] * Math.sqrt(covariance[i][i]));
  const area = sum(
    gaussians
      .map(deviationsOf)
      .map(([x, y]) => Math.min(2 * REACH.deviations * x, width) * Math.min(2 * REACH.deviations * y, height)),
  );
  const smooth = median(samples.map((n) => smallest(deviationsOf(gaussians[n])))) / CELL.perDeviation;
  const wanted = fine ? CELL.finest / 2 : clamp(rough ? CELL.rougher * smooth : smooth, CELL.finest, CELL.smooth);
  return Math.max(wanted, Math.sqrt(area / budget));
}

/**
 * Widens a covariance along the direction of travel, if the Gaussian is narrow compared with the distance `stride` to
 * the next one. Otherwise the route of a very narrow cloud would look like a string of beads.
 */
function widenedAlongPath(covariance: Rows, stride: Vector): Rows {
  const length = dot(stride, stride);
  const along =
    dot(
      stride,
      covariance.map((row) => dot(row, stride)),
    ) / length;
  const lacking = 1 / 3 - along / length;
  return lacking > 0 ? covariance.map((row, i) => plus(row, stride, lacking * stride[i])) : covariance;
}

function tilesOf(
  terms: readonly (RouteTerm & { deviations: Vector })[],
  size: Vector,
  cell: number,
): Uint32Array<ArrayBuffer> {
  const counts = size.map((points) => Math.ceil(points / TILE));
  const lists = range(counts[0] * counts[1]).map((): number[] => []);
  terms.forEach(({ centre, deviations, height }, index) => {
    const reach = Math.sqrt(Math.max(REACH.deviations ** 2, 2 * Math.log(height / REACH.level)));
    const [[left, right], [top, bottom]] = [centre[0], -centre[1]].map((middle, axis) => [
      Math.max(Math.floor((middle - reach * deviations[axis]) / (TILE * cell)), 0),
      Math.min(Math.floor((middle + reach * deviations[axis]) / (TILE * cell)), counts[axis] - 1),
    ]);
    for (let row = top; row <= bottom; row++)
      for (let column = left; column <= right; column++) lists[row * counts[0] + column].push(index);
  });
  const tiles = new Uint32Array(lists.length + 1 + sum(lists.map(({ length }) => length)));
  tiles[0] = lists.length + 1;
  lists.forEach((list, tile) => {
    tiles.set(list, tiles[tile]);
    tiles[tile + 1] = tiles[tile] + list.length;
  });
  return tiles;
}
