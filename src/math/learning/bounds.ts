/**
 * Which bounds keep learning from meeting an aim. A bound does so if some coefficients have reached it, and the aim's
 * term falls when just those are moved a little beyond it. That costs one bridge per bound. It is not in the paper.
 */

import { solveBridge, type Bridge } from "../bridge/bridge.ts";
import { mapEigenvalues } from "../linalg/eigen.ts";
import { sum, type Rows } from "../linalg/vector.ts";
import { noiseSizeOf, withNoiseSize, type Interval, type Protocol } from "../model.ts";
import type { AimedProblem } from "../objective.ts";
import { PathLoss } from "./path-loss.ts";
import type { LearningSettings } from "./settings.ts";

/** `zero` is the least stiffness that there is. The others are settings. */
export type BoundName = "guideReach" | "maxStiffness" | "minStiffness" | "maxDrift" | "minNoise" | "maxNoise" | "zero";

type Change = (interval: Interval, k: number) => Partial<Interval>;

interface Bound {
  readonly name: BoundName;
  applies(settings: LearningSettings): boolean;
  /** The learned interval with what has reached the bound moved past it. `given` is the one that learning began from. */
  loosened(learned: Interval, settings: LearningSettings, given: Interval): Partial<Interval>;
}

/** Within this share of a bound counts as having reached it, since most maps of parameters only ever approach theirs. */
const NEAR = 0.1;
/** As a share of the bound. */
const STEP = 1e-3;
/** A bound's effect is the share of the aim's term that doubling it would take off, at the present rate. */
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

/** The bounds that hold back the problem's terms under the `learned` protocol, the strongest first. */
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
  // Nearly any aim gains from a negative β somewhere, so zero is named only if no setting has a strong effect.
  const { maxStiffness, parameters } = settings;
  const belowZero = (value: number): number => (value < NEAR ** 2 * maxStiffness ? value - STEP * maxStiffness : value);
  const canBeZero = parameters === "free" || parameters === "blocks";
  if (canBeZero && effectOf(({ beta }) => stiffness(beta, belowZero)) > EFFECT.strong) return ["zero"];
  return above(EFFECT.least).slice(0, 1);
}
