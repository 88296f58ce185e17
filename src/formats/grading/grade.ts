/** Grades a submission at each of its times. If every row has a different time, the rows are grouped into time bins. */

import { hasDensityAt, type Bridge } from "../../math/bridge/bridge.ts";
import { legAt } from "../../math/bridge/cascade.ts";
import { couplingErrors, independentDraws, type CouplingErrors } from "../../math/checks/coupling-errors.ts";
import {
  fieldErrors,
  FIELDS,
  PREDICTIONS,
  reversedInTime,
  type FieldName,
  type FieldValues,
} from "../../math/checks/field-errors.ts";
import { allWithinNoise } from "../../math/checks/graded.ts";
import { sampleErrors, type SampleErrors } from "../../math/checks/sample-errors.ts";
import { guidedClassOf, hasExactMarginal, weightOf, type Guidance } from "../../math/fields/guidance.ts";
import { clamp, largest, rowsOf, sum, type Rows } from "../../math/linalg/vector.ts";
import { horizonOf, midpointsOf, type BridgeProblem } from "../../math/model.ts";
import type { Ends } from "../../math/sampling/coupling-draws.ts";
import { dataTimeText, timeTextOf, withDataTime } from "../../problem/data-clock.ts";
import { brief, counted, InputError } from "../../problem/input-error.ts";
import type { DataUnits, Problem } from "../../problem/problem.ts";
import { restrictedTo } from "../../problem/step-table.ts";
import { adviceOn } from "../import/choices.ts";
import { clockOf, inUnitsOf } from "../import/in-units.ts";
import { byTime, countOf, hasVectorField, type PointSets, type Slice } from "../import/point-sets.ts";
import { coverageOf, type Coverage } from "./coverage.ts";
import { BACKWARDS, hintOf } from "./hints.ts";
import { pairingOf, rowsOfEnds, TIME_SLACK } from "./pairing.ts";
import { fromTimesteps, hasTimesteps, timestepAt } from "./timesteps.ts";

export interface FieldError {
  /** √(Σ‖given − exact‖² / Σ‖exact‖²), or null if the exact field is zero at every point. */
  readonly relativeL2: number | null;
  /** The root mean square of ‖given − exact‖. It is present only for a diffusion model. */
  readonly absoluteL2?: number;
  /** A sentence that names a likely mistake: the field is negated, is scaled, or matches a different exact field. */
  readonly hint?: string;
}

/**
 * The result at one time, or in one time bin. It has an error for each field that was submitted. The points are also
 * graded as `samples`, unless a vector field was submitted with them.
 */
export interface Grade extends Partial<Record<FieldName, FieldError>>, Coverage {
  /** The time. For a time bin, it is the mean of the times of the bin's rows. */
  readonly t: number;
  /** `t` in the time units of the data that the problem was fitted to, if the problem records those. */
  readonly dataTime?: number | string;
  /** `t` as a diffusion timestep, if the submission gave its times as timesteps. */
  readonly timestep?: number;
  /** The least and the greatest time in a bin. */
  readonly bin?: readonly [number, number];
  readonly count: number;
  readonly samples?: SampleErrors & { readonly withinNoise: boolean; readonly hint?: string };
  /**
   * The number of points at which fields were submitted. It is set only if `samples` and `count` describe different
   * points, namely the starts or ends of the paths.
   */
  readonly fieldCount?: number;
  /** The grade for how the starts are paired with the ends. Only the result at the final time has it. */
  readonly coupling?: CouplingErrors & { readonly withinNoise: boolean };
  /** If a control was given: the mean of ‖given − exact‖² / (2κ). */
  readonly driftKl?: number;
  /**
   * If the noise matrix is singular, the root mean square of the submitted control in the directions that have no
   * noise. No control can act in those directions, and `driftKl` leaves them out.
   */
  readonly outsideNoise?: number;
  /**
   * The integral of `driftKl` from 0 to the horizon. It is set on the last result that has a `driftKl`, if at least two
   * results have one.
   */
  readonly driftKlIntegral?: number;
}

