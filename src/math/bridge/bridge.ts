/**
 * Solves a problem: cuts the protocol at the waypoints, and runs the cascade and couples the ends of each leg. The legs
 * do not depend on one another, because each starts in the very mixture in which the one before it ends.
 */

import type { Vector } from "../linalg/vector.ts";
import { dimensionOf, horizonOf, isOneIndependentLeg, stopsOf, type BridgeProblem } from "../model.ts";
import { cascadesBetween } from "./cascade.ts";
import { whyNoDiffusionModel } from "./diffusion-model.ts";
import { levelsOf, type LevelsAt } from "./levels.ts";
import { solveLeg, type Leg } from "./leg.ts";
import { mixtureOf } from "./mixture.ts";
import { coefficientsOf, type Coefficients } from "./segment.ts";

/** A solved problem. */
export interface Bridge {
  /** d */
  readonly dimension: number;
  /** T */
  readonly horizon: number;
  /** The protocol's breaks and intervals, which the waypoints do not cut. */
  readonly breaks: Vector;
  readonly intervals: readonly Coefficients[];
  readonly legs: readonly Leg[];
  /** The one leg, if this is the paper's model. Each start can then follow a control of its own. */
  readonly paperLeg?: Leg;
  /** The class of each of the target's components. */
  readonly classes: readonly (string | undefined)[];
  /** One of these two is present: the signal and the noise level of a diffusion model, or why the problem is none. */
  readonly levelsAt?: LevelsAt;
  readonly whyNoDiffusionModel?: string;
}

export const solveBridge = (problem: BridgeProblem): Bridge =>
  solverFor(problem)(problem.protocol.intervals.map(coefficientsOf));

/** Solves the problem under any coefficients, in place of its own. If they are on a tape, so is the whole bridge. */
export function solverFor(problem: BridgeProblem): (intervals: readonly Coefficients[]) => Bridge {
  const { protocol, source } = problem;
  const { breaks } = protocol;
  const stops = stopsOf(problem);
  const times = stops.map(({ time }) => time);
  const mixtures = stops.map(({ components }) => mixtureOf(components));
  const classes = problem.target.components.map((component) => component.class);
  const whyNot = whyNoDiffusionModel(problem);
  return (intervals) => {
    const legs = cascadesBetween(times, breaks, intervals).map((cascade, n) => {
      const kind = n === 0 ? source.kind : "mixture";
      const start = {
        source: mixtures[n],
        hasRandomStart: kind !== "point",
        hasInitialDensity: kind === "mixture" || kind === "noised",
      };
      return solveLeg({ ...start, cascade, coupling: kind === "noised" ? kind : problem.coupling }, mixtures[n + 1]);
    });
    const paperLeg = isOneIndependentLeg(problem) ? legs[0] : undefined;
    const model = whyNot ? { whyNoDiffusionModel: whyNot } : { levelsAt: levelsOf(problem, legs[0].cascade) };
    return {
      dimension: dimensionOf(problem),
      horizon: horizonOf(protocol),
      breaks,
      intervals,
      legs,
      paperLeg,
      classes,
      ...model,
    };
  };
}

export const lastLeg = ({ legs }: Bridge): Leg => legs[legs.length - 1];

/** The protocol's breaks and the waypoints' times, together. Nothing is smooth across them. */
export const allBreaksOf = ({ legs }: Bridge): number[] => [
  0,
  ...legs.flatMap(({ cascade }) => cascade.breaks.slice(1)),
];

export const hasDensityAt = ({ legs }: Bridge, time: number): boolean => time > 0 || legs[0].hasInitialDensity;
