/** Fits a mixture to imported points, and says what the fit did. */

import { fitMixture } from "../../math/fitting/fit-mixture.ts";
import { MAX_SEARCHED } from "../../math/fitting/search.ts";
import type { Component } from "../../math/model.ts";
import { brief, counted, InputError, listed } from "../../problem/input-error.ts";
import { adviceOn } from "./choices.ts";
import { cloudOf, type Slice } from "./point-sets.ts";

export interface FitSettings {
  /** How many components to fit to points. By default the Bayesian information criterion chooses. */
  readonly components?: number;
  /** The random seed of the fit. */
  readonly seed?: number;
  /**
   * Whether to scale each coordinate to mean 0 and standard deviation 1 before fitting. The problem's description then
   * records the formulas.
   */
  readonly standardise?: boolean;
  /** Called with the progress of the fit, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export interface PointsFit {
  readonly components: readonly Component[];
  readonly notes: readonly string[];
  /** The indices, in the slice, of the outliers that were left out of the fit. */
  readonly strays: readonly number[];
}

const NAMED_COORDINATES = 4;
/**
 * If the chosen number of components reaches this fraction of the search's limit, a note says that more may fit better.
 */
const NEAR_CAP = 0.9;

type Settings = FitSettings & { inLab?: boolean };

/** Throws if there are too few points to fit. `subject` names the points in the error, in place of "The file". */
export function checkFitSize({ x, rows, weights }: Slice, settings: Settings, subject?: string, advice = ""): void {
  const { components = 1 } = settings;
  const dimension = x.length / rows.length;
  const path = subject ? [subject] : [];
  if (weights?.every((weight) => weight === 0))
    throw new InputError(path, "has only zero weights", `Give some points a positive weight${advice}`);
  if (rows.length >= components * (dimension + 1)) return;
  const cause = `has ${counted(rows.length, "point")} in ${dimension}-D, and this fit needs at least ${components * (dimension + 1)}`;
  const isTransposed = 2 * rows.length < dimension && !subject;
  throw new InputError(
    path,
    cause,
    isTransposed ? `The data looks transposed. ${adviceOn("transpose", settings)}` : morePoints(settings) + advice,
  );
}

const morePoints = ({ components = 1 }: Settings): string =>
  `Give more points${components > 1 ? ", or ask for fewer components" : ""}`;

export function fitPoints(slice: Slice, settings: Settings, subject?: string): PointsFit {
  const { x, rows, weights } = slice;
  const { components: count, seed = 0, onProgress } = settings;
  const total = rows.length;
  const dimension = x.length / total;
  checkFitSize(slice, settings, subject);
  const fit = fitMixture(cloudOf(slice), { count, seed, onProgress });
  if (!fit)
    throw new InputError(subject ? [subject] : [], "has too few distinct points for this fit", morePoints(settings));

  const { components, strays, fitted, searched, flat } = fit;
  const strayText = (n: number): string => {
    const shown = [...x.subarray(n * dimension, n * dimension + Math.min(dimension, NAMED_COORDINATES))].map((value) =>
      String(Number(value.toPrecision(6))),
    );
    return `(${[...shown, ...(dimension > NAMED_COORDINATES ? ["…"] : [])].join(", ")}) in row ${rows[n] + 1} of the data`;
  };
  const kept = total - strays.length - (weights?.filter((weight) => weight === 0).length ?? 0);
  const how = count
    ? ""
    : `, the number that the Bayesian information criterion (BIC) prefers${searched < kept ? ` on a subset of ${counted(searched, "point")}` : ""}`;
  const notes = [
    strays.length > 0 &&
      `The fit left out ${counted(strays.length, "point")} far from all others: ${listed(strays.map(strayText))}.`,
    `The fit has ${counted(components.length, "Gaussian")}${how}.${fitted < kept ? ` It used ${brief(fitted)} of the points.` : ""}`,
    !count &&
      components.length >= NEAR_CAP * MAX_SEARCHED &&
      `The automatic search tries at most ${MAX_SEARCHED} components, and more may fit better. You can set the number of components yourself.`,
    flat > 0 &&
      `The fit has ${counted(flat, "flat component")}, with almost no variance in some direction. This happens when values repeat, columns depend on each other, or there are few points.`,
  ];
  return { components, strays, notes: notes.filter((note) => note !== false) };
}