type Errors = Omit<Grade, keyof Coverage>;

/** If `guidance` selects a class, the submission is compared with the bridge to that class alone. */
export type GradedProblem = BridgeProblem & { readonly dataUnits?: DataUnits; readonly guidance?: Guidance };

const MOST_BINS = 10;
/**
 * The number of time bins is chosen so that each bin has at least about this many rows. Testing samples needs more rows
 * than measuring a field's error does.
 */
const ROWS_PER_BIN = { fields: 10, samples: 100 };

/** `whole` is the solved bridge of `problem`, before it is restricted to any guided class. */
export function gradeSubmission(problem: GradedProblem, whole: Bridge, submission: PointSets): Grade[] {
  const { dimension, ends } = submission;
  const { guidance } = problem;
  if (!hasExactMarginal(guidance)) {
    throw new InputError(
      ["The guidance weight"],
      `is ${weightOf(guidance)}, at which no exact marginal exists to grade against`,
      "Set it to 1 to compare with the class itself, or to 0 to compare with the whole target",
    );
  }
  const className = guidedClassOf(guidance);
  const bridge = restrictedTo(whole, className);
  const prediction = PREDICTIONS.find((name) => submission.slices[0][name]);
  if (prediction && !bridge.levelsAt)
    throw new InputError(
      [prediction],
      `is what a diffusion model predicts, but this problem is not a diffusion model, because ${bridge.whyNoDiffusionModel}`,
      "Give the score, the control or the lookUp",
    );
  if (dimension !== bridge.dimension) {
    const cause = `has ${counted(dimension, "coordinate")}, but the problem has ${bridge.dimension}`;
    throw new InputError(["The submission"], cause, "Grade it against the problem that it was made for");
  }
  const atTimes = withDriftKlIntegral(ends?.areAlone ? [] : gradeTimes(bridge, submission), bridge.horizon);
  const all = ends ? withEnds(atTimes, bridge, rowsOfEnds(ends.start, ends.end, dimension)) : atTimes;
  const { pairs } = pairingOf(problem, submission);
  const fields = FIELDS.filter((name) => submission.slices[0][name]);
  const last = all.find(({ t }) => t >= bridge.horizon * (1 - TIME_SLACK) && (!ends || t === bridge.horizon));
  return all.map((grade) => ({
    ...grade,
    ...(pairs && grade === last && { coupling: gradeCoupling(bridge, pairs) }),
    ...withDataTime(problem.dataUnits?.time, grade.t),
    ...(hasTimesteps(problem, submission) && { timestep: timestepAt(problem, grade.t) }),
    ...coverageOf(problem, grade.t, hasFields(grade) ? fields : [], pairs !== undefined, className),
  }));
}

const hasFields = (grade: Errors): boolean => FIELDS.some((name) => grade[name]);

function gradeTimes(bridge: Bridge, { slices, isBatch }: PointSets): Errors[] {
  const hasSamples = !hasVectorField(slices[0]);
  const parts = (isBatch ? byTime(slices) : slices).map((slice) => partOf(bridge, slice));
  const binCount = clamp(Math.floor(countOf(slices) / ROWS_PER_BIN[hasSamples ? "samples" : "fields"]), 1, MOST_BINS);
  const bins = isBatch ? binsOf(bridge, parts, binCount) : parts.map((part) => [part]);
  return bins.map((bin) => gradeBin(bridge, bin, hasSamples));
}

/** Integrates `driftKl` over time. Each graded time is weighted by the length of the interval that is nearest to it. */
function withDriftKlIntegral(grades: readonly Errors[], horizon: number): readonly Errors[] {
  const rising = byTime(grades.filter(({ driftKl }) => driftKl !== undefined));
  if (rising.length < 2) return grades;
  const edges = [0, ...midpointsOf(rising.map(({ t }) => t)), horizon];
  const driftKlIntegral = sum(rising.map(({ driftKl = 0 }, n) => driftKl * (edges[n + 1] - edges[n])));
  return grades.map((grade) => (grade === rising.at(-1) ? { ...grade, driftKlIntegral } : grade));
}

