/**
 * Selects the few pairs of a leg for which the step error is likely to be largest. `summed-check.ts` takes trial steps
 * on these pairs.
 */

import { planOf, solveLeg, type Leg, type Pairs } from "../bridge/leg.ts";
import { asMixture, momentsOf, perComponent } from "../bridge/mixture.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { largest, sum } from "../linalg/vector.ts";

/** How many groups of pairs are selected by each criterion, such as the largest weight or the narrowest start. */
const TRIED = 2;
/**
 * A start that sends at least this fraction of its particles to one ending is treated as not splitting between endings.
 */
const ONE_WAY = 0.99;

export interface Probe {
  readonly leg: Leg;
  readonly pairs: Pairs;
}

/**
 * Selects the pairs on which to take trial steps: those with the largest weight, the narrowest start and the narrowest
 * end.
 *
 * It also adds a trial for each of the narrowest starts that split between several endings. That trial treats the
 * start's endings as one wide Gaussian, because the cloud must also stretch across the gaps between endings. It assumes
 * that a particle's position within its start says nothing about its ending. Under the Schrödinger coupling this is
 * true of narrow starts, which are the ones at risk.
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
  const possible = leg.significantPairs.filter(({ weights }) => sum(weights) > 0);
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
