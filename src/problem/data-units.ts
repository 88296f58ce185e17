/** Recognises the two fields that relate a problem to the data that it was fitted to. They change no mathematics. */

import { isFields } from "./schema/fields.ts";

const isTime = (time: unknown): boolean =>
  isFields(time) && typeof time.name === "string" && Number.isFinite(time.origin);

const isScale = (scale: unknown): boolean =>
  isFields(scale) &&
  typeof scale.name === "string" &&
  Number.isFinite(scale.centre) &&
  Number.isFinite(scale.deviation) &&
  scale.deviation !== 0;

export function isDataUnits(units: unknown, dimension: number): boolean {
  if (!isFields(units) || (units.time === undefined && units.scales === undefined)) return false;
  const { time, scales } = units;
  const hasScales = Array.isArray(scales) && scales.length === dimension && scales.every(isScale);
  return (time === undefined || isTime(time)) && (scales === undefined || hasScales);
}

export const isListOfNames = (names: unknown, dimension: number): boolean =>
  Array.isArray(names) && names.length === dimension && names.every((name) => typeof name === "string");
