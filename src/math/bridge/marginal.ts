import type { Matrix } from "../linalg/matrix.ts";
import type { Bridge } from "./bridge.ts";
import { cutAt, type Cascade } from "./cascade.ts";
import { pin, type Pinned } from "./conditional.ts";
import { sizeOf, type Family, type Mixture, type Moments } from "./mixture.ts";

export function pinnedAt(cascade: Cascade, time: number): Pinned {
  const { before, after } = cutAt(cascade, time);
  return pin(before, after);
}

/** The paths from one family of the source to one family of the target. */
export interface PairFamily<Target extends Family = Family> extends Family {
  readonly source: Family;
  readonly target: Target;
}

/** The marginal: component i · M + k holds the paths from source atom i to target component k. */
export function marginalOf<Target extends Family>(
  { U, G, a, W }: Pinned,
  sources: Mixture,
  targets: readonly Target[],
): PairFamily<Target>[] {
  const targetCount = sizeOf(targets);
  const ends = targets.map((target) => ({
    target,
    covariance: W.plus(G.sandwich(target.covariance)),
    means: G.times(target.means).plusEach(a),
  }));
  return sources.flatMap((source) => {
    const [covariance, means] = [U.sandwich(source.covariance), U.times(source.means)];
    return ends.map(({ target, ...end }) => ({
      source,
      target,
      covariance: covariance.plus(end.covariance),
      means: means.plusEach(end.means),
      weights: pairs(source.weights, target.weights, (w, pi) => w * pi),
      members: pairs(source.members, target.members, (i, k) => i * targetCount + k),
    }));
  });
}

function pairs(outer: readonly number[], inner: readonly number[], join: (a: number, b: number) => number): number[] {
  const joined: number[] = [];
  for (const a of outer) for (const b of inner) joined.push(join(a, b));
  return joined;
}

export function marginalAt(bridge: Bridge, time: number): Mixture {
  return marginalOf(pinnedAt(bridge.cascade, time), bridge.source, bridge.target);
}

export function marginalMean({ sourceMoments, targetMoments }: Bridge, { U, G, a }: Pinned): Matrix {
  return U.times(sourceMoments.mean).plus(G.times(targetMoments.mean)).plus(a);
}

/** Start and end are independent, so this costs the same for any number of components. */
export function marginalMoments(bridge: Bridge, pinned: Pinned): Moments {
  const { U, G, W } = pinned;
  return {
    mean: marginalMean(bridge, pinned),
    covariance: W.plus(U.sandwich(bridge.sourceMoments.covariance)).plus(G.sandwich(bridge.targetMoments.covariance)),
  };
}
