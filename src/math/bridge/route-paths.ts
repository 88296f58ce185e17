/** What the route is made of at the times that `route.ts` chooses: the paths of the means, and the marginals. */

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

/** Per ending, the mean and covariance at each node of the particles that are bound for it. */
export function meanPaths(leg: Leg, nodes: readonly RouteNode[]): Component[][] {
  return pathsOf(pooledByEnding(leg), nodes);
}

/** With no more pairs than this, each has a mean path of its own. */
const FEW_PAIRS = { independent: 9, matched: 32, schrodinger: 32, noised: 32 };
/** Pairs of this much weight in all have no line drawn. */
export const UNDRAWN_WEIGHT = 0.01;

/** The streams that a drawing of the route shows: the pairs if they are few, and otherwise one per ending. */
export function streamsOf(leg: Leg): readonly PairGroup[] {
  const isFew = (pairs: readonly PairGroup[]): boolean => pairCount(pairs) <= FEW_PAIRS[leg.coupling];
  if (!leg.hasInitialDensity || (leg.coupling === "independent" && !isFew(leg.pairs))) return pooledByEnding(leg);
  const pairs = heaviestPairs(leg.carrying, UNDRAWN_WEIGHT);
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

/** One pair per ending, which has the moments of all the pairs that lead there. Every frame asks, so it is remembered. */
export function pooledByEnding(leg: Leg): PairGroup[] {
  if (leg.coupling === "independent") return independentPairs(asMixture(leg.sourceMoments), leg.target);
  const known = pooled.get(leg) ?? poolPairs(leg);
  pooled.set(leg, known);
  return known;
}

function poolPairs(leg: Leg): PairGroup[] {
  const byEnding = range(leg.targetCount).map((): PairGroup[] => []);
  for (const group of leg.carrying) group.endings.forEach((k, n) => byEnding[k].push(somePairs(group, [n])));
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

/** So few starts are never merged. */
const KEPT_APART = 16;
/** The route leaves out matched pairs of this much weight in all, which would not tint a pixel. */
const UNSEEN_WEIGHT = 1e-4;

/**
 * Gives the marginal at a node, in at most about `most` pairs. On an independent leg, starts that the noise has all but
 * merged are taken as one Gaussian with their moments, and more if need be. Any other leg keeps its heaviest pairs.
 */
export function nodeMarginals(leg: Leg, source: Mixture, most: number): (node: RouteNode) => MarginalGroup[] {
  if (leg.coupling !== "independent") {
    const pairs = heaviestPairs(leg.carrying, UNSEEN_WEIGHT, most);
    return ({ conditional }) => marginalOf(conditional, pairs);
  }
  const { target } = leg;
  const mostStarts = Math.ceil(most / leg.targetCount);
  return ({ conditional }) => {
    const { U, G, W } = conditional;
    const images = mapMixture(source, U);
    const reach = 1.5 * Math.sqrt(Math.max(smallest(W.plus(G.sandwich(narrowestOf(target))).diagonal()), 0));
    const merged =
      sizeOf(source) <= Math.min(mostStarts, KEPT_APART)
        ? images
        : mergeNearby(componentsOf(images), reach, mostStarts);
    return marginalOf({ ...conditional, U: Matrix.identity(U.rows) }, independentPairs(merged, target));
  };
}