/**
 * Grades the paths' starts as samples at time 0, and their ends as samples at the horizon. Any field errors at those
 * two times are merged into the same results.
 */
function withEnds(grades: readonly Errors[], bridge: Bridge, given: Ends): Errors[] {
  const { starts, ends } = independentDraws(bridge.legs[0], given);
  const fieldsAt = (time: number): Errors | undefined => grades.find(({ t, samples }) => t === time && !samples);
  const gradeEnd = (t: number, points: Rows): Errors => {
    const fields = fieldsAt(t);
    const count = points.length;
    const samples = count > 1 ? gradeSamples(bridge, [{ time: t, points, fields: {} }], count) : undefined;
    return { ...fields, t, count, samples, ...(fields && { fieldCount: fields.count }) };
  };
  const others = grades.filter((grade) => grade !== fieldsAt(0) && grade !== fieldsAt(bridge.horizon));
  return byTime([gradeEnd(0, starts), gradeEnd(bridge.horizon, ends), ...others]);
}

function gradeCoupling({ legs: [leg] }: Bridge, pairs: Ends): Grade["coupling"] {
  const errors = couplingErrors(leg, pairs);
  const tests = [...Object.values(errors.joint ?? {}), errors.crossCovariance, errors.conditionalUvp];
  return { withinNoise: allWithinNoise(tests), ...errors };
}

/** Converts submitted points to the problem's units and times, and returns notes on what grading assumes about them. */
export function prepareSubmission(problem: Problem, given: PointSets): { points: PointSets; notes: string[] } {
  const { points, notes } = inUnitsOf(problem, hasTimesteps(problem, given) ? fromTimesteps(problem, given) : given);
  const { slices, isBatch } = points;
  const horizon = horizonOf(problem.protocol);
  const clock = problem.dataUnits?.time;
  const outside = slices.find(({ t = 0 }) => t < 0 || t > horizon * (1 + TIME_SLACK));
  if (clock && outside && clockOf(problem, given) === "data") {
    const [time, from, to] = [outside.t ?? 0, 0, horizon].map((t) => dataTimeText(clock, t));
    throw new InputError(
      ["The submission"],
      `has points at ${time}, and the problem runs from ${from} to ${to}`,
      adviceOn("where", {}),
    );
  }
  const last = largest(slices.map(({ t = horizon }) => t));
  const hasDrift = problem.protocol.intervals.some(({ sigma }) => sigma.flat().some(Boolean));
  const assumptions = [
    slices[0].t === undefined &&
      !points.ends?.areAlone &&
      `The points have no times, so they are graded at the horizon, ${timeTextOf(problem, horizon)}.`,
    isBatch && "The rows have many different times, so they are graded in bins of time.",
    slices.length > 1 &&
      last > 0.9 &&
      last <= 1 &&
      horizon > 1.1 &&
      `The times end at 1, but the horizon is ${brief(horizon)}. If the times are fractions of the horizon, multiply them by ${brief(horizon)}.`,
    slices[0].drift &&
      hasDrift &&
      "The drift was read as σ x + control, so σ x was subtracted and the control was graded.",
    pairingOf(problem, points).note,
  ];
  return { points, notes: [...notes, ...assumptions.filter((note) => typeof note === "string")] };
}

