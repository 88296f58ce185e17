import type { Bridge } from "../../math/bridge/bridge.ts";
import { meanPaths, routeNodes, type RouteNode } from "../../math/bridge/route.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import type { Rows, Vector } from "../../math/linalg/vector.ts";
import type { Component } from "../../math/model.ts";
import { isTimePlot, type Frame } from "../frame.ts";
import { backdropPalette } from "../ranking.ts";
import { routeGaussians, routeTermsOf, type RouteGaussian, type RouteTerms } from "./route-terms.ts";

/** The mean path to one ending, in the plane's coordinates. */
export interface MeanPath {
  readonly ending: number;
  readonly points: Rows;
  /** At each point, the standard deviation of the particles on this path, averaged over the directions. */
  readonly widths: Vector;
}

/** With more endings than this, only the heaviest have their mean paths drawn. */
const MOST_PATHS = 32;

/** Keeps the route of one problem. It changes only with the view, so most frames need nothing new. */
export class RouteCache {
  private readonly bridge: Bridge;
  private plane?: { key: string; paths: readonly MeanPath[]; gaussians: readonly RouteGaussian[] };
  private picture?: { key: string; terms: RouteTerms };

  constructor(bridge: Bridge) {
    this.bridge = bridge;
  }

  /** The same list for as long as the plane is the same. */
  meanPathsIn(axes: Rows): readonly MeanPath[] {
    return this.inPlane(axes).paths;
  }

  /** The same object for as long as it would be equal. A plot against time has none: its density is its route. */
  termsFor(frame: Frame, budget: number): RouteTerms | undefined {
    const { viewport, layers, fine, rough } = frame;
    if (!layers.route || isTimePlot(viewport.axes)) return undefined;
    const key = JSON.stringify([viewport, backdropPalette(frame), fine, rough]);
    if (this.picture?.key !== key)
      this.picture = { key, terms: routeTermsOf(this.inPlane(viewport.axes).gaussians, frame, budget) };
    return this.picture.terms;
  }

  private inPlane(axes: Rows): NonNullable<RouteCache["plane"]> {
    const key = axes.join();
    if (this.plane?.key === key) return this.plane;
    const nodes = routeNodes(this.bridge, Matrix.fromRows(axes));
    const paths = meanPaths(this.bridge, nodes);
    const gaussians = isTimePlot(axes) ? [] : routeGaussians(this.bridge, nodes, paths);
    return (this.plane = { key, gaussians, paths: drawnPaths(paths, nodes, isTimePlot(axes)) });
  }
}

export function drawnPaths(paths: readonly Component[][], nodes: readonly RouteNode[], overTime: boolean): MeanPath[] {
  return paths
    .map((path, ending) => ({ path, ending }))
    .filter(({ path }) => path[0].weight > 0)
    .sort((a, b) => b.path[0].weight - a.path[0].weight)
    .slice(0, MOST_PATHS)
    .map(({ path, ending }) => ({
      ending,
      points: path.map(({ mean }, n) => (overTime ? [nodes[n].time, mean[1]] : mean)),
      widths: path.map(({ covariance: [[across], [, up]] }) =>
        Math.sqrt(Math.max(overTime ? up : (across + up) / 2, 0)),
      ),
    }));
}
