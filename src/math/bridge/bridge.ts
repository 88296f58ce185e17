/**
 * Solves a problem. The protocol is cut into legs at the waypoints. For each leg, the solver runs the Riccati cascade
 * and couples the leg's start to its end. The legs can be solved independently, because each leg starts in exactly the
 * mixture in which the previous leg ends.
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
  /** d, the number of coordinates. */
  readonly dimension: number;
  /** T, the final time. */
  readonly horizon: number;
  /** The protocol's own breaks and intervals. Unlike those of the legs, they are not subdivided at the waypoints. */
  readonly breaks: Vector;
  readonly intervals: readonly Coefficients[];
  readonly legs: readonly Leg[];
  /**
   * The bridge's only leg, if the problem is of the paper's kind (no waypoints, independent coupling). Each particle
   * can then follow a control that is conditioned on its own start.
   */
  readonly paperLeg?: Leg;
  /** The class of each of the target's components. */
  readonly classes: readonly (string | undefined)[];
  /**
   * Exactly one of the next two fields is present. For a diffusion model, `levelsAt` gives the signal and noise levels
   * over time. Otherwise `whyNoDiffusionModel` says why the problem is not a diffusion model.
   */
  readonly levelsAt?: LevelsAt;
  readonly whyNoDiffusionModel?: string;
}

export const solveBridge = (problem: BridgeProblem): Bridge =>
  solverFor(problem)(problem.protocol.intervals.map(coefficientsOf));

/**
 * Returns a function that solves the problem with the given coefficients in place of the protocol's own. If those
 * coefficients are recorded on a gradient tape, the resulting bridge can be differentiated with respect to them.
 */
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

/**
 * The protocol's breaks merged with the times of the waypoints. The control and other quantities may have a jump or a
 * kink at any of these times.
 */
export const allBreaksOf = ({ legs }: Bridge): number[] => [
  0,
  ...legs.flatMap(({ cascade }) => cascade.breaks.slice(1)),
];

export const hasDensityAt = ({ legs }: Bridge, time: number): boolean => time > 0 || legs[0].hasInitialDensity;
