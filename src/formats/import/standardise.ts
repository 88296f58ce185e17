/**
 * Standardises coordinates. The noise and the display treat all directions equally, so columns in different units must
 * first be brought to a common scale.
 */

import { subsetOf } from "../../math/fitting/cloud.ts";
import { scalesOf } from "../../math/fitting/scales.ts";
import { farPointsOf } from "../../math/fitting/strays.ts";
import { range, rowsOf } from "../../math/linalg/vector.ts";
import { weightedMoments } from "../../math/sampling/sample-statistics.ts";
import { brief, quoted } from "../../problem/input-error.ts";
import type { CoordinateScale } from "../../problem/problem.ts";
import { cloudOf, pooled, type PointSets, type Slice } from "./point-sets.ts";

/**
 * Each standard deviation is rounded to this many significant digits, and its mean to the same decimal place. The
 * formulas in the problem's description are then short and exact.
 */
const DIGITS = 4;

export interface Standardised {
  readonly points: PointSets;
  readonly scales: readonly CoordinateScale[];
  /** A sentence with the formulas that convert back to the data's original units. */
  readonly description: string;
}

/**
 * Subtracts each coordinate's mean and divides by its standard deviation. Both are computed from `slices`, without
 * outliers.
 */
export function standardised(sets: PointSets, slices = sets.slices): Standardised {
  const { dimension, coordinates } = sets;
  const cloud = cloudOf(pooled(slices));
  const strays = new Set(farPointsOf(cloud, 0).strays);
  const weights = [...cloud.weights].map((weight, row) => (strays.has(row) ? 0 : weight));
  const { mean, covariance } = weightedMoments(rowsOf(cloud.points, dimension), weights);
  const scales = range(dimension).map((j) => {
    const centre = mean.at(j, 0);
    const spread = Math.sqrt(covariance.at(j, j));
    // A constant column's standard deviation is only rounding error, so such a column is not scaled.
    const deviation = spread > 1e-12 * Math.abs(centre) ? Number(spread.toPrecision(DIGITS)) : 1;
    const unit = 10 ** (Math.floor(Math.log10(deviation)) - DIGITS + 1);
    return {
      name: coordinates?.[j] ?? `x${j + 1}`,
      deviation,
      centre: Number((Math.round(centre / unit) * unit).toPrecision(15)),
    };
  });
  const formulas = scales.map(
    ({ centre, deviation }, j) => `${coordinates?.[j] ?? `column ${j + 1}`} = ${centre} + ${deviation} · x${j + 1}`,
  );
  return {
    points: { ...rescaled(sets, scales), coordinates: scales.map(({ name }) => `${name}, standardised`) },
    scales,
    description: `The coordinates are standardised. In the data's own units, ${formulas.join("; ")}.`,
  };
}

export function rescaled(sets: PointSets, scales: readonly CoordinateScale[]): PointSets {
  const standard = (value: number, at: number): number =>
    (value - scales[at % scales.length].centre) / scales[at % scales.length].deviation;
  const convert = (slice: Slice): Slice => ({ ...slice, x: slice.x.map(standard) });
  const ends = sets.ends && { ...sets.ends, start: convert(sets.ends.start), end: convert(sets.ends.end) };
  return { ...sets, slices: sets.slices.map(convert), ends };
}

const UNLIKE_SPREADS = 30;

/**
 * Returns a sentence that compares the widest and narrowest coordinates, if they differ enough to need standardising.
 */
export function unlikeUnitsOf({ slices, coordinates }: PointSets): string | undefined {
  const scales = scalesOf(subsetOf(cloudOf(pooled(slices)), 2000, 0));
  const varying = range(scales.length)
    .filter((j) => scales[j].resolution > 0)
    .sort((a, b) => scales[a].spread - scales[b].spread);
  const ratio = scales[varying.at(-1) ?? 0].spread / scales[varying.at(0) ?? 0].spread;
  const [narrow, wide] = [varying[0], varying[varying.length - 1]].map((j) => quoted(coordinates?.[j] ?? `x${j + 1}`));
  return ratio > UNLIKE_SPREADS ? `${wide} spreads ${brief(Math.round(ratio))} times as far as ${narrow}.` : undefined;
}
