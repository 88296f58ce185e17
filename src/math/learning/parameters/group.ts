/**
 * What learning may change. The optimiser sees unconstrained numbers, and each group maps some of them to coefficients
 * that are valid and bounded whatever their values, so that no step needs to be projected back.
 */

import type { Coefficients } from "../../bridge/segment.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { SIGMOID } from "../../linalg/scalar-functions.ts";
import { clamp, type Vector } from "../../linalg/vector.ts";
import type { Interval, Protocol } from "../../model.ts";
import { parameterPenalty } from "./penalties.ts";

export interface ParameterGroup {
  /** The parameters' first values, with one row per interval. */
  readonly start: Matrix;
  /** The coefficients that this group sets in interval k, given that interval's row of parameters. */
  coefficients(row: Matrix, k: number): Partial<Coefficients>;
  /** The values that come nearest to a protocol. */
  nearest(protocol: Protocol): Matrix;
  /** What all its rows add to the loss, as a 1 × 1 matrix that includes its weight. */
  penalty(values: Matrix): Matrix;
}

/** The gradient vanishes on a bound, so a start there is moved inside by this fraction of the range. */
export const INSIDE = 1e-3;

export const eachInterval =
  (rowOf: (interval: Interval, k: number) => Vector): ParameterGroup["nearest"] =>
  ({ intervals }) =>
    Matrix.fromRows(intervals.map(rowOf));

/** A group that is penalised for being rough, and for straying from its start. */
export const anchored = (
  start: Matrix,
  weight: number,
  map: Pick<ParameterGroup, "coefficients" | "nearest">,
): ParameterGroup => ({ ...map, start, penalty: (values) => parameterPenalty(values, start).scale(weight) });

/** low + (high − low) · sigmoid(value), of a 1 × 1 matrix. */
export const between = (value: Matrix, low: number, high: number): Matrix =>
  value
    .map(SIGMOID)
    .scale(high - low)
    .plusIdentity(low);

/** The inverse of `between`. */
export function placeBetween(value: number, low: number, high: number): number {
  const share = clamp((value - low) / (high - low) || 0, INSIDE, 1 - INSIDE);
  return Math.log(share / (1 - share));
}
