/** How a problem's times and coordinates relate to the data that it was fitted to. It changes no mathematics. */

import { dimensionOf } from "../math/model.ts";
import type { DataUnits, Problem } from "./problem.ts";
import { isFields } from "./schema/fields.ts";

const isTime = (time: unknown): boolean =>
  isFields(time) && typeof time.name === "string" && Number.isFinite(time.origin);

const isScale = (scale: unknown): boolean =>
  isFields(scale) &&
  typeof scale.name === "string" &&
  Number.isFinite(scale.centre) &&
  Number.isFinite(scale.deviation) &&
  scale.deviation !== 0;

/** A `dataUnits` of any other form is a field of the user's own. */
export function dataUnitsOf(problem: Problem): DataUnits | undefined {
  const units: unknown = problem.dataUnits;
  if (!isFields(units) || (units.time === undefined && units.scales === undefined)) return undefined;
  const { time, scales } = units;
  const hasScales = Array.isArray(scales) && scales.length === dimensionOf(problem) && scales.every(isScale);
  return (time === undefined || isTime(time)) && (scales === undefined || hasScales) ? problem.dataUnits : undefined;
}
