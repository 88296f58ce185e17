import { solveBridge } from "../../math/bridge/bridge.ts";
import { marginalAt } from "../../math/bridge/marginal.ts";
import { componentsOf } from "../../math/bridge/mixture.ts";
import { particleCheckOf, type ParticleCheck } from "../../math/checks/particle-check.ts";
import { integratorNamed } from "../../math/integrators/index.ts";
import type { Losses } from "../../math/learning/loss.ts";
import { largest, linspace, minus, norm, squaredDistance, type Vector } from "../../math/linalg/vector.ts";
import { blockSizes, branchingTimes } from "../../math/metrics/branching.ts";
import { corridorLossOf } from "../../math/metrics/corridor-loss.ts";
import { costsOf } from "../../math/metrics/costs.ts";
import { midlineAt, type Corridor } from "../../math/objective.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import { sampleMixture } from "../../math/sampling/expectation.ts";
import { variancesOf } from "../../math/sampling/sample-statistics.ts";
import { setLearning } from "../../problem/edits/edit.ts";
import { learnerFor } from "../../problem/learning.ts";
import { e1Baseline } from "../../problem/presets/e1.ts";
import { e2Baseline, e2MixtureBaseline } from "../../problem/presets/e2.ts";
import { H1_PROTOCOLS, h1Problem, h1Ramp, type H1 } from "../../problem/presets/h1.ts";
import { DEFAULT_SIMULATION, type Problem } from "../../problem/problem.ts";
import { eulerBiasOf, pathGuideCosts } from "./guide-cost.ts";

export interface CorridorResult {
  /** The baseline problem, then the learned one. The other two-element lists here have the same order. */
  readonly problems: readonly Problem[];
  readonly loss: readonly number[];
  /** The share of the cloud that lies inside the drawn corridor at half the horizon. */
  readonly inside: readonly number[];
  readonly meanError: readonly number[];
  readonly covarianceError: readonly number[];
  readonly history: readonly Losses[];
  readonly bestStep: number;
}

export interface H1Result extends H1 {
  /**
   * The guide cost. As in the paper, distances are measured from the continuous path `h1Ramp`, and not from the guide
   * points.
   */
  readonly guideCost: number;
  /**
   * `eulerBias` is what the paper's Euler steps add to the guide cost on average. `guideCostError` is the standard
   * error of an estimate from the paper's number of particles.
   */
  readonly eulerBias: number;
  readonly guideCostError: number;
  readonly branchingTime: number;
  readonly particleCheck: ParticleCheck;
}

export const CORRIDORS = { e1: e1Baseline, e2: e2Baseline, "e2-mixture": e2MixtureBaseline };
export type CorridorName = keyof typeof CORRIDORS;

const withProtocols = (shape: Omit<H1, "protocol">): H1[] => H1_PROTOCOLS.map((protocol) => ({ ...shape, protocol }));

export const H1_A = [4, 8, 16, 32].flatMap((dimension) => withProtocols({ dimension, branches: 4, locals: 2 }));
export const H1_B = (
  [
    [2, 1],
    [2, 2],
    [4, 2],
    [4, 4],
  ] as const
).flatMap(([branches, locals]) => withProtocols({ dimension: 16, branches, locals }));

export const h1Key = ({ dimension, branches, locals, protocol }: H1): string =>
  `${dimension} ${branches} ${locals} ${protocol}`;

/**
 * The largest distance between a component of the marginal at the horizon and its target, in mean and in covariance.
 */
function terminalErrors(problem: Problem): number[] {
  const bridge = solveBridge(problem);
  const landed = componentsOf(marginalAt(bridge, bridge.horizon));
  return (["mean", "covariance"] as const).map((key) =>
    largest(
      landed.map((part, pair) =>
        norm(minus(part[key].flat(), problem.target.components[pair % problem.target.components.length][key].flat())),
      ),
    ),
  );
}

/**
 * The share of the cloud inside the corridor at half the horizon. It is estimated from seeded samples, with a standard
 * error of at most 0.004.
 */
function shareInside(problem: Problem, corridor: Corridor): number {
  const bridge = solveBridge(problem);
  const midline = linspace(0, corridor.until, 200).map((time) => midlineAt(corridor, time).position);
  const points = sampleMixture(marginalAt(bridge, bridge.horizon / 2), 16_384, 0);
  const isInside = (point: Vector): boolean => midline.some((on) => squaredDistance(point, on) <= corridor.across ** 2);
  return points.filter(isInside).length / points.length;
}

/** Runs a corridor experiment with 300 steps of Adam, as the paper did. */
export function runCorridor(name: CorridorName): CorridorResult {
  const baseline = CORRIDORS[name]();
  const { corridor } = baseline.objective;
  if (!corridor) throw new Error(`The experiment ${name} has no corridor.`);
  const { history, bestProtocol, bestLosses } = learnerFor(setLearning({ optimizer: "adam" })(baseline)).finish();
  const problems = [baseline, { ...baseline, name: `${baseline.name}, learned`, protocol: bestProtocol }];
  const errors = problems.map(terminalErrors);
  return {
    problems,
    history,
    loss: problems.map((problem) => corridorLossOf(solveBridge(problem), corridor)),
    inside: problems.map((problem) => shareInside(problem, corridor)),
    meanError: errors.map(([mean]) => mean),
    covarianceError: errors.map(([, covariance]) => covariance),
    bestStep: history.findIndex(({ total }) => total === bestLosses.total),
  };
}

export function runH1(h1: H1): H1Result {
  const problem = h1Problem(h1);
  const bridge = solveBridge(problem);
  const sizes = blockSizes(problem.blocks);
  const { integrator, steps, particles, seed } = DEFAULT_SIMULATION;
  const table = new StepTable(bridge, integratorNamed(integrator), steps);
  const ramp = (time: number): Vector => h1Ramp(h1.dimension, time);
  const [pathVariance] = variancesOf(Float64Array.from(pathGuideCosts(table, ramp)), 1);
  return {
    ...h1,
    guideCost: costsOf(bridge, ramp).guideCost,
    eulerBias: eulerBiasOf(table, ramp),
    guideCostError: Math.sqrt(pathVariance / particles),
    branchingTime: branchingTimes(bridge, sizes, [1])[0],
    particleCheck: particleCheckOf(table, { seed, count: particles }, sizes),
  };
}
