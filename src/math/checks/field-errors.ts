/**
 * Grades a user's values of a field, such as a network's control, by their relative L² error from the exact field. It
 * also detects common mistakes: the values are the exact field negated or scaled, or they belong to a different field.
 * The cost is O(N d²) per group of pairs.
 */

import { hasDensityAt, type Bridge } from "../bridge/bridge.ts";
import { noisePrediction, vPrediction } from "../bridge/levels.ts";
import { fieldAt } from "../bridge/field.ts";
import { isSingular, mapNoise, noiseTimes } from "../bridge/noise.ts";
import { evaluatorOf } from "../bridge/point-values.ts";
import { Matrix } from "../linalg/matrix.ts";
import { memoised } from "../linalg/memoised.ts";
import { innerProduct } from "../linalg/sums.ts";
import { dot, minus, norm, plus, sum, type Rows, type Vector } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import type { TimedPoints } from "./perfect-samples.ts";

/** The quantities that the network of a diffusion model may predict, under their usual names. */
export const PREDICTIONS = ["eps", "x0_pred", "v_pred"] as const;

/** `drift` is σ x + control. If several of these fields would explain a mistake, the first in this list is reported. */
export const VECTOR_FIELDS = ["control", "score", "velocity", "lookUp", "drift", ...PREDICTIONS] as const;
export const FIELDS = [...VECTOR_FIELDS, "logDensity", "responsibilities"] as const;
export type VectorField = (typeof VECTOR_FIELDS)[number];
export type FieldName = (typeof FIELDS)[number];

export interface FieldValues extends TimedPoints {
  /** One row per point. A row of responsibilities may be padded with zeros beyond the current leg's endings. */
  readonly fields: Partial<Record<FieldName, Rows>>;
}

/** A likely explanation of an error: the given values are nearly `factor` times the exact `field`. */
export interface LikelyMistake {
  readonly field: VectorField;
  readonly factor: number;
  /**
   * Whether the given values match the exact field at T − t, because the user's time runs from the target to the
   * source.
   */
  readonly isReversed?: boolean;
  /** The relative error that remains after this mistake is corrected. */
  readonly rest: number;
}

export interface FieldComparison {
  /** √(Σ‖given − exact‖² / Σ‖exact‖²), or null if the exact field is zero at every point. */
  readonly relativeL2: number | null;
  /**
   * The root mean square of ‖given − exact‖. It is reported only for a diffusion model, whose exact denoiser is nearly
   * zero near pure noise, which makes a relative error misleading.
   */
  readonly absoluteL2?: number;
  readonly mistake?: LikelyMistake;
  /**
   * For a control or a drift with the error δ: the mean of ½ δᵀ K⁺ δ. This is the rate at which the KL divergence
   * between the given and the exact paths grows.
   */
  readonly driftKl?: number;
  /**
   * Only for a singular noise matrix: the root mean square of the error in the directions in which no control can act.
   * `driftKl` does not include this part of the error.
   */
  readonly outsideNoise?: number;
}

/** For a relative error below this, no likely mistake is looked for. */
const SMALL_ERROR = 0.02;
/**
 * A likely mistake is reported only if correcting it leaves at most the fraction `share` of the error, and a relative
 * error of at most `most`.
 */
const REST = { share: 0.25, most: 0.1 };
/** With fewer given numbers than this, they could be a multiple of a field by chance, so no mistake is suggested. */
const FEWEST_NUMBERS = 4;

/**
 * Whether to consider that values given as `given` are really `field`. A prediction of ε, x₀ or v is never explained as
 * the drift, the control or the velocity of a bridge.
 */
const mayBeMistakenFor = (given: FieldName, field: VectorField): boolean =>
  !PREDICTIONS.some((name) => name === given) || !["control", "velocity", "drift"].includes(field);

