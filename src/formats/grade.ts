import type { Bridge } from "../math/bridge/bridge.ts";
import { fieldAt } from "../math/bridge/field.ts";
import { evaluatorOf } from "../math/bridge/point-values.ts";
import { sampleErrors, type SampleErrors } from "../math/checks/sample-errors.ts";
import { clamp, dot, minus, rowsOf, type Rows } from "../math/linalg/vector.ts";
import { brief, counted, InputError } from "../problem/input-error.ts";
import type { PointSets, Slice } from "./import/slices.ts";

/** At one time: `samples` for points alone, and otherwise the fields that were given. */
export interface Grade {
  readonly t: number;
  readonly count: number;
  readonly samples?: SampleErrors & { readonly withinNoise: boolean };
  readonly control?: FieldError;
  readonly score?: FieldError;
}

export interface FieldError {
  /** √(Σ‖given − exact‖² / Σ‖exact‖²), or null if the exact field is zero at every point. */
  readonly relativeL2: number | null;
}

export const ERROR_NAMES: Record<keyof SampleErrors, string> = {
  mean: "Mean",
  covariance: "Covariance",
  unexplainedVariance: "BW-UVP, %",
  modeWeights: "Mode weights",
};

/** A time that was stored as float32 may pass the horizon by this share. */
const TIME_SLACK = 1e-6;

export function gradeSubmission(bridge: Bridge, { dimension, slices }: PointSets): Grade[] {
  if (dimension !== bridge.dimension) {
    throw new InputError(
      ["The submission"],
      `has ${counted(dimension, "coordinate")}, but the problem has ${bridge.dimension}`,
      "Name the columns t, particle, x1, x2, … or leave only the coordinates",
    );
  }
  return slices.map((slice) => gradeSlice(bridge, slice));
}

function gradeSlice(bridge: Bridge, { t: given = bridge.horizon, x, control, score }: Slice): Grade {
  const { horizon, dimension } = bridge;
  if (given < 0 || given > horizon * (1 + TIME_SLACK))
    throw new InputError(["t"], `is ${given}`, `Give times from 0 to the horizon, ${brief(horizon)}`);
  const [t, points] = [clamp(given, 0, horizon), rowsOf(x, dimension)];
  if (!control && !score) {
    if (points.length < 2)
      throw new InputError(["The submission"], `has one point at t = ${t}`, "Give many samples at each time");
    const errors = sampleErrors(bridge, t, points);
    return {
      t,
      count: points.length,
      samples: { ...errors, withinNoise: Object.values(errors).every((graded) => graded?.withinNoise ?? true) },
    };
  }

  const field = fieldAt(bridge, t);
  if (!field.isDefined || (score && !field.hasDensity)) {
    throw new InputError(
      [score ? "score" : "control"],
      "is given at t = 0, where this source has none",
      "Use times after 0",
    );
  }
  const exact = points.map(evaluatorOf(field));
  const compare = (flat: Float64Array, key: "control" | "score"): FieldError =>
    relativeError(
      rowsOf(flat, dimension),
      exact.map((values) => values[key] ?? []),
    );
  return {
    t,
    count: points.length,
    ...(control && { control: compare(control, "control") }),
    ...(score && { score: compare(score, "score") }),
  };
}

function relativeError(given: Rows, exact: Rows): FieldError {
  const squares = (rows: Rows): number => rows.reduce((total, row) => total + dot(row, row), 0);
  const size = squares(exact);
  return { relativeL2: size > 0 ? Math.sqrt(squares(given.map((row, i) => minus(row, exact[i]))) / size) : null };
}
