/** The ways in which an array can hold a mixture's covariances, and the choice among them. */

import { range, type Rows } from "../../../math/linalg/vector.ts";
import { InputError, quoted } from "../../../problem/input-error.ts";
import { findAsymmetry } from "../../../problem/schema/matrix-rules.ts";
import type { NamedTensor } from "../arrays/named-arrays.ts";
import { fits, matrixOf, shapeText } from "../arrays/tensor.ts";
import { COVARIANCE_TYPES, AmbiguousInput } from "../choices.ts";

/** One way to read an array as M matrices. */
export interface Layout {
  readonly type: (typeof COVARIANCE_TYPES)[number] | "shared diagonal" | "shared variance";
  readonly shape: readonly number[];
  /** Whether the last axis counts the components, as in MATLAB, and not the first. */
  readonly isComponentLast?: boolean;
  readonly matrix: (k: number) => Rows;
}

/** The clues, other than the array's shape, that help to choose its layout. */
export interface Evidence {
  readonly count: number;
  readonly dimension: number;
  /**
   * What the array's name says that it holds. An array named `sigma` may hold full matrices or only their diagonals.
   */
  readonly holds: "covariances" | "diagonals" | "sigma" | "factors";
  readonly suggestsLast: boolean;
  /** The type that the user or the file states. */
  readonly stated?: string;
}

export const isMatrices = ({ type }: Layout): boolean => type === "full" || type === "tied";

function layoutsOf(data: Float64Array, M: number, d: number): Layout[] {
  const dense =
    (at: (k: number, i: number, j: number) => number) =>
    (k: number): Rows =>
      matrixOf(d, (i, j) => data[at(k, i, j)]);
  const diagonal =
    (at: (k: number, i: number) => number) =>
    (k: number): Rows =>
      matrixOf(d, (i, j) => (i === j ? data[at(k, i)] : 0));
  return [
    { type: "full", shape: [M, d, d], matrix: dense((k, i, j) => (k * d + i) * d + j) },
    { type: "full", shape: [d, d, M], isComponentLast: true, matrix: dense((k, i, j) => (i * d + j) * M + k) },
    { type: "diag", shape: [M, d], matrix: diagonal((k, i) => k * d + i) },
    { type: "diag", shape: [1, d, M], isComponentLast: true, matrix: diagonal((k, i) => i * M + k) },
    { type: "spherical", shape: [M], matrix: diagonal((k) => k) },
    { type: "tied", shape: [d, d], matrix: dense((_, i, j) => i * d + j) },
    { type: "shared diagonal", shape: [d], matrix: diagonal((_, i) => i) },
    { type: "shared variance", shape: [], matrix: diagonal(() => 0) },
  ];
}

/** Whether an array of this shape could hold the covariances of M components in d dimensions. */
export const couldHold = (shape: readonly number[], M: number, d: number): boolean =>
  layoutsOf(new Float64Array(), M, d).some((layout) => fits({ shape }, layout.shape));

/** Returns the layouts that pass the test, or all the layouts if none passes. */
function preferring(layouts: readonly Layout[], test: (layout: Layout) => boolean): readonly Layout[] {
  return layouts.some(test) ? layouts.filter(test) : layouts;
}

export function chooseLayout(tensor: NamedTensor, evidence: Evidence): Layout {
  const { count, dimension, holds, suggestsLast, stated } = evidence;
  const all = layoutsOf(tensor.data, count, dimension).filter(
    (layout) =>
      (holds !== "diagonals" || !isMatrices(layout) || layout.shape.length === 3) &&
      (holds !== "factors" || isMatrices(layout)),
  );
  // For a MATLAB file, the stated type is only inferred from other fields, so it breaks ties but excludes no layout.
  const allowed = stated && !suggestsLast ? all.filter(({ type }) => type === stated) : all;
  if (allowed.length === 0)
    throw new InputError(
      ["covariance_type"],
      `is ${quoted(stated ?? "")}`,
      `Write one of ${COVARIANCE_TYPES.join(", ")}`,
    );
  const fitting = allowed.filter(({ shape }) => fits(tensor, shape));
  if (fitting.length === 0) {
    const wanted = allowed.filter(
      ({ type, isComponentLast = false }) =>
        !type.startsWith("shared") && (type === "tied" || isComponentLast === suggestsLast),
    );
    const shapes = wanted.map(({ type, shape }) => `${shapeText(shape)} for ${type}`);
    throw new InputError(
      [tensor.name],
      `has the shape ${shapeText(tensor.shape)}`,
      `To match the means, make it ${shapes.join(" or ")}`,
    );
  }

  const isValid = ({ matrix }: Layout): boolean =>
    range(count)
      .map(matrix)
      .every(
        (rows) =>
          rows.every((row, i) => row[i] > 0) &&
          (holds === "factors"
            ? rows.every((row, i) => row.slice(i + 1).every((entry) => entry === 0))
            : !findAsymmetry(rows)),
      );
  const tests = [
    ({ shape }: Layout): boolean => shape.length === 3 && shape.join() === tensor.shape.join(),
    ({ type }: Layout): boolean => type === stated,
    isValid,
    // In one dimension, read a plain list as variances and not as a stack of 1 × 1 matrices.
    (layout: Layout): boolean => dimension > 1 || !isMatrices(layout),
    ({ type }: Layout): boolean => !suggestsLast || type !== "spherical",
  ];
  const left = tests.reduce(
    (layouts, test) => (layouts.length > 1 ? preferring(layouts, test) : layouts),
    fitting as readonly Layout[],
  );
  const [tied, diag] = ["tied", "diag"].map((name) => left.find(({ type }) => type === name));
  if (tied && diag && isValid(tied))
    throw new AmbiguousInput(
      [tensor.name],
      'can be read in two ways, because there are as many components as dimensions: as one shared matrix ("tied"), or as a list of variances per component ("diag")',
      "Add covariance_type to the file, or pass --covariance-type",
      [
        { label: "One matrix that all share (tied)", choices: { covarianceType: "tied" } },
        { label: "A list of variances for each (diag)", choices: { covarianceType: "diag" } },
      ],
    );
  return preferring(
    left.filter(({ type }) => type === left[0].type),
    ({ isComponentLast = false }) => isComponentLast === suggestsLast,
  )[0];
}
