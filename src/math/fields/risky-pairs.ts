/** The few pairs of a leg that steps are most likely to get wrong. `summed-check.ts` tries its steps on these. */

import { planOf, solveLeg, type Leg, type Pairs } from "../bridge/leg.ts";
import { asMixture, momentsOf, perComponent } from "../bridge/mixture.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { largest, sum } from "../linalg/vector.ts";

/** Of each kind of risk, this many groups of pairs are tried. */
const TRIED = 2;
/** A start that sends this share of its particles to one ending does not part. */
const ONE_WAY = 0.99;

export interface Probe {
  readonly leg: Leg;
  readonly pairs: Pairs;
}

/**
 * The heaviest pairs, and those with the narrowest start or end. Besides, the narrowest starts with all their endings as
 * one Gaussian, because the gaps between endings pull a cloud apart too. That trial assumes that a particle's place
 * within its start says nothing about its ending. Under the Schrödinger coupling that holds for a narrow start, which is the risky one.
 */
export function probesOf(leg: Leg): Probe[] {
  const least = <Item>(items: readonly Item[], sizeOf: (item: Item) => number): Item[] =>
    items
      .map((item) => ({ item, size: sizeOf(item) }))
      .sort((a, b) => a.size - b.size)
      .slice(0, TRIED)
      .map(({ item }) => item);
  const widthOf = ({ covariance }: { covariance: Matrix }): number =>
    covariance.trace() > 0 ? 1 / covariance.inverse().trace() : 0;
  const possible = leg.carrying.filter(({ weights }) => sum(weights) > 0);
  const pairs = [
    ...least(possible, ({ weights }) => -largest(weights)),
    ...least(possible, ({ source }) => widthOf(source)),
    ...least(possible, ({ target }) => widthOf(target)),
  ];
  const plan = planOf(leg);
  const starts = perComponent(
    leg.coupling === "noised" ? asMixture(leg.sourceMoments) : leg.source,
    ({ covariance, means, members }, n) => ({
      covariance,
      means,
      n,
      row: plan[members[n]],
    }),
  );
  const parting = starts.filter(({ row }) => largest(row) < ONE_WAY * sum(row));
  const pooled = least(parting, widthOf).map(({ covariance, means, n, row }) => {
    const ends = leg.target.map((group) => ({ ...group, weights: group.members.map((k) => row[k] / sum(row)) }));
    const source = asMixture({ covariance, mean: means.column(n) });
    return solveLeg({ ...leg, source, coupling: "independent" }, asMixture(momentsOf(ends)));
  });
  return [{ leg, pairs: [...new Set(pairs)] }, ...pooled.map((own) => ({ leg: own, pairs: own.pairs }))];
}
