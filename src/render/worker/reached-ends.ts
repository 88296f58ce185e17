/**
 * The start and end distributions that a Schrödinger bridge actually reaches. Each pair with enough weight gets one
 * ellipse at the start and one at the end.
 */

import type { Bridge } from "../../math/bridge/bridge.ts";
import { componentsOf, mapMixture, weightsOf } from "../../math/bridge/mixture.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { largest, type Rows, type Vector } from "../../math/linalg/vector.ts";
import { isTimePlot } from "../frame.ts";

export interface ReachedEnd {
  readonly mean: Vector;
  readonly covariance: Rows;
  /** The pair's weight, as a fraction of the weight of its source component or its ending. */
  readonly share: number;
  /** The index of the ending. Absent for an ellipse at the start. */
  readonly ending?: number;
}

/**
 * A pair is not drawn if its `share` is less than this fraction of the largest `share`, because it would be too faint
 * to see.
 */
const LEAST_SHARE = 0.02;
/** The most ellipses to draw at the start, and again at the end. */
const MOST_ELLIPSES = 96;

/**
 * Empty for all other couplings than the Schrödinger bridge, because they reach exactly the requested source and
 * target.
 */
export function reachedEndsOf({ legs: [leg] }: Bridge, axes: Rows): ReachedEnd[] {
  if (leg.coupling !== "schrodinger") return [];
  const plane = Matrix.fromRows(axes);
  const endingCount = leg.targetCount;
  const [w, pi] = [leg.source, leg.target].map(weightsOf);
  const sides = [
    { law: leg.departure, time: leg.start, ownerOf: (pair: number) => ({ total: w[Math.floor(pair / endingCount)] }) },
    {
      law: leg.arrival,
      time: leg.end,
      ownerOf: (pair: number) => ({ total: pi[pair % endingCount], ending: pair % endingCount }),
    },
  ];
  return sides.flatMap(({ law, time, ownerOf }) => {
    const all = componentsOf(mapMixture(law, plane)).map(({ weight, mean, covariance }, pair) => {
      const { total, ...owner } = ownerOf(pair);
      return { ...owner, share: weight && weight / total, mean: isTimePlot(axes) ? [time, mean[1]] : mean, covariance };
    });
    // The threshold is relative to the largest share, because all shares are small if a component is spread evenly over
    // very many pairs.
    const least = LEAST_SHARE * largest(all.map(({ share }) => share));
    return all
      .filter(({ share }) => share >= least)
      .sort((a, b) => b.share - a.share)
      .slice(0, MOST_ELLIPSES);
  });
}
