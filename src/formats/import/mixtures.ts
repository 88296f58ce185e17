import { range, type Rows } from "../../math/linalg/vector.ts";
import type { Component } from "../../math/model.ts";
import { InputError, quoted } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { covarianceFault, findAsymmetry } from "../../problem/schema/matrix-rules.ts";
import type { Notes } from "../../problem/schema/notes.ts";
import { NumberReader } from "../../problem/schema/number-reader.ts";
import type { NamedArrays } from "./named-arrays.ts";
import { fits, listOf, matrixOf, shapeText, type Tensor } from "./tensor.ts";

export const COVARIANCE_TYPES = ["full", "tied", "diag", "spherical"] as const;
export type CovarianceType = (typeof COVARIANCE_TYPES)[number];

/**
 * The covariances' shape can be read in two ways. The lab catches this and asks the user; a command refuses the file.
 */
export class TwoReadings extends InputError {}

/** One way to read an array as M covariances. */
interface Reading {
  readonly type: CovarianceType | "shared diagonal" | "shared variance";
  readonly shape: readonly number[];
  readonly entry: (k: number, i: number, j: number) => number;
}

function readingsOf({ data }: Tensor, M: number, d: number, matlab: boolean): Reading[] {
  const diagonal =
    (at: (k: number, i: number) => number): Reading["entry"] =>
    (k, i, j) =>
      i === j ? data[at(k, i)] : 0;
  const own: Reading[] = matlab
    ? [
        { type: "full", shape: [d, d, M], entry: (k, i, j) => data[(i * d + j) * M + k] },
        { type: "diag", shape: [1, d, M], entry: diagonal((k, i) => i * M + k) },
      ]
    : [
        { type: "full", shape: [M, d, d], entry: (k, i, j) => data[(k * d + i) * d + j] },
        { type: "diag", shape: [M, d], entry: diagonal((k, i) => k * d + i) },
        { type: "spherical", shape: [M], entry: diagonal((k) => k) },
      ];
  return [
    ...own,
    { type: "tied", shape: [d, d], entry: (_, i, j) => data[i * d + j] },
    { type: "shared diagonal", shape: [d], entry: diagonal((_, i) => i) },
    { type: "shared variance", shape: [], entry: diagonal(() => 0) },
  ];
}

/**
 * The covariance type that the file states. From MATLAB's fields, all that we need is whether it is "tied" or "diag".
 */
function statedType(arrays: NamedArrays, matlab: boolean): string | undefined {
  const type = arrays.word("covariance_type");
  if (!matlab) return type;
  const shared = arrays.word("SharedCovariance");
  return shared === "true" || type === "full" ? "tied" : shared === "false" || type === "diagonal" ? "diag" : undefined;
}

function chooseReading(
  tensor: Tensor & { name: string },
  readings: readonly Reading[],
  stated: string | undefined,
  d: number,
  matlab: boolean,
): Reading {
  const exact = readings.filter(({ shape }) => shape.join() === tensor.shape.join() && shape.length === 3);
  const fitting = exact.length > 0 ? exact : readings.filter(({ shape }) => fits(tensor, shape));
  const chosen =
    fitting.find(({ type }) => type === stated) ??
    (stated && !matlab ? readings.find(({ type, shape }) => type === stated && fits(tensor, shape)) : undefined);
  if (chosen) return chosen;
  if (fitting.length === 0 || (stated && !matlab)) {
    const wanted = readings.filter(({ type }) => (stated && !matlab ? type === stated : !type.startsWith("shared")));
    if (wanted.length === 0)
      throw new InputError(
        ["covariance_type"],
        `is ${quoted(stated ?? "")}`,
        `Write one of ${COVARIANCE_TYPES.join(", ")}`,
      );
    throw new InputError(
      [tensor.name],
      `has the shape ${shapeText(tensor.shape)}`,
      `To suit the means, make it ${wanted.map(({ type, shape }) => `${shapeText(shape)} for ${type}`).join(" or ")}`,
    );
  }

  const [diag, tied] = ["diag", "tied"].map((name) => fitting.find(({ type }) => type === name));
  if (!diag || !tied || d === 1) return fitting[0];
  // MATLAB's files seldom state the type, so a reading that would give no valid covariance is ruled out.
  if (matlab && tensor.data.some((entry) => entry <= 0)) return tied;
  if (matlab && findAsymmetry(matrixOf(d, (i, j) => tied.entry(0, i, j)))) return diag;
  throw new TwoReadings(
    [tensor.name],
    `has two readings, because there are as many components as dimensions: one "tied" matrix, or a "diag" list per component`,
    "Add covariance_type to the file, or pass --covariance-type",
  );
}

/** A mixture under the names of scikit-learn, the paper's code or MATLAB's gmdistribution. */
export function readMixture(
  arrays: NamedArrays,
  notes: Notes,
  told?: CovarianceType,
): { components: Component[]; type: string } {
  const matlab =
    arrays.spelling("mu") !== undefined &&
    arrays.spelling("Sigma") !== undefined &&
    arrays.spelling("breaks") === undefined;
  const means = arrays.required("means", "mu");
  const weights = arrays.required(
    ...(matlab ? ["ComponentProportion", "weights"] : ["weights", "ComponentProportion"]),
  );
  const covariances = arrays.required(...(matlab ? ["Sigma"] : ["covs", "covariances"]));
  const M = weights.data.length;
  const d = means.data.length / M;
  if (!fits(weights, [M]) || !Number.isInteger(d) || !fits(means, [M, d])) {
    throw new InputError(
      [means.name],
      `has the shape ${shapeText(means.shape)}, but there are ${M} weights`,
      "Give one weight and one row of means per component",
    );
  }
  if (d > LIMITS.dimension || M > LIMITS.atoms) {
    throw new InputError(
      [means.name],
      `has ${M} components of dimension ${d}, and the limits are ${LIMITS.atoms} and ${LIMITS.dimension}`,
      "Use a smaller mixture",
    );
  }
  const negative = weights.data.findIndex((weight) => weight < 0);
  if (negative >= 0)
    throw new InputError([weights.name, negative], `is ${weights.data[negative]}`, "Make it at least 0");

  const stated = statedType(arrays, matlab);
  const { type, entry } = chooseReading(covariances, readingsOf(covariances, M, d, matlab), told ?? stated, d, matlab);
  const numbers = new NumberReader(d, notes);
  const covarianceOf = (k: number): Rows =>
    numbers.symmetric(
      matrixOf(d, (i, j) => entry(k, i, j)),
      covarianceFault,
      [covariances.name, ...(type === "tied" || type.startsWith("shared") ? [] : [k])],
    );
  const entries = range(M).map((k) => ({
    weight: weights.data[k],
    mean: listOf(d, (j) => means.data[k * d + j]),
    covariance: covarianceOf(k),
  }));
  return { components: numbers.normalised(entries, [weights.name]), type };
}
