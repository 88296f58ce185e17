/** Reads a mixture whose arrays are named as in scikit-learn, PyTorch, mclust (R), MATLAB or the paper's code. */

import { Matrix } from "../../../math/linalg/matrix.ts";
import { range, type Rows } from "../../../math/linalg/vector.ts";
import type { Component } from "../../../math/model.ts";
import { InputError, quoted } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import type { Fields } from "../../../problem/schema/fields.ts";
import { covarianceFault } from "../../../problem/schema/matrix-rules.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { NumberReader } from "../../../problem/schema/number-reader.ts";
import { leafOf, NamedArrays } from "../arrays/named-arrays.ts";
import { fits, listOf, shapeText } from "../arrays/tensor.ts";
import type { InputFile } from "../reader.ts";
import { chooseLayout, couldHold, isMatrices, type Evidence } from "./covariances.ts";
import { sumsToOne, weightsOf } from "./weights.ts";

export const MEANS = ["means", "mu", "mean", "loc", "locs", "mus", "centers", "centres"];
const MATLAB_FIELDS = ["ComponentProportion", "PComponents", "NumComponents", "SharedCovariance"];

interface Widths {
  readonly names: readonly string[];
  readonly holds: Evidence["holds"];
  /** Converts an entry of the array to a variance. */
  readonly variance?: (entry: number) => number;
  /** Whether the array describes precisions, the inverses of the covariances. */
  readonly isInverse?: boolean;
}

const DEVIATIONS: Widths = {
  names: ["std", "stds", "scale", "scales", "sd", "sds", "stddev", "stddevs", "scale_diag"],
  holds: "diagonals",
  variance: (entry) => entry * Math.abs(entry),
};

/**
 * The arrays that can give the components' covariances, in order of precedence. `sigma` precedes `scale`, because
 * mclust writes both and its `scale` is not a standard deviation.
 */
export const WIDTHS: readonly Widths[] = [
  { names: ["covs", "covariances", "covariance", "cov", "covars", "covariance_matrix"], holds: "covariances" },
  { names: ["scale_tril"], holds: "factors" },
  { names: ["variances", "variance", "vars", "var", "sigmasq", "sigma2"], holds: "diagonals" },
  { names: ["sigma", "sigmas"], holds: "sigma" },
  DEVIATIONS,
  {
    names: ["log_std", "log_stds", "log_scale", "log_scales", "log_sigma"],
    holds: "diagonals",
    variance: (entry) => Math.exp(2 * entry),
  },
  { names: ["log_var", "log_vars", "log_variances"], holds: "diagonals", variance: Math.exp },
  {
    names: ["precisions", "precision", "precision_matrix", "inv_covs", "inv_cov"],
    holds: "covariances",
    isInverse: true,
  },
  { names: ["precisions_cholesky"], holds: "factors", isInverse: true },
];

/**
 * Whether the arrays describe a mixture. A file of points often includes their "mean" and "std", so those two names
 * indicate a mixture only if the file has no points.
 */
export function isMixture(arrays: NamedArrays): boolean {
  if (arrays.has("means", "mu", "breaks", "covs", "covariances")) return true;
  return (
    !arrays.has("x", "points", "samples", "arr_0") &&
    arrays.has(...MEANS) &&
    WIDTHS.some(({ names }) => arrays.has(...names))
  );
}

/**
 * Names the three arrays of an `.npz` that was saved without names (arr_0, arr_1, arr_2), if their shapes fit the
 * weights, means and covariances of a mixture.
 */
export function namedByShapes(fields: Fields, notes: Notes): Fields | undefined {
  const keys = Object.keys(fields).sort();
  if (keys.join() !== "arr_0,arr_1,arr_2") return undefined;
  const arrays = new NamedArrays(fields);
  if (!keys.every((key) => arrays.isNumbers(key))) return undefined;
  const shapeAt = (key: string): readonly number[] => arrays.shape(key) ?? [];
  for (const weights of keys.filter((key) => sumsToOne(arrays, key))) {
    const others = keys.filter((key) => key !== weights);
    for (const [means, covariances] of [others, others.toReversed()]) {
      const [M] = shapeAt(weights);
      const [rows, d = 1] = shapeAt(means);
      if (rows !== M || shapeAt(means).length > 2 || !couldHold(shapeAt(covariances), M, d)) continue;
      notes.say(
        `The arrays have no names. From their shapes and order, ${weights} was read as the weights, ${means} as the means and ${covariances} as the covariances.`,
      );
      return { weights: fields[weights], means: fields[means], covariances: fields[covariances] };
    }
  }
  return undefined;
}

/**
 * Set `inProblem` if the arrays describe a whole problem. `sigma` is then the drift, and is not read as a covariance.
 */
