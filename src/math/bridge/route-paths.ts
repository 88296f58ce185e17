/** Computes the mean paths and the marginals from which the route is drawn, at the times that `route.ts` chooses. */

import { Matrix } from "../linalg/matrix.ts";
import { range, smallest, sum } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { endingsOf } from "./density.ts";
import type { Leg } from "./leg.ts";
import { marginalOf, type MarginalGroup } from "./marginal.ts";
import { mergeNearby } from "./merge.ts";
import { asMixture, componentsOf, mapMixture, momentsOf, perComponent, sizeOf, type Mixture } from "./mixture.ts";
import { crossOf, heaviestPairs, independentPairs, lawOfEnd, pairCount, somePairs, type PairGroup } from "./pairs.ts";
import { narrowestOf, type RouteNode } from "./route.ts";

/** For each ending, the mean and covariance of the particles that are heading for it, at each node of the route. */
export function meanPaths(leg: Leg, nodes: readonly RouteNode[]): Component[][] {
  return pathsOf(pooledByEnding(leg), nodes);
}

/** For each coupling, the largest number of pairs for which every pair is drawn with its own mean path. */
const FEW_PAIRS = { independent: 9, matched: 32, schrodinger: 32, noised: 32 };
/** The pairs of smallest weight, up to this total weight, are not drawn as lines. */
export const UNDRAWN_WEIGHT = 0.01;

/**
 * The streams (groups of paths, each drawn as one line) that a picture of the route shows. There is one stream per pair
 * if the pairs are few, and otherwise one stream per ending.
 */
export function streamsOf(leg: Leg): readonly PairGroup[] {
  const isFew = (pairs: readonly PairGroup[]): boolean => pairCount(pairs) <= FEW_PAIRS[leg.coupling];
  if (!leg.hasInitialDensity || (leg.coupling === "independent" && !isFew(leg.pairs))) return pooledByEnding(leg);
  const pairs = heaviestPairs(leg.significantPairs, UNDRAWN_WEIGHT);
  return isFew(pairs) ? pairs : pooledByEnding(leg);
}

/** The mean and covariance of a stream at each node. */
export interface StreamPath {
  readonly ending: number;
  readonly path: readonly Component[];
}

export function streamPaths(pairs: readonly PairGroup[], nodes: readonly RouteNode[]): StreamPath[] {
  const endings = endingsOf(marginalOf(nodes[0].conditional, pairs));
  return pathsOf(pairs, nodes).map((path, n) => ({ ending: endings[n], path }));
}

function pathsOf(pairs: readonly PairGroup[], nodes: readonly RouteNode[]): Component[][] {
  const perNode = nodes.map(({ conditional }) => componentsOf(marginalOf(conditional, pairs)));
  return perNode[0].map((_, pair) => perNode.map((components) => components[pair]));
}

const pooled = new WeakMap<Leg, PairGroup[]>();

/**
 * Merges all pairs that lead to the same ending into one pair with the same moments. The result is cached, because it
 * is needed for every frame.
 */
export function pooledByEnding(leg: Leg): PairGroup[] {
  if (leg.coupling === "independent") return independentPairs(asMixture(leg.sourceMoments), leg.target);
  const known = pooled.get(leg) ?? poolPairs(leg);
  pooled.set(leg, known);
  return known;
}

function poolPairs(leg: Leg): PairGroup[] {
  const byEnding = range(leg.targetCount).map((): PairGroup[] => []);
  for (const group of leg.significantPairs) group.endings.forEach((k, n) => byEnding[k].push(somePairs(group, [n])));
  return perComponent(leg.target, ({ covariance, means, weights, members }, column): PairGroup => {
    const k = members[column];
    const total = sum(byEnding[k].map((pair) => pair.weights[0]));
    const pairs = byEnding[k].map((pair) => ({ ...pair, weights: [pair.weights[0] / total] }));
    const start = total > 0 ? momentsOf(lawOfEnd(pairs, "source")) : leg.sourceMoments;
    const end = total > 0 ? momentsOf(lawOfEnd(pairs, "target")) : { mean: means.column(column), covariance };
    return {
      source: asMixture(start)[0],
      target: asMixture(end)[0],
      cross: crossOf(pairs, start.mean, end.mean),
      weights: [weights[column]],
      members: [k],
      endings: [k],
    };
  });
}

/** With at most this many starts, nearby starts are not merged unless the limit on the number of pairs requires it. */
const MOST_UNMERGED_STARTS = 16;
/**
 * The route leaves out the pairs of smallest weight, up to this total weight, because they would not visibly change any
 * pixel.
 */
const UNSEEN_WEIGHT = 1e-4;

/**
 * Returns a function that gives the marginal at a node of the route, reduced to about `most` pairs or fewer. With the
 * independent coupling, starts that the noise has made nearly indistinguishable are merged into one Gaussian, and more
 * starts are merged if the limit requires it. With any other coupling, only the pairs of largest weight are kept.
 */
export function nodeMarginals(leg: Leg, source: Mixture, most: number): (node: RouteNode) => MarginalGroup[] {
  if (leg.coupling !== "independent") {
    const pairs = heaviestPairs(leg.significantPairs, UNSEEN_WEIGHT, most);
    return ({ conditional }) => marginalOf(conditional, pairs);
  }
  const { target } = leg;
  const mostStarts = Math.ceil(most / leg.targetCount);
  return ({ conditional }) => {
    const { U, G, W } = conditional;
    const images = mapMixture(source, U);
    const reach = 1.5 * Math.sqrt(Math.max(smallest(W.plus(G.sandwich(narrowestOf(target))).diagonal()), 0));
    const merged =
      sizeOf(source) <= Math.min(mostStarts, MOST_UNMERGED_STARTS)
        ? images
        : mergeNearby(componentsOf(images), reach, mostStarts);
    return marginalOf({ ...conditional, U: Matrix.identity(U.rows) }, independentPairs(merged, target));
  };
}
