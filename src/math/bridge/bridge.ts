import type { Matrix } from "../linalg/matrix.ts";
import { atomsOf, dimensionOf, horizonOf, type BridgeProblem } from "../model.ts";
import { buildCascade, type Cascade } from "./cascade.ts";
import { mixtureOf, momentsOf, sizeOf, type Family, type Mixture, type Moments } from "./mixture.ts";
import { coefficientsOf } from "./segment.ts";

/** Target components with one covariance Σ, and the terminal condition that they put on the control. */
export interface TargetFamily extends Family {
  /** Σ⁻¹ − R⁻¹, which may be indefinite. */
  readonly D: Matrix;
  /** Σ⁻¹ m − R⁻¹ (F z + c), one column per member, for a start z at the source's mean. */
  readonly e: Matrix;
}

/** A solved problem: all that does not depend on the time. */
export interface Bridge {
  readonly dimension: number;
  readonly horizon: number;
  readonly cascade: Cascade;
  readonly source: Mixture;
  readonly target: readonly TargetFamily[];
  readonly targetCount: number;
  readonly sourceMoments: Moments;
  readonly targetMoments: Moments;
  /** How e changes with the start: −R⁻¹ F. */
  readonly ePerStart: Matrix;
  /** Whether particles can start in different places. */
  readonly spread: boolean;
  /** Whether the marginal has a density at time 0. */
  readonly smoothStart: boolean;
}

export function solveBridge(problem: BridgeProblem): Bridge {
  const { protocol } = problem;
  const cascade = buildCascade(protocol.breaks, protocol.intervals.map(coefficientsOf));
  const source = mixtureOf(atomsOf(problem.source));
  const target = mixtureOf(problem.target.components);
  const sourceMoments = momentsOf(source);

  const whole = cascade.suffixes[0];
  const wholePrecision = whole.R.inverse().symmetrised();
  const freePull = wholePrecision.times(whole.F.times(sourceMoments.mean).plus(whole.c));
  const withTerminalCondition = (family: Family): TargetFamily => {
    const precision = family.covariance.inverse().symmetrised();
    return {
      ...family,
      D: precision.minus(wholePrecision),
      e: precision.times(family.means).plusEach(freePull.scale(-1)),
    };
  };

  return {
    dimension: dimensionOf(problem),
    horizon: horizonOf(protocol),
    cascade,
    source,
    target: target.map(withTerminalCondition),
    targetCount: sizeOf(target),
    sourceMoments,
    targetMoments: momentsOf(target),
    ePerStart: wholePrecision.times(whole.F).scale(-1),
    spread: problem.source.kind !== "point",
    smoothStart: problem.source.kind === "mixture",
  };
}

export const hasDensityAt = ({ smoothStart }: Bridge, time: number): boolean => time > 0 || smoothStart;