export function readMixture(
  arrays: NamedArrays,
  file: InputFile,
  inProblem: boolean,
): { components: Component[]; type: string } {
  const { notes, request } = file;
  const means = arrays.required(...MEANS);
  const kinds = WIDTHS.filter(({ holds }) => !(inProblem && holds === "sigma"));
  // If `sigma` holds a full matrix per component, prefer it to arrays that hold less, such as variances.
  const isStack = ({ names, holds }: Widths): boolean =>
    holds === "sigma" && arrays.shape(arrays.spelling(...names) ?? "")?.length === 3;
  const present = kinds.filter(({ names }) => arrays.has(...names));
  const kind = present.find((each) => each === WIDTHS[0]) ?? present.find(isStack) ?? present[0] ?? kinds[0];
  const widths = arrays.required(...kind.names);
  const isMatlab = leafOf(widths.name) === "Sigma" || arrays.has(...MATLAB_FIELDS);
  const weights = weightsOf(arrays, means, widths, notes);

  const M = weights.values.length;
  const d = means.data.length / M;
  if (!Number.isInteger(d) || !(fits(means, [M, d]) || (fits(means, [d, M]) && couldHold(widths.shape, M, d))))
    throw new InputError(
      [means.name],
      `has the shape ${shapeText(means.shape)}, but there are ${M} weights`,
      "Give one weight and one row of means per component",
    );
  if (d > LIMITS.dimension || M > LIMITS.atoms)
    throw new InputError(
      [means.name],
      `has ${M} components of dimension ${d}, and the limits are ${LIMITS.atoms} and ${LIMITS.dimension}`,
      "Use a smaller mixture",
    );

  const stated = request.covarianceType ?? statedType(arrays, isMatlab);
  const suggestsLast = isMatlab || !fits(means, [M, d]);
  const holds =
    kind.holds === "sigma" && request.sigmaIs === "deviation" && widths.shape.length < 3 ? "diagonals" : kind.holds;
  const layout = chooseLayout(widths, { count: M, dimension: d, holds, suggestsLast, stated });
  // If the means are square, their shape does not show which axis is which. mclust, recognised by its weights `pro`,
  // stores one column per component.
  const isColumns = !fits(means, [M, d]) || (M === d && layout.isComponentLast && leafOf(weights.name) === "pro");
  if (isColumns && M === d)
    notes.say(`The array ${quoted(means.name)} is square, and was read with one column per component.`);
  else if (M === d && d > 1 && layout.isComponentLast && !arrays.has(...MATLAB_FIELDS))
    notes.say(`The array ${quoted(means.name)} is square, and was read with one row per component.`);
  if (layout.isComponentLast && !isMatlab && M === d)
    notes.say(`The array ${quoted(widths.name)} was read with the components along its last axis.`);

  const isAmbiguousSigma = kind.holds === "sigma" && !isMatrices(layout) && leafOf(widths.name).startsWith("s");
  const variance = isAmbiguousSigma && isDeviation(widths.name, file) ? DEVIATIONS.variance : kind.variance;
  const numbers = new NumberReader(d, notes);
  const covarianceOf = (k: number): Rows => {
    const rows = layout.matrix(k);
    const covariance =
      holds === "factors"
        ? Matrix.fromRows(rows).sandwich(Matrix.identity(d)).toRows()
        : rows.map((row, i) => (variance ? row.with(i, variance(row[i])) : row));
    const path = [widths.name, ...(layout.shape.includes(M) && layout.type !== "tied" ? [k] : [])];
    const valid = numbers.symmetric(covariance, covarianceFault, path);
    return kind.isInverse ? Matrix.fromRows(valid).inverse().symmetrised().toRows() : valid;
  };
  const entries = range(M).map((k) => ({
    weight: weights.values[k],
    mean: listOf(d, (j) => means.data[isColumns ? j * M + k : k * d + j]),
    covariance: covarianceOf(k),
  }));
  return { components: numbers.normalised(entries, [weights.name]), type: layout.type };
}

/**
 * The covariance type that the file states. MATLAB's fields are reduced to the layout that would win a tie between
 * shapes, which is usually "tied" or "diag".
 */
function statedType(arrays: NamedArrays, isMatlab: boolean): string | undefined {
  const type = arrays.word("covariance_type");
  if (!isMatlab) return type;
  const shared = arrays.word("SharedCovariance");
  if (shared === "true") return type === "diagonal" ? "shared diagonal" : "tied";
  return type === "full" ? "tied" : shared === "false" || type === "diagonal" ? "diag" : undefined;
}

function isDeviation(name: string, { request, offers, notes }: InputFile): boolean {
  if (request.sigmaIs) return request.sigmaIs === "deviation";
  offers.question = {
    text: `The name "${leafOf(name)}" can mean standard deviations or variances. Which does this file hold?`,
    answers: [
      { label: "Standard deviations", choices: { sigmaIs: "deviation" } },
      { label: "Variances", choices: { sigmaIs: "variance" } },
    ],
  };
  notes.say(
    `The array ${leafOf(name)} was read as variances. If it holds standard deviations, add --sigma-is deviation.`,
  );
  return false;
}
