/** A sweep varies one setting of a problem, and computes the problem's metrics at each value. */

import { linspace, range, scaled, type Rows, type Vector } from "../math/linalg/vector.ts";
import { scaledNoise, type Interval } from "../math/model.ts";
import type { Edit } from "./edits/edit.ts";
import { changeIntervals, setHorizon } from "./edits/intervals.ts";
import { brief, InputError } from "./input-error.ts";
import { LIMITS } from "./limits.ts";
import type { Problem } from "./problem.ts";
import { columnsOf, readingsOf, type MetricReading, type OnMetricProgress } from "./report.ts";
import { solveChecked } from "./solve.ts";

export interface SweptSetting {
  /** The label of the swept value on screen. */
  readonly label: string;
  /** The sign that a swept value must have. */
  readonly sign: "any" | "not negative" | "positive";
  /**
   * The matrix that the value multiplies. It is named so that the user can be warned if the matrix is zero in every
   * interval.
   */
  readonly multiplies?: "beta" | "sigma";
  readonly edit: (value: number) => Edit;
}

const everyInterval =
  (change: (interval: Interval, factor: number) => Partial<Interval>): SweptSetting["edit"] =>
  (factor) =>
  (problem) =>
    changeIntervals(range(problem.protocol.intervals.length), (interval) => change(interval, factor))(problem);

/** Adding 0 turns −0 into 0. */
const times = (rows: Rows, factor: number): Rows => rows.map((row) => scaled(row, factor).map((entry) => entry + 0));

const SETTINGS = {
  stiffness: {
    label: "Factor on the stiffness β",
    sign: "not negative",
    multiplies: "beta",
    edit: everyInterval(({ beta }, factor) => ({ beta: times(beta, factor) })),
  },
  noise: {
    label: "Factor on the noise κ",
    sign: "positive",
    edit: everyInterval(({ kappa }, factor) => ({ kappa: scaledNoise(kappa, factor) })),
  },
  drift: {
    label: "Factor on the drift σ",
    sign: "any",
    multiplies: "sigma",
    edit: everyInterval(({ sigma }, factor) => ({ sigma: times(sigma, factor) })),
  },
  horizon: { label: "Horizon T", sign: "positive", edit: setHorizon },
} satisfies Record<string, SweptSetting>;

export type SweptName = keyof typeof SETTINGS;
export const SWEPT: Record<SweptName, SweptSetting> = SETTINGS;

export interface SweepRow {
  readonly value: number;
  /** The metrics at this value. Empty if the problem could not be solved. */
  readonly readings: readonly MetricReading[];
  /** Why float64 cannot compute the problem at this value. */
  readonly failure?: string;
}

/**
 * `count` values from `from` to `to`, spaced evenly or, with `byRatio`, logarithmically. They are rounded to twelve
 * digits, so that a value such as 0.3 has no rounding error in its last digits.
 */
export function spacedValues(from: number, to: number, count: number, byRatio: boolean): number[] {
  const values = byRatio ? linspace(Math.log(from), Math.log(to), count).map(Math.exp) : linspace(from, to, count);
  const finest = byRatio ? 0 : 1e-13 * Math.abs(to - from);
  return values.map((value, i) => (i === 0 ? from : Math.abs(value) < finest ? 0 : Number(value.toPrecision(12))));
}

export function checkSweptValues(name: SweptName, values: Vector): void {
  const { sign } = SWEPT[name];
  const isAllowed = (value: number): boolean => sign === "any" || value > 0 || (value === 0 && sign === "not negative");
  const wrong = values.find((value) => !isAllowed(value) || Math.abs(value) > LIMITS.magnitude);
  if (wrong === undefined) return;
  const rule = isAllowed(wrong) ? `at most ${brief(LIMITS.magnitude)} in size` : sign;
  throw new InputError([`The ${name}`], `cannot be swept to ${brief(wrong)}`, `Give values that are ${rule}`);
}

/** A warning if sweeping this setting would have no effect on the problem. */
export function whyNoEffect({ protocol }: Problem, name: SweptName): string | undefined {
  const { multiplies } = SWEPT[name];
  const isZero =
    multiplies && protocol.intervals.every((interval) => interval[multiplies].flat().every((x) => x === 0));
  return isZero ? `The ${name} is zero in every interval, so multiplying it changes nothing.` : undefined;
}

export function sweepRow(problem: Problem, name: SweptName, value: number, onProgress?: OnMetricProgress): SweepRow {
  const varied = SWEPT[name].edit(value)(problem);
  try {
    return { value, readings: readingsOf(solveChecked(varied), varied, onProgress) };
  } catch (error) {
    if (error instanceof InputError) return { value, readings: [], failure: error.message };
    throw error;
  }
}

/** The sweep as a table, with a header and one row per value. A metric that is missing from a row is null. */
export function sweepTable(rows: readonly SweepRow[]): (string | number | null)[][] {
  const cells = rows.map(({ readings }) => new Map(readings.flatMap(columnsOf)));
  const names = [...new Set(cells.flatMap((row) => [...row.keys()]))];
  return [
    ["value", ...names],
    ...rows.map(({ value }, n) => [value, ...names.map((name) => cells[n].get(name) ?? null)]),
  ];
}
