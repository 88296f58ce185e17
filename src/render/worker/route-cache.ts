import type { Bridge } from "../../math/bridge/bridge.ts";
import type { Leg } from "../../math/bridge/leg.ts";
import { heaviestPairs, pairCount, type PairGroup } from "../../math/bridge/pairs.ts";
import { streamPaths, streamsOf, UNDRAWN_WEIGHT } from "../../math/bridge/route-paths.ts";
import { routeNodes, type RouteNode } from "../../math/bridge/route.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import type { Rows } from "../../math/linalg/vector.ts";
import { isTimePlot, type Frame } from "../frame.ts";
import { backdropPalette } from "../ranking.ts";
import { drawnPaths, MOST_PATHS, type MeanPath } from "./mean-paths.ts";
import { routeGaussians, routeTermsOf, type RouteGaussian, type RouteTerms } from "./route-terms.ts";
import { drawnPartOf } from "./thin-source.ts";

/**
 * During a gesture, the route of a leg is approximated by about `gaussians` Gaussians, at no fewer than `nodes` times.
 */
const ROUGH = { gaussians: 350, nodes: 7 };

const roughNodesOf = ({ significantPairs }: Leg): number =>
  Math.max(ROUGH.gaussians / pairCount(significantPairs), ROUGH.nodes);

/** The route projected onto one plane. The optional fields are computed when they are first needed. */
interface PlaneRoute {
  readonly key: string;
  /** The route's nodes in time, as one list per leg. */
  readonly nodes: readonly RouteNode[][];
  paths?: readonly MeanPath[];
  bands?: readonly MeanPath[];
  gaussians?: readonly RouteGaussian[];
}

/** Caches the route of one problem. The route changes only with the view, so most frames reuse it. */
export class RouteCache {
  private plane?: PlaneRoute;
  private picture?: { key: string; terms: RouteTerms };

  constructor(private readonly bridge: Bridge) {}

  /** The mean paths to the endings. Returns the identical list for as long as the plane is the same. */
  meanPathsIn(axes: Rows, rough = false): readonly MeanPath[] {
    const plane = this.inPlane(axes, rough);
    return (plane.paths ??= this.pathsIn(plane, axes, streamsOf));
  }

  /** The mean paths of the heaviest pairs, for the plan layer. They are cached in the same way as in `meanPathsIn`. */
  bandsIn(axes: Rows, rough = false): readonly MeanPath[] {
    const plane = this.inPlane(axes, rough);
    const heaviest = (leg: Leg): readonly PairGroup[] =>
      heaviestPairs(drawnPartOf(this.bridge, leg).significantPairs, UNDRAWN_WEIGHT, MOST_PATHS);
    return (plane.bands ??= this.pathsIn(plane, axes, heaviest));
  }

  /**
   * The route's Gaussian terms for a frame. Returns the identical object until they change. A plot against time has no
   * route terms, because its density already shows the route.
   */
  termsFor(frame: Frame, budget: number): RouteTerms | undefined {
    const { viewport, layers, fine, rough } = frame;
    if (!layers.route || isTimePlot(viewport.axes)) return undefined;
    const key = JSON.stringify([viewport, backdropPalette(frame), fine, rough]);
    if (this.picture?.key !== key) {
      const plane = this.inPlane(viewport.axes, rough);
      plane.gaussians ??= routeGaussians(this.bridge, plane.nodes);
      this.picture = { key, terms: routeTermsOf(plane.gaussians, frame, budget) };
    }
    return this.picture.terms;
  }

  private pathsIn(plane: PlaneRoute, axes: Rows, pairsOf: (leg: Leg) => readonly PairGroup[]): MeanPath[] {
    return plane.nodes.flatMap((nodes, leg) =>
      drawnPaths(streamPaths(pairsOf(this.bridge.legs[leg]), nodes), {
        leg,
        legs: plane.nodes.length,
        nodes,
        overTime: isTimePlot(axes),
      }),
    );
  }

  private inPlane(axes: Rows, rough = false): PlaneRoute {
    const key = [axes, rough].join();
    const { legs, horizon } = this.bridge;
    if (this.plane?.key !== key)
      this.plane = {
        key,
        nodes: legs.map((leg) => routeNodes(leg, horizon, Matrix.fromRows(axes), rough ? roughNodesOf(leg) : Infinity)),
      };
    return this.plane;
  }
}