function partOf(bridge: Bridge, slice: Slice): FieldValues {
  const { horizon, dimension, legs } = bridge;
  const { t: given = horizon, x, rows } = slice;
  if (given < 0 || given > horizon * (1 + TIME_SLACK)) {
    const indices =
      Number.isInteger(given) && given > horizon ? ", and not step numbers or times in the original data's units" : "";
    const timesteps = indices && legs[0].coupling === "noised" ? ". If they are timesteps, name them timestep" : "";
    throw new InputError(
      ["t"],
      `is ${given}`,
      `Give times from 0 to the horizon, ${brief(horizon)}${indices}${timesteps}`,
    );
  }
  const time = clamp(given, 0, horizon);
  const names = FIELDS.filter((name) => slice[name]);
  const needsDensity = (name: FieldName): boolean =>
    legs[0].hasRandomStart || ["score", "velocity", "logDensity"].includes(name);
  const absent = hasDensityAt(bridge, time) ? undefined : names.find(needsDensity);
  if (absent)
    throw new InputError([absent], "is given at t = 0, where it is not defined for this source", "Use times after 0");
  const fields = Object.fromEntries(
    names.map((name) => [name, rowsOf(slice[name] ?? x, (slice[name] ?? x).length / rows.length)]),
  );
  const width = fields.responsibilities?.[0].length;
  const { targetCount } = legAt(bridge, time);
  if (width < targetCount)
    throw new InputError(
      ["responsibilities"],
      `has ${counted(width, "column")} for ${counted(targetCount, "ending")}`,
      "Give one column for each ending (target component)",
    );
  return { time, points: rowsOf(x, dimension), fields };
}

/**
 * Splits the range of the submitted times into `count` equal bins. A time at which the marginal has no density gets a
 * separate bin.
 */
function binsOf(bridge: Bridge, parts: readonly FieldValues[], count: number): FieldValues[][] {
  const from = parts[0].time;
  const to = parts[parts.length - 1].time;
  const bins = new Map<number, FieldValues[]>();
  for (const part of parts) {
    const index = hasDensityAt(bridge, part.time)
      ? Math.min(Math.floor((count * (part.time - from)) / (to - from)), count - 1)
      : -1;
    if (!bins.get(index)?.push(part)) bins.set(index, [part]);
  }
  return [...bins.values()];
}

function gradeBin(bridge: Bridge, parts: readonly FieldValues[], hasSamples: boolean): Errors {
  const count = sum(parts.map(({ points }) => points.length));
  const from = parts[0].time;
  const to = parts[parts.length - 1].time;
  const when =
    parts.length === 1
      ? { t: from }
      : { t: sum(parts.map(({ time, points }) => time * points.length)) / count, bin: [from, to] as const };
  const comparisons = Object.keys(parts[0].fields).length > 0 ? fieldErrors(bridge, parts) : {};
  const { driftKl, outsideNoise } = comparisons.control ?? comparisons.drift ?? {};
  const errors = Object.entries(comparisons).map(([given, { relativeL2, absoluteL2, mistake }]) => {
    // A submitted drift is σ x + control, so its error is reported as the error of the control.
    const name = given === "drift" && !parts[0].fields.control ? "control" : given;
    return [
      name,
      {
        relativeL2,
        ...(absoluteL2 !== undefined && { absoluteL2 }),
        ...(mistake && { hint: hintOf(given as FieldName, mistake) }),
      },
    ];
  });
  return {
    ...when,
    count,
    ...(hasSamples && { samples: gradeSamples(bridge, parts, count) }),
    ...Object.fromEntries(errors),
    ...(driftKl !== undefined && { driftKl }),
    ...(outsideNoise !== undefined && { outsideNoise }),
  };
}

function gradeSamples(bridge: Bridge, parts: readonly FieldValues[], count: number): Grade["samples"] {
  if (count < 2 && hasDensityAt(bridge, parts[0].time))
    throw new InputError(["The submission"], `has one point at t = ${parts[0].time}`, "Give many samples at each time");
  const passes = (errors: SampleErrors): boolean => allWithinNoise(Object.values(errors));
  const errors = sampleErrors(bridge, parts);
  const reversed = passes(errors) ? undefined : reversedInTime(bridge, parts);
  const isReversed = reversed && count >= ROWS_PER_BIN.samples && passes(sampleErrors(bridge, reversed));
  return {
    ...errors,
    withinNoise: passes(errors),
    ...(isReversed && { hint: `${BACKWARDS} At T − t these points are within sampling noise.` }),
  };
}

/**
 * Returns the verdict on the points as samples. Points that were submitted with a field get no verdict, because they
 * may have been chosen freely, for example on a grid.
 */
export const samplesVerdictOf = (grade: Grade): Grade["samples"] =>
  hasFields(grade) && grade.fieldCount === undefined ? undefined : grade.samples;
