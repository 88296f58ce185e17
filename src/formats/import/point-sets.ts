/** Someone's points, grouped by time. */

import { FIELDS, VECTOR_FIELDS, type FieldName } from "../../math/checks/field-errors.ts";
import type { Cloud } from "../../math/fitting/cloud.ts";
import type { Rows } from "../../math/linalg/vector.ts";
import { DAY_MILLISECONDS, momentText } from "../../problem/data-clock.ts";
import { brief } from "../../problem/input-error.ts";
import type { Choices } from "./choices.ts";

/** The points of one time as flat rows, with any values of the fields there in the same form. */
export interface Slice extends Partial<Record<FieldName, Float64Array>> {
  /** Absent if the file has no times. A submission is then meant for the horizon. */
  readonly t?: number;
  readonly x: Float64Array;
  /** Each point's row in the table, from 0. */
  readonly rows: Int32Array;
  readonly weights?: Float64Array;
  readonly classes?: readonly string[];
  /** Which path each point belongs to, if a submission has a column for that. */
  readonly ids?: Float64Array;
}

export interface PointSets {
  readonly dimension: number;
  /** In the order in which the file first has each time. */
  readonly slices: readonly Slice[];
  /** The start and the end of each path, row by row. If the file has no other points, `slices` holds the ends too. */
  readonly ends?: { readonly start: Slice; readonly end: Slice; readonly areAlone: boolean };
  /** The names of the coordinates, if they say more than x, y or x1, x2, … would. */
  readonly coordinates?: readonly string[];
  /** Of the column of times. */
  readonly timeName?: string;
  /** Set if the times are dates: the moment, in milliseconds since 1970, from which they count the days. */
  readonly epoch?: number;
  /** Whether the times are those that the user gave to the names of stages. */
  readonly hasGivenTimes?: boolean;
  /** Set if it is known on which clock the times are. */
  readonly clock?: Choices["clock"];
  /** Whether the rows have times of their own, as in a training batch, and not a few that they share. */
  readonly isBatch: boolean;
}

export const countOf = (slices: readonly Slice[]): number => slices.reduce((count, { rows }) => count + rows.length, 0);

/** Without a vector field, the points are graded as samples. */
export const hasVectorField = (slice: Slice): boolean => VECTOR_FIELDS.some((name) => slice[name]);

export const hasAnyField = (slice: Slice): boolean => FIELDS.some((name) => slice[name]);

export const sliceOfRows = (points: Rows): Slice => ({
  x: Float64Array.from(points.flat()),
  rows: Int32Array.from(points.keys()),
});

export const byTime = <Timed extends { readonly t?: number }>(slices: readonly Timed[]): Timed[] =>
  slices.toSorted((a, b) => (a.t ?? 0) - (b.t ?? 0));

function concatenated<List extends Float64Array | Int32Array>(
  lists: readonly List[],
  Kind: new (length: number) => List,
): List {
  const whole = new Kind(lists.reduce((length, list) => length + list.length, 0));
  lists.reduce((at, list) => (whole.set(list, at), at + list.length), 0);
  return whole;
}

/** The points of all these times as one set, without their fields. */
export function pooled(slices: readonly Slice[]): Slice {
  const joined = (key: "x" | "weights"): Float64Array =>
    concatenated(
      slices.flatMap((slice) => slice[key] ?? []),
      Float64Array,
    );
  const rows = concatenated(
    slices.map((slice) => slice.rows),
    Int32Array,
  );
  const classes = slices[0].classes && slices.flatMap((slice) => slice.classes ?? []);
  return {
    x: joined("x"),
    rows,
    classes,
    weights: slices.every(({ weights }) => weights) ? joined("weights") : undefined,
  };
}

export const cloudOf = ({ x, rows, weights }: Slice): Cloud => ({
  dimension: x.length / rows.length,
  points: x,
  weights: weights ?? new Float64Array(rows.length).fill(1),
});

/** A time as the data has it, which may be a date. */
export const timeTextIn = ({ epoch }: PointSets, time = 0): string =>
  epoch === undefined
    ? Number.isInteger(time)
      ? String(time)
      : brief(time)
    : momentText(epoch + time * DAY_MILLISECONDS);

export const withTimes = (points: PointSets, change: (time: number) => number): PointSets => ({
  ...points,
  slices: points.slices.map((slice) => (slice.t === undefined ? slice : { ...slice, t: change(slice.t) })),
});
