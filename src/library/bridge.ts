/** A problem and its solution, in the shapes that the library's users see. */

import { checkProblem } from "../formats/library-arguments.ts";
import type { Bridge as Solved } from "../math/bridge/bridge.ts";
import type { Interval } from "../math/model.ts";
import { encodeProblem } from "../problem/decode.ts";
import { InputError } from "../problem/input-error.ts";
import type { Problem as DecodedProblem, ProblemFile } from "../problem/problem.ts";
import { solveChecked } from "../problem/solve.ts";

/** An interval's `kappa`: a number, a list for a diagonal matrix, or the rows of a matrix. The last two need version 3. */
export type Noise = number | readonly number[] | readonly (readonly number[])[];

/**
 * The contents of a problem file. A program that may meet a noise matrix should treat results as `Problem<Noise>`, because
 * plain `Problem` declares `kappa` as a number.
 */
export interface Problem<Kappa extends Noise = number> extends Omit<ProblemFile, "protocol"> {
  readonly protocol: {
    readonly breaks: readonly number[];
    readonly intervals: readonly (Omit<Interval, "kappa"> & { readonly kappa: Kappa })[];
  };
}

export const published = (problem: DecodedProblem): Problem => encodeProblem(problem) as Problem;

/** A solved problem, to pass to `evaluate` and `simulate`. */
export interface Bridge {
  readonly problem: Problem;
  readonly dimension: number;
  /** The time T at which the cloud lands. */
  readonly horizon: number;
}

export interface Solution {
  readonly solved: Solved;
  readonly problem: DecodedProblem;
}

const solutions = new WeakMap<Bridge, Solution>();

export function solutionOf(bridge: Bridge, argument = "The first argument"): Solution {
  if (!bridge?.problem) throw new InputError([argument], "is not a solved bridge", "Pass the result of solve(problem)");
  // A bridge that was copied, to a worker for instance, is solved again.
  return solutions.get(bridge) ?? solutionOf(solve(bridge.problem));
}

/** Validates a problem and runs its Riccati cascade. Throws an `InputError` that names any field at fault. */
export function solve(problem: Problem<Noise>): Bridge {
  const valid = checkProblem(problem);
  const solved = solveChecked(valid);
  const bridge = { problem: published(valid), dimension: solved.dimension, horizon: solved.horizon };
  solutions.set(bridge, { solved, problem: valid });
  return bridge;
}
