/**
 * Finds the bounds on the parameters that keep learning from meeting an aim. A bound does so if some coefficients have
 * reached it, and the aim's loss falls when only those coefficients are moved a little beyond it. The test solves one
 * bridge per bound. It is not in the paper.
 */

import { solveBridge, type Bridge } from "../bridge/bridge.ts";
import { mapEigenvalues } from "../linalg/eigen.ts";
import { sum, type Rows } from "../linalg/vector.ts";
import { noiseSizeOf, withNoiseSize, type Interval, type Protocol } from "../model.ts";
import type { AimedProblem } from "../objective.ts";
import { PathLoss } from "./path-loss.ts";
import type { LearningSettings } from "./settings.ts";

/** `zero` is the fixed bound that a stiffness cannot be negative. The other names are learning settings. */
export type BoundName = "guideReach" | "maxStiffness" | "minStiffness" | "maxDrift" | "minNoise" | "maxNoise" | "zero";

type Change = (interval: Interval, k: number) => Partial<Interval>;

interface Bound {
  readonly name: BoundName;
  applies(settings: LearningSettings): boolean;
  /**
   * Moves the coefficients of `learned` that have reached this bound a little past it. `given` is the same interval
   * before learning.
   */
  loosened(learned: Interval, settings: LearningSettings, given: Interval): Partial<Interval>;
}

/**
 * A value within this fraction of a bound counts as having reached it, because most parameterisations approach their
 * bounds only asymptotically.
 */
const NEAR = 0.1;
/** How far a coefficient is moved to test a bound, as a fraction of that bound. */
const STEP = 1e-3;
/**
 * Thresholds on a bound's effect. The effect is the fraction of the aim's loss that would be removed by relaxing the
 * bound by its own size, extrapolated linearly.
 */
const EFFECT = { strong: 0.02, least: 1e-5 };

const outward = (value: number, bound: number): number =>
  Math.abs(value) > (1 - NEAR) * bound ? value + Math.sign(value) * STEP * bound : value;
const inward = (value: number, bound: number): number =>
  Math.abs(value - bound) < NEAR * bound ? value - STEP * bound : value;
const stiffness = (beta: Rows, change: (value: number) => number): Partial<Interval> => ({
  beta: mapEigenvalues(beta, change).toRows(),
});

const BOUNDS: readonly Bound[] = [
  {
    name: "guideReach",
    applies: ({ parameters }) => parameters !== "paper",
    loosened: ({ nu }, { guideReach }, given) => ({
      nu: given.nu.map((from, i) => from + outward(nu[i] - from, guideReach)),
    }),
  },
  {
    name: "maxStiffness",
    applies: ({ parameters }) => parameters !== "guides",
    loosened: ({ beta }, { maxStiffness }) => stiffness(beta, (value) => outward(value, maxStiffness)),
  },
  {
    name: "minStiffness",
    applies: ({ parameters }) => parameters === "paper",
    loosened: ({ beta }, { minStiffness }) => stiffness(beta, (value) => inward(value, minStiffness)),
  },
  {
    name: "maxDrift",
    applies: ({ learnSigma }) => learnSigma,
    loosened: ({ sigma }, { maxDrift }) => ({
      sigma: sigma.map((row) => row.map((entry) => outward(entry, maxDrift))),
    }),
  },
  {
    name: "minNoise",
    applies: ({ learnKappa }) => learnKappa,
    loosened: ({ kappa }, { minNoise }) => ({ kappa: withNoiseSize(kappa, inward(noiseSizeOf(kappa), minNoise)) }),
  },
  {
    name: "maxNoise",
    applies: ({ learnKappa }) => learnKappa,
    loosened: ({ kappa }, { maxNoise }) => ({ kappa: withNoiseSize(kappa, outward(noiseSizeOf(kappa), maxNoise)) }),
  },
];

/**
 * The bounds that keep the problem's loss terms from falling further under the `learned` protocol, strongest effect
 * first.
 */
export function boundsAgainst(problem: AimedProblem, settings: LearningSettings, learned: Protocol): BoundName[] {
  const loss = new PathLoss(problem, settings);
  const bridgeWith = (change: Change): Bridge => {
    const intervals = learned.intervals.map((interval, k) => ({ ...interval, ...change(interval, k) }));
    return solveBridge({ ...problem, protocol: { ...learned, intervals } });
  };
  const bridge = bridgeWith(() => ({}));
  loss.refineFor(bridge);
  const term = sum(loss.amountsOn(bridge));
  const effectOf = (change: Change): number => (term - sum(loss.amountsOn(bridgeWith(change)))) / STEP / term;

  const effects = BOUNDS.filter((bound) => bound.applies(settings))
    .map(({ name, loosened }) => ({
      name,
      effect: effectOf((interval, k) => loosened(interval, settings, problem.protocol.intervals[k])),
    }))
    .sort((a, b) => b.effect - a.effect);
  const above = (least: number): BoundName[] => effects.flatMap(({ name, effect }) => (effect > least ? name : []));
  const strong = above(EFFECT.strong);
  if (strong.length > 0) return strong;
  // Nearly any aim would gain from a negative β somewhere, so the bound at zero is reported only if no setting has a
  // strong effect.
  const { maxStiffness, parameters } = settings;
  const belowZero = (value: number): number => (value < NEAR ** 2 * maxStiffness ? value - STEP * maxStiffness : value);
  const canBeZero = parameters === "free" || parameters === "blocks";
  if (canBeZero && effectOf(({ beta }) => stiffness(beta, belowZero)) > EFFECT.strong) return ["zero"];
  return above(EFFECT.least).slice(0, 1);
}
