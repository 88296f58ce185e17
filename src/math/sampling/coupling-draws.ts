/** Draws seeded samples of a path's start and end directly from a leg's coupling, without simulating the path. */

import { endGivenStart } from "../bridge/end-given-start.ts";
import type { Leg } from "../bridge/leg.ts";
import { jointLawOf } from "../bridge/pairs.ts";
import type { Rows } from "../linalg/vector.ts";
import { sampleMixture } from "./expectation.ts";

/** Row n of `starts` and row n of `ends` belong to one path. */
export interface Ends {
  readonly starts: Rows;
  readonly ends: Rows;
}

/**
 * Returns a function that draws `count` starts with their ends. Each start is repeated in `repeats` consecutive rows,
 * with an independently drawn end in each row. The rows use the seed's random draws from number `first` on, one draw
 * per row.
 */
export function couplingSampler(leg: Leg, seed: number, repeats = 1): (count: number, first?: number) => Ends {
  const joint = jointLawOf(leg.significantPairs);
  const lawAt = endGivenStart(leg);
  const d = leg.sourceMoments.mean.rows;
  return (count, first = 0) => {
    const pairs = sampleMixture(joint, count, seed, first);
    const furtherEnds = (start: number[], n: number): Rows =>
      repeats > 1 ? sampleMixture(lawAt(start), repeats - 1, seed, first + count + n * (repeats - 1)) : [];
    return {
      starts: pairs.flatMap((pair) => new Array<number[]>(repeats).fill(pair.slice(0, d))),
      ends: pairs.flatMap((pair, n) => [pair.slice(d), ...furtherEnds(pair.slice(0, d), n)]),
    };
  };
}
