/**
 * The conditional distribution of a path's end given its start, under the leg's coupling. Evaluating it for one start
 * costs O(d²) per group of pairs.
 */

import { Matrix } from "../linalg/matrix.ts";
import type { Vector } from "../linalg/vector.ts";
import { posteriorOf } from "./density.ts";
import type { Leg } from "./leg.ts";
import type { Mixture } from "./mixture.ts";
import { endsOf, lawOfEnd } from "./pairs.ts";

export function endGivenStart(leg: Leg): (start: Vector) => Mixture {
  if (leg.coupling === "independent") return () => leg.arrival;
  const starts = lawOfEnd(leg.significantPairs, "source");
  const posterior = posteriorOf(starts);
  // Within a pair, the end is a linear regression on the start.
  const regressions = leg.significantPairs.map((group, g) => {
    const { source, target, members, cross = source.covariance.scale(0) } = group;
    const gain = source.covariance.solve(cross.T).T;
    const covariance = target.covariance.minus(gain.times(cross.T)).symmetrised();
    return { gain, covariance, members, intercepts: endsOf(group).minus(gain.times(starts[g].means)) };
  });
  return (start) => {
    const { responsibilities } = posterior(start);
    return regressions.map(({ gain, covariance, members, intercepts }) => ({
      covariance,
      means: intercepts.outerSum(Matrix.column(gain.apply(start))),
      weights: members.map((member) => responsibilities[member]),
      members,
    }));
  };
}
