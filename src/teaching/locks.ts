/**
 * Finds the locked parts of a step's problem that a student's attempt has changed. The lab does not offer such edits,
 * but a student could edit the link by hand.
 */

import { metricNamed } from "../math/metrics/index.ts";
import { dimensionOf, horizonOf, stopsOf, type Component } from "../math/model.ts";
import { changeMixture, componentsOn, type Side } from "../problem/edits/components.ts";
import { setHorizon } from "../problem/edits/intervals.ts";
import { PIECE_COUNTS, piecesOf } from "../problem/edits/split.ts";
import { isSame, type Problem } from "../problem/problem.ts";
import { CONTROLS, type Control, type Step } from "./lesson.ts";
import { sliderValue, slideTo } from "./sliders.ts";

/**
 * The tolerance for comparing problems. Reading a file normalises its weights, and a slider may rotate matrices. Both
 * can change the last digits of a number.
 */
export const ROUNDING = 1e-11;

const FIELDS = { guides: "nu", stiffness: "beta", noise: "kappa", drift: "sigma" } as const;

const PARTS: Record<Exclude<Control, keyof typeof FIELDS>, (problem: Problem) => unknown> = {
  timing: ({ protocol }) => protocol.breaks,
  source: ({ source }) => source,
  target: ({ target }) => target,
  corridor: ({ objective }) => objective,
  simulation: ({ simulation }) => ({ ...simulation, stochasticity: undefined }),
  learn: () => null,
  waypoints: ({ waypoints }) => waypoints,
  coupling: ({ coupling }) => coupling,
  stochasticity: ({ simulation }) => simulation.stochasticity,
};

const isIntervalPart = (control: Control): control is keyof typeof FIELDS => control in FIELDS;

function differ(control: Control, problems: readonly Problem[]): boolean {
  const sameCount = new Set(problems.map(({ protocol }) => protocol.intervals.length)).size === 1;
  const [a, b] = problems.map((problem) => {
    if (!isIntervalPart(control)) return PARTS[control](problem);
    const values = problem.protocol.intervals.map((interval) => interval[FIELDS[control]]);
    // Splitting an interval repeats its settings and should count only as a change of timing, so ignore repeats.
    return sameCount ? values : values.filter((value, k) => k === 0 || !isSame(value, values[k - 1], ROUNDING));
  });
  return !isSame(a, b, ROUNDING);
}

/**
 * Whether `pieces` can be made by splitting each component in `wholes` any number of times. The pieces of one component
 * must be consecutive, and their weights must add up to that component's weight.
 */
function areSplitsOf(wholes: readonly Component[], pieces: readonly Component[]): boolean {
  let at = 0;
  const fits = wholes.every((whole) => {
    const from = at;
    let weight = 0;
    do weight += pieces.at(at++)?.weight ?? Infinity;
    while (weight < whole.weight * (1 - ROUNDING));
    if (weight > whole.weight * (1 + ROUNDING)) return false;
    const run = pieces.slice(from, at);
    if (run.length === 1) return isSame(whole, run[0], ROUNDING);
    return PIECE_COUNTS.some((count) => areSplitsOf(piecesOf(whole, count), run));
  });
  return fits && at === pieces.length;
}

/**
 * Returns the step's problem `own`, with each mixture replaced by the attempt's mixture if the Split command alone
 * could have produced that.
 */
function withSplitsOf(attempt: Problem, own: Problem): Problem {
  const sides: Side[] = [...(own.source.kind === "mixture" ? (["source"] as const) : []), "target"];
  if (stopsOf(own).length === stopsOf(attempt).length) sides.push(...own.waypoints.keys());
  return sides.reduce((problem, side) => {
    const pieces = componentsOn(attempt, side);
    const isSplit = areSplitsOf(componentsOn(own, side), pieces);
    return isSplit ? changeMixture(side, () => pieces)(problem) : problem;
  }, own);
}

/**
 * The problem to compare the attempt with. It is the step's problem plus the attempt's permitted edits that also affect
 * locked parts: moving a slider, changing the horizon and splitting a component.
 */
function expectedOf({ setup, controls = [], sliders = [] }: Step, attempt: Problem): Problem {
  let problem = setup.problem;
  if (dimensionOf(attempt) !== dimensionOf(problem)) return problem;
  for (const slider of sliders) {
    const value = sliderValue(slider, attempt);
    const moved = slideTo(slider, value, setup.problem)(problem);
    // A slider at its initial value may be untouched, or may have been moved and put back, which gives all its
    // intervals the same value. Assume whichever is closer to the attempt.
    const isUntouched =
      value === sliderValue(slider, problem) && countChanges(problem, attempt) <= countChanges(moved, attempt);
    if (!isUntouched) problem = moved;
  }
  if (controls.includes("timing")) problem = setHorizon(horizonOf(attempt.protocol))(problem);
  return controls.includes("coupling") ? withSplitsOf(attempt, problem) : problem;
}

const changesBetween = (a: Problem, b: Problem): Control[] => CONTROLS.filter((control) => differ(control, [a, b]));
const countChanges = (a: Problem, b: Problem): number => changesBetween(a, b).length;

/** The parts that a student may edit freely. */
function freeParts({ controls = [], goals = [], sliders = [] }: Step): Control[] {
  const free = [...controls];
  if (controls.includes("learn")) free.push("guides", "stiffness");
  // The stage offers to add steps whenever Euler's method fails, so the simulation settings stay free unless a goal or
  // a slider is about them.
  const isAboutSteps =
    goals.some(({ figure }) => metricNamed(figure).ofSimulation) || sliders.some(({ setting }) => setting === "steps");
  return isAboutSteps ? free : [...free, "simulation"];
}

export function lockedChanges(step: Step, attempt: Problem): Control[] {
  const free = freeParts(step);
  return changesBetween(expectedOf(step, attempt), attempt).filter((control) => !free.includes(control));
}
