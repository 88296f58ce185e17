/**
 * Solves a problem: runs the cascade, and prepares all else that does not depend on the time. O((K + M) d³).
 *
 * To land on the target, a path from z must have its end y reweighted by the target's density over the density that the
 * cascade alone gives it. For target component k, that ratio is again Gaussian in form:
 *
 *     N(y; m_k, Σ_k) / N(y; F z + c, R)  ∝  exp(−½ yᵀ D_k y + e_kᵀ y)
 *
 * Paper: the ratio p^tar(y) / G_T⁽⁺⁾(y | x₀) in section 4, "Construction in five steps".
 */

import type { Matrix } from "../linalg/matrix.ts";
import { atomsOf, dimensionOf, horizonOf, type BridgeProblem } from "../model.ts";
import { buildCascade, type Cascade } from "./cascade.ts";
import { mixtureOf, momentsOf, sizeOf, type Mixture, type Moments, type TiedComponents } from "./mixture.ts";
import { coefficientsOf } from "./segment.ts";

/** Target components with one covariance Σ, and the ratio above for each. */
export interface TargetGroup extends TiedComponents {
  /** D = Σ⁻¹ − R⁻¹. It is indefinite if the target is wider than R in some direction. */
  readonly D: Matrix;
  /** e = Σ⁻¹ m − R⁻¹ (F z + c), one column per member, for a start z at the source's mean. */
  readonly e: Matrix;
  /** Each member's mean, less the mean of the whole target. */
  readonly centredMeans: Matrix;
}

/** A solved problem. */
export interface Bridge {
  /** d */
  readonly dimension: number;
  /** T */
  readonly horizon: number;
  readonly cascade: Cascade;
  readonly source: Mixture;
  readonly target: readonly TargetGroup[];
  /** M, the number of target components. */
  readonly targetCount: number;
  readonly sourceMoments: Moments;
  readonly targetMoments: Moments;
  /** ∂e/∂z = −R⁻¹ F, which is the same for every component. */
  readonly ePerStart: Matrix;
  /** Whether particles can start in different places: true unless the source is a point. */
  readonly hasRandomStart: boolean;
  /** Whether the marginal has a density at time 0: true only if the source is a mixture. */
  readonly hasInitialDensity: boolean;
}

export function solveBridge(problem: BridgeProblem): Bridge {
  const { protocol } = problem;
  const cascade = buildCascade(protocol.breaks, protocol.intervals.map(coefficientsOf));
  const source = mixtureOf(atomsOf(problem.source));
  const target = mixtureOf(problem.target.components);
  const [sourceMoments, targetMoments] = [source, target].map(momentsOf);

  const whole = cascade.suffixes[0];
  const wholePrecision = whole.R.inverse().symmetrised();
  // R⁻¹ (F z + c), for z at the source's mean.
  const weightedEnd = wholePrecision.times(whole.F.times(sourceMoments.mean).plus(whole.c));
  const withRatio = (group: TiedComponents): TargetGroup => {
    const precision = group.covariance.inverse().symmetrised();
    return {
      ...group,
      D: precision.minus(wholePrecision),
      e: precision.times(group.means).outerSum(weightedEnd.scale(-1)),
      centredMeans: group.means.outerSum(targetMoments.mean.scale(-1)),
    };
  };

  return {
    dimension: dimensionOf(problem),
    horizon: horizonOf(protocol),
    cascade,
    source,
    target: target.map(withRatio),
    targetCount: sizeOf(target),
    sourceMoments,
    targetMoments,
    ePerStart: wholePrecision.times(whole.F).scale(-1),
    hasRandomStart: problem.source.kind !== "point",
    hasInitialDensity: problem.source.kind === "mixture",
  };
}

export const hasDensityAt = ({ hasInitialDensity }: Bridge, time: number): boolean => time > 0 || hasInitialDensity;
