/** Imported points, grouped by time. */

import { FIELDS, VECTOR_FIELDS, type FieldName } from "../../math/checks/field-errors.ts";
import type { Cloud } from "../../math/fitting/cloud.ts";
import type { Rows } from "../../math/linalg/vector.ts";
import { DAY_MILLISECONDS, momentText } from "../../problem/data-clock.ts";
import { brief } from "../../problem/input-error.ts";
import type { Choices } from "./choices.ts";

/** The points at one time, stored row by row in a flat array. Any field values at those points are stored likewise. */
export interface Slice extends Partial<Record<FieldName, Float64Array>> {
  /** Absent if the file has no times. A submission without times is graded at the horizon. */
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
  /** One slice per time, in the order in which the times first appear in the file. */
  readonly slices: readonly Slice[];
  /** The start and the end of each path, row by row. If the file has no other points, `slices` holds the ends too. */
  readonly ends?: { readonly start: Slice; readonly end: Slice; readonly areAlone: boolean };
  /** The names of the coordinates. Absent if they are only generic names, such as x, y or x1, x2, …. */
  readonly coordinates?: readonly string[];
  /** The name of the time column. */
  readonly timeName?: string;
  /** Set if the times were dates. The times are then days since this moment, which is in milliseconds since 1970. */
  readonly epoch?: number;
  /** Whether the time column held stage names, such as "early", to which the user assigned times. */
  readonly hasGivenTimes?: boolean;
  /** Whether the times are on the original data's clock or on the bridge's clock, if that is known. */
  readonly clock?: Choices["clock"];
  /** True if the rows have many different times, as in a training batch, instead of sharing a few times. */
  readonly isBatch: boolean;
}

export const countOf = (slices: readonly Slice[]): number => slices.reduce((count, { rows }) => count + rows.length, 0);

/** Whether a vector field, such as a control, came with the points. If none did, the points are graded as samples. */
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

/** Merges the points of several times into one slice, dropping any field values. */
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

/** Formats a time for a message: as a date if the file had dates, and otherwise as a number. */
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