/** Every part must give the same fields, at times where they are defined. */
export function fieldErrors(
  bridge: Bridge,
  parts: readonly FieldValues[],
): Partial<Record<FieldName, FieldComparison>> {
  const perPart = parts.map((part) => exactFieldsAt(bridge, part));
  const exact = (name: FieldName): Vector => perPart.flatMap((fields) => fields[name].flat());
  const candidates = VECTOR_FIELDS.map((field) => ({ field, values: exact(field) }));

  const compare = (name: FieldName): FieldComparison => {
    const given = parts.flatMap(({ fields }) => fields[name]?.flat() ?? []);
    // A drift's error is taken relative to the size of the control, so that a large σ x does not make the error look
    // small.
    const size = norm(exact(name === "drift" ? "control" : name));
    const relativeL2 = size > 0 ? norm(minus(given, exact(name))) / size : null;
    const own = candidates.find(({ field }) => field === name);
    if (!own || (relativeL2 ?? 0) < SMALL_ERROR || given.length < FEWEST_NUMBERS) return { relativeL2 };
    const reversed = reversedInTime(bridge, parts)?.flatMap((part) => exactFieldsAt(bridge, part)[name].flat()) ?? [];
    const backwards = { ...own, values: reversed, isReversed: true };
    const mostRest = Math.min(REST.share * (relativeL2 ?? 0), REST.most);
    // Most diffusion models put the data at time 0, so for a diffusion model reversed time is the first mistake to try.
    const first = bridge.levelsAt && likelyMistakeOf(given, [backwards], mostRest);
    const mistake =
      first && Math.abs(first.factor - 1) < REST.most
        ? first
        : likelyMistakeOf(
            given,
            [own, ...candidates.filter(({ field }) => mayBeMistakenFor(name, field)), backwards],
            mostRest,
          );
    return { relativeL2, mistake };
  };
  /** The mean of δᵀ M δ over the errors δ, where `metricOf` gives M from the noise. */
  const meanSquareOf = (name: FieldName, metricOf: (kappa: Matrix) => Matrix = () => Matrix.scalar(1)): number => {
    const squares = parts.flatMap(({ time, fields }, n) => {
      const metric = metricOf(bridge.intervals[intervalAt(bridge.breaks, time)].kappa);
      const errors = fields[name]?.map((row, i) => Matrix.column(minus(row, perPart[n][name][i]))) ?? [];
      return errors.map((error) => innerProduct(error, noiseTimes(metric, error)).value);
    });
    return Math.max(sum(squares) / squares.length, 0);
  };
  const steeringErrorsOf = (name: FieldName): Partial<FieldComparison> => ({
    driftKl: meanSquareOf(
      name,
      memoised((kappa: Matrix) => mapNoise(kappa, (value) => 1 / (2 * value))),
    ),
    ...(bridge.intervals.some(({ kappa }) => isSingular(kappa)) && {
      outsideNoise: Math.sqrt(
        meanSquareOf(
          name,
          memoised((kappa: Matrix) => mapNoise(kappa, () => -1).plusIdentity()),
        ),
      ),
    }),
  });
  const given = FIELDS.filter((name) => parts[0].fields[name]);
  const steering = given.find((name) => name === "control" || name === "drift");
  return Object.fromEntries(
    given.map((name) => [
      name,
      {
        ...compare(name),
        ...(bridge.levelsAt && { absoluteL2: Math.sqrt(meanSquareOf(name)) }),
        ...(name === steering && steeringErrorsOf(name)),
      },
    ]),
  );
}

/**
 * The same points, with each time t replaced by T − t. Undefined if the marginal has no density at one of the new
 * times.
 */
export function reversedInTime(bridge: Bridge, parts: readonly FieldValues[]): FieldValues[] | undefined {
  const reversed = parts.map((part) => ({ ...part, time: bridge.horizon - part.time }));
  return reversed.every(({ time }) => hasDensityAt(bridge, time)) ? reversed : undefined;
}

/** A field that is not defined at this time has no rows. */
function exactFieldsAt(bridge: Bridge, { time, points, fields }: FieldValues): Record<FieldName, Rows> {
  const values = points.map(evaluatorOf(fieldAt(bridge, time)));
  const { sigma } = bridge.intervals[intervalAt(bridge.breaks, time)];
  const padded = (row: Vector, i: number): Vector => fields.responsibilities?.[i].map((_, k) => row[k] ?? 0) ?? [];
  const levels = bridge.levelsAt?.(time);
  return {
    eps: levels ? values.map(({ score }) => noisePrediction(levels, score ?? [])) : [],
    x0_pred: levels ? values.map(({ lookUp }) => lookUp) : [],
    v_pred: levels ? values.map(({ score, lookUp }) => vPrediction(levels, score ?? [], lookUp)) : [],
    control: values.map(({ control }) => control),
    score: values.map(({ score }) => score ?? []),
    velocity: values.map(({ velocity }) => velocity ?? []),
    lookUp: values.map(({ lookUp }) => lookUp),
    drift: values.map(({ control }, i) => plus(sigma.apply(points[i]), control)),
    logDensity: values.map(({ logDensity }) => [logDensity ?? NaN]),
    responsibilities: values.map(({ responsibilities }, i) => padded(responsibilities, i)),
  };
}

/**
 * Finds the candidate field whose least-squares multiple is closest to the given values. An earlier candidate wins
 * unless a later candidate is far closer.
 */
function likelyMistakeOf(
  given: Vector,
  candidates: readonly { field: VectorField; values: Vector; isReversed?: boolean }[],
  mostRest: number,
): LikelyMistake | undefined {
  const mistakes = candidates
    .filter(({ values }) => values.length === given.length)
    .map(({ values, ...which }) => {
      const factor = dot(given, values) / dot(values, values);
      return { ...which, factor, rest: norm(plus(given, values, -factor)) / norm(given) };
    })
    .filter(({ rest }) => rest <= mostRest);
  const least = Math.min(...mistakes.map(({ rest }) => rest));
  return mistakes.find(({ rest }) => rest <= 2 * least + 1e-6);
}
