/** A mixture under the names of scikit-learn, PyTorch, R's mclust, MATLAB's gmdistribution or the paper's code. */

import { Matrix } from "../../../math/linalg/matrix.ts";
import { range, softmax, sum, type Rows } from "../../../math/linalg/vector.ts";
import type { Component } from "../../../math/model.ts";
import { InputError } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import type { Fields } from "../../../problem/schema/fields.ts";
import { covarianceFault } from "../../../problem/schema/matrix-rules.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { NumberReader } from "../../../problem/schema/number-reader.ts";
import { leafOf, NamedArrays, type NamedTensor } from "../arrays/named-arrays.ts";
import { fits, listOf, shapeText, sizeOfShape, tensorOf, tensorWithGaps } from "../arrays/tensor.ts";
import type { InputFile } from "../reader.ts";
import { chooseLayout, couldHold, isMatrices, type Evidence } from "./covariances.ts";

const MEANS = ["means", "mu", "mean", "loc", "locs", "mus", "centers", "centres"];
const WEIGHTS = [
  "weights",
  "ComponentProportion",
  "PComponents",
  "priors",
  "pi",
  "probs",
  "pro",
  "weight",
  "prior",
  "pis",
  "proportions",
  "w",
];
const LOG_WEIGHTS = ["logits", "mix_logits", "mixture_logits", "log_weights", "log_pi", "log_probs", "log_priors"];
const MATLAB_FIELDS = ["ComponentProportion", "PComponents", "NumComponents", "SharedCovariance"];

interface Widths {
  readonly names: readonly string[];
  readonly holds: Evidence["holds"];
  /** From an entry of the array to a variance. */
  readonly variance?: (entry: number) => number;
}

const DEVIATIONS: Widths = {
  names: ["std", "stds", "scale", "scales", "sd", "sds", "stddev", "stddevs", "scale_diag"],
  holds: "diagonals",
  variance: (entry) => entry * Math.abs(entry),
};

/** In order of precedence. mclust has a `scale` that is not a deviation, beside its `sigma`. */
const WIDTHS: readonly Widths[] = [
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
];

/** A table may well have a column named "mean", so that name alone makes no mixture. */
export function isMixture(arrays: NamedArrays): boolean {
  if (arrays.has("means", "mu", "breaks", "covs", "covariances")) return true;
  return arrays.has(...MEANS) && WIDTHS.some(({ names }) => arrays.has(...names));
}

/** Three arrays that numpy.savez was given without names, if their shapes are those of a mixture. */
export function namedByShapes(fields: Fields, notes: Notes): Fields | undefined {
  const keys = Object.keys(fields).sort();
  if (keys.join() !== "arr_0,arr_1,arr_2") return undefined;
  const arrays = new NamedArrays(fields);
  if (!keys.every((key) => arrays.isNumbers(key))) return undefined;
  const shapeAt = (key: string): readonly number[] => arrays.shape(key) ?? [];
  for (const weights of keys.filter((key) => sumsToOne(arrays, key))) {
    const others = keys.filter((key) => key !== weights);
    for (const [means, covariances] of [others, others.toReversed()]) {
      const [[M], [rows, d = 1]] = [shapeAt(weights), shapeAt(means)];
      if (rows !== M || shapeAt(means).length > 2 || !couldHold(shapeAt(covariances), M, d)) continue;
      notes.say(
        `The arrays have no names. By their shapes and order, ${weights} is the weights, ${means} the means and ${covariances} the covariances.`,
      );
      return { weights: fields[weights], means: fields[means], covariances: fields[covariances] };
    }
  }
  return undefined;
}

