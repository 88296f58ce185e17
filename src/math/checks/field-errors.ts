/**
 * Grades someone's values of the exact fields, such as a network's control, by their relative L² error. It also finds the
 * usual mistakes: a field that is the exact one negated or scaled, or is another of the fields. O(N d²) per group of pairs.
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

/** What the network of a diffusion model may predict, under the names that its users give them. */
export const PREDICTIONS = ["eps", "x0_pred", "v_pred"] as const;

/** `drift` is σ x + control. A mistake is explained by the first of these that fits. */
export const VECTOR_FIELDS = ["control", "score", "velocity", "lookUp", "drift", ...PREDICTIONS] as const;
export const FIELDS = [...VECTOR_FIELDS, "logDensity", "responsibilities"] as const;
export type VectorField = (typeof VECTOR_FIELDS)[number];
export type FieldName = (typeof FIELDS)[number];

export interface FieldValues extends TimedPoints {
  /** One row per point. Responsibilities may have zeros after those of the present leg. */
  readonly fields: Partial<Record<FieldName, Rows>>;
}

/** The given field is nearly `factor` times this exact one. */
export interface LikelyMistake {
  readonly field: VectorField;
  readonly factor: number;
  /** Whether that is the field at T − t, because the given times run from the target to the source. */
  readonly isReversed?: boolean;
  /** The relative error that is left. */
  readonly rest: number;
}

export interface FieldComparison {
  /** √(Σ‖given − exact‖² / Σ‖exact‖²), or null if the exact field is zero at every point. */
  readonly relativeL2: number | null;
  /** Only for a diffusion model, whose denoiser is nearly zero near pure noise: the root of the mean of ‖given − exact‖². */
  readonly absoluteL2?: number;
  readonly mistake?: LikelyMistake;
  /** Of a control or a drift: the mean of ½ δᵀ K⁺ δ, for the error δ. It is the rate at which the paths' KL divergence grows. */
  readonly driftKl?: number;
  /** Under a singular noise: the root mean square of the error in the directions that no control can act in. `driftKl` leaves it out. */
  readonly outsideNoise?: number;
}

/** Smaller errors need no explanation. */
const SMALL_ERROR = 0.02;
/** An explanation must bring the error close to zero: it may leave at most this share of it, and at most this much. */
const REST = { share: 0.25, most: 0.1 };
/** Fewer numbers than this can be a multiple of a field by chance. */
const FEWEST_NUMBERS = 4;

/** A network that predicts ε, x₀ or v is never mistaken for the drift, the control or the velocity of a bridge. */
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
    // A drift's error is that of the control within it, so that a large σ x does not flatter it.
    const size = norm(exact(name === "drift" ? "control" : name));
    const relativeL2 = size > 0 ? norm(minus(given, exact(name))) / size : null;
    const own = candidates.find(({ field }) => field === name);
    if (!own || (relativeL2 ?? 0) < SMALL_ERROR || given.length < FEWEST_NUMBERS) return { relativeL2 };
    const reversed = reversedInTime(bridge, parts)?.flatMap((part) => exactFieldsAt(bridge, part)[name].flat()) ?? [];
    const backwards = { ...own, values: reversed, isReversed: true };
    const mostRest = Math.min(REST.share * (relativeL2 ?? 0), REST.most);
    // Most diffusion models count time from the data, so there that mistake is the first to be tried.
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

/** The same points at T − t. Undefined if the marginal has no density at one of those times. */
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

/** The best multiple of an exact field, by least squares. An earlier candidate wins unless a later one is far closer. */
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
