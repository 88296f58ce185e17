/** The route as Gaussians in the picture, sorted into tiles so that each point of its grid visits only those nearby. */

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

/** At an offset δ from its centre, in CSS pixels with y upward, it adds height · exp(−½ δᵀ curvature δ). */
export interface RouteTerm {
  /** From the picture's top left corner. */
  readonly centre: Vector;
  /** The entries xx, xy and yy. */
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
  /** In the order of the endings. Their sum is the route's density over `level`. */
  readonly terms: readonly RouteTerm[];
  /** The median density along the route, per unit of area in the plane. */
  readonly level: number;
  /** Where in this array each tile's list begins, row by row, and where the last ends. Then the lists of terms. */
  readonly tiles: Uint32Array<ArrayBuffer>;
}

/** In CSS pixels: bounds on a cell, and the cells per standard deviation that look smooth. A budget can exceed both. */
const CELL = { finest: 3, smooth: 10, perDeviation: 4, rougher: 2 };
/** A term reaches this many standard deviations, and further while it is above this share of the typical level. */
const REACH = { deviations: 3.5, level: 3e-4 };
/** How many pairs of a start and an ending one time may have. */
const MOST_PAIRS = 256;
const LEVEL_SAMPLES = 25;

/** One Gaussian of the sum over time, in the plane. */
export interface RouteGaussian extends Component {
  readonly ending: number;
  /** About how far it is from its neighbours in time. */
  readonly stride: Vector;
}

/** They depend on the problem and the plane, but not on the camera. */
export function routeGaussians(bridge: Bridge, nodes: readonly RouteNode[][]): RouteGaussian[] {
  return bridge.legs
    .flatMap((leg, n) => legGaussians(leg, drawnPartOf(bridge, leg).source, nodes[n]))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => a.ending - b.ending);
}

function legGaussians(leg: Leg, source: Mixture, nodes: readonly RouteNode[]): RouteGaussian[] {
  const marginals = nodes.map(nodeMarginals(leg, source, MOST_PAIRS));
  const parts = marginals.map(componentsOf);
  // A matched leg has the same pairs at every node. Merged starts differ, and take the stride of their ending.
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

/** `budget` is about how many times a term may be evaluated. A route that needs more gets a coarser grid. */
export function routeTermsOf(gaussians: readonly RouteGaussian[], frame: Frame, budget: number): RouteTerms {
  const { viewport } = frame;
  const [scale] = viewport.scale;
  const { components } = backdropPalette(frame);
  const samples = typicalOf(gaussians);
  const cell = cellFor(gaussians, samples, frame, budget);

  const shapes = gaussians.map(({ mean, covariance, stride, weight }) => {
    const inPixels = smeared(covariance, stride).map((row) => scaled(row, scale * scale));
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
  // Objects made by spreading can each get a shape of their own, and reading those is ten times as slow.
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

/** The places in the list of some Gaussians, at even quantiles of the weights. */
const typicalOf = (gaussians: readonly RouteGaussian[]): number[] =>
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

/** Where the times are too far apart for a very narrow cloud, it is stretched along its way, or it would show as beads. */
function smeared(covariance: Rows, stride: Vector): Rows {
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