/** In a whole problem, `sigma` is the drift. */
export function readMixture(
  arrays: NamedArrays,
  file: InputFile,
  inProblem: boolean,
): { components: Component[]; type: string } {
  const { notes, request } = file;
  const means = arrays.required(...MEANS);
  const kinds = WIDTHS.filter(({ holds }) => !(inProblem && holds === "sigma"));
  // A stack of matrices says all that any other array could.
  const isStack = ({ names, holds }: Widths): boolean =>
    holds === "sigma" && arrays.shape(arrays.spelling(...names) ?? "")?.length === 3;
  const present = kinds.filter(({ names }) => arrays.has(...names));
  const kind = present.find(({ holds }) => holds === "covariances") ?? present.find(isStack) ?? present[0] ?? kinds[0];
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
  const layout = chooseLayout(widths, { count: M, dimension: d, holds, suggestsLast, stated }, file);
  // mclust has a column per component, in its means as in its covariances.
  const isColumns = !fits(means, [M, d]) || (M === d && layout.isComponentLast && leafOf(weights.name) === "pro");
  if (isColumns) notes.add("Read with one column per component", [means.name]);
  else if (M === d && d > 1 && layout.isComponentLast && !arrays.has(...MATLAB_FIELDS))
    notes.add("Read with one row per component, though it is square", [means.name]);
  if (layout.isComponentLast && !isMatlab) notes.add("Read with the components along the last axis", [widths.name]);

  const isOpenSigma = kind.holds === "sigma" && !isMatrices(layout) && leafOf(widths.name).startsWith("s");
  const variance = isOpenSigma && isDeviation(widths.name, file) ? DEVIATIONS.variance : kind.variance;
  const numbers = new NumberReader(d, notes);
  const covarianceOf = (k: number): Rows => {
    const rows = layout.matrix(k);
    const covariance =
      holds === "factors"
        ? Matrix.fromRows(rows).sandwich(Matrix.identity(d)).toRows()
        : rows.map((row, i) => (variance ? row.with(i, variance(row[i])) : row));
    return numbers.symmetric(covariance, covarianceFault, [
      widths.name,
      ...(layout.shape.includes(M) && layout.type !== "tied" ? [k] : []),
    ]);
  };
  const entries = range(M).map((k) => ({
    weight: weights.values[k],
    mean: listOf(d, (j) => means.data[isColumns ? j * M + k : k * d + j]),
    covariance: covarianceOf(k),
  }));
  return { components: numbers.normalised(entries, [weights.name]), type: layout.type };
}

function weightsOf(
  arrays: NamedArrays,
  means: NamedTensor,
  widths: NamedTensor,
  notes: Notes,
): { name: string; values: number[] } {
  const logs = arrays.has(...WEIGHTS) ? undefined : arrays.tensor(...LOG_WEIGHTS);
  // Another array could be the weights under a name that we do not know.
  const hasOthers = arrays.unused.some((key) => sizeOfShape(arrays.shape(key) ?? []) > 1);
  const isOneGaussian = means.shape.length === 1 && fits(widths, [means.data.length, means.data.length]);
  if (!logs && !arrays.has(...WEIGHTS) && !hasOthers && (isOneGaussian || means.shape.length === 2)) {
    if (!isOneGaussian) notes.say("There are no weights, so the components weigh the same.");
    const count = isOneGaussian ? 1 : means.shape[0];
    return { name: "weights", values: listOf(count, () => 1 / count) };
  }

  const tensor = logs ?? arrays.tensor(...WEIGHTS) ?? weightsBySum(arrays, notes) ?? arrays.required(...WEIGHTS);
  const { name, shape } = tensor;
  const values = [...tensor.data];
  if (!fits(tensor, [values.length]))
    throw new InputError([name], `has the shape ${shapeText(shape)}`, "Give one weight per component");
  const negative = values.findIndex((weight) => weight < 0);
  if (!logs && negative < 0) return { name, values };
  const { probabilities, logTotal } = softmax(values);
  if (!logs && Math.abs(logTotal) > 0.01)
    throw new InputError([name, negative], `is ${values[negative]}`, 'Make it at least 0, or name the array "logits"');
  notes.add("Read as logarithms of the weights", [name]);
  return { name, values: probabilities };
}

const sumsToOne = (arrays: NamedArrays, key: string): boolean =>
  arrays.shape(key)?.length === 1 &&
  arrays.isNumbers(key) &&
  Math.abs(sum([...tensorWithGaps(arrays.peek(key), [key]).data]) - 1) < 1e-3;

/** The one list that is left and sums to 1, whatever its name. */
function weightsBySum(arrays: NamedArrays, notes: Notes): NamedTensor | undefined {
  const [key, ...others] = arrays.unused.filter((name) => sumsToOne(arrays, name));
  if (key === undefined || others.length > 0) return undefined;
  notes.add("Taken for the weights, since it sums to 1", [key]);
  return { ...tensorOf(arrays.take(key), [key]), name: key };
}

/** Of MATLAB's fields, all that we need is whether they say "tied" or "diag". */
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
    text: `Some write "${leafOf(name)}" for standard deviations, and some for variances. Which does this file hold?`,
    answers: [
      { label: "Standard deviations", choices: { sigmaIs: "deviation" } },
      { label: "Variances", choices: { sigmaIs: "variance" } },
    ],
  };
  notes.say(`Took ${leafOf(name)} for variances. If it holds standard deviations, add --sigma-is deviation.`);
  return false;
}
