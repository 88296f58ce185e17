/** The library. Every name exported here is a promise to users, so there are few. It needs no DOM and no Node. */

import { solveBridge, type Bridge as Solved } from "./math/bridge/bridge.ts";
import { evaluate as evaluateSolved, type Evaluation } from "./math/bridge/evaluate.ts";
import type { Losses } from "./math/learning/loss.ts";
import type { LearningSettings } from "./math/learning/settings.ts";
import { setLearning } from "./problem/edits/edit.ts";
import { checkProbe } from "./problem/file/probes.ts";
import { restoreProblem } from "./problem/file/restore.ts";
import { InputError } from "./problem/input-error.ts";
import { learnerFor } from "./problem/learning.ts";
import { Notes } from "./problem/notes.ts";
import { DEFAULT_SIMULATION, type Problem, type Simulation } from "./problem/problem.ts";
import { checkSimulation, simulationEvents } from "./problem/simulate.ts";
import { solveChecked } from "./problem/solve.ts";

export { readProblem, writeProblem } from "./problem/file/problem-file.ts";
export { InputError, type Evaluation, type LearningSettings, type Problem };

/** A solved problem, to pass to `evaluate` and `simulate`. */
export interface Bridge {
  readonly problem: Problem;
  readonly dimension: number;
  /** The time T at which the cloud lands. */
  readonly horizon: number;
}

export interface SimulateOptions extends Partial<Simulation> {
  /** By default the horizon alone. The other defaults are "euler", 600 steps, 1,024 particles and seed 0. */
  readonly times?: readonly number[];
}

export interface Paths {
  readonly t: number[];
  /** Per time, a flat list with one row of coordinates per particle. */
  readonly x: Float64Array[];
  /** Says so if Euler's steps are too coarse for this problem. */
  readonly warnings: string[];
}

export interface Learned {
  /** The problem that was given, with the best protocol that was found. */
  readonly problem: Problem;
  /** The losses at the start and after each step. */
  readonly history: Losses[];
}

const solutions = new WeakMap<Bridge, Solved>();

const validated = (problem: Problem): Problem => restoreProblem(problem, new Notes());
const withoutUndefined = <Options extends object>(options: Options): Options =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;

function solutionOf(bridge: Bridge): Solved {
  if (!bridge?.problem)
    throw new InputError(["The first argument"], "is not a solved bridge", "Pass the result of solve(problem)");
  // A bridge that was copied, to a worker for instance, is solved again.
  return solutions.get(bridge) ?? solveBridge(validated(bridge.problem));
}

/** Validates a problem and runs its Riccati cascade. Throws an `InputError` that names any field at fault. */
export function solve(problem: Problem): Bridge {
  const valid = validated(problem);
  const solved = solveChecked(valid);
  const bridge = { problem: valid, dimension: solved.dimension, horizon: solved.horizon };
  solutions.set(bridge, solved);
  return bridge;
}

/** The exact marginal at time `t`, and every field at each of the points. */
export function evaluate(bridge: Bridge, t: number, points: readonly (readonly number[])[] = []): Evaluation {
  const solved = solutionOf(bridge);
  const probe = checkProbe({ t, points }, solved, []);
  return evaluateSolved(solved, probe.t, probe.points);
}

/** Particles at the given times, in float64. A seed gives the same paths as in the lab and on the command line. */
export function simulate(bridge: Bridge, options: SimulateOptions = {}): Paths {
  const solved = solutionOf(bridge);
  const { times = [solved.horizon], ...settings } = { ...DEFAULT_SIMULATION, ...withoutUndefined(options) };
  const warnings = checkSimulation(solved, settings, times);
  const x = [...simulationEvents(solved, settings, times)].flatMap((event) =>
    "positions" in event ? [event.positions] : [],
  );
  return { t: [...times], x, warnings };
}

/** Learns a protocol for a 2-D problem's corridor and obstacles. `settings` override the problem's `learning` field. */
export function learn(problem: Problem, settings: Partial<LearningSettings> = {}): Learned {
  const { bestProtocol, history } = learnerFor(validated(setLearning(withoutUndefined(settings))(problem))).finish();
  return { problem: { ...validated(problem), protocol: bestProtocol }, history };
}
