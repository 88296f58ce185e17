/**
 * Converts between a problem file and a `Problem`. No other module does this. Decoding fills in the defaults and
 * records the file's layout: which fields it had, and in what order. Encoding follows that layout and chooses the
 * version, so a file that is read and written again keeps its fields and their order.
 */

import { DEFAULT_LEARNING } from "../math/learning/settings.ts";
import { dimensionOf } from "../math/model.ts";
import { EMPTY_OBJECTIVE } from "../math/objective.ts";
import { momentOf } from "./data-clock.ts";
import {
  DEFAULT_SIMULATION,
  FORMAT,
  isSame,
  type Layout,
  type Problem,
  type ProblemFields,
  type ProblemFile,
} from "./problem.ts";
import { isFields, type Fields } from "./schema/fields.ts";
import { inLowestVersion, inNewestVersion, versionOfField } from "./schema/version-rules.ts";

/**
 * The default of every field, or `undefined` if the field has none. A field whose default is an object is called a
 * section, and the fields inside it have their own defaults.
 */
const DEFAULTS = {
  name: undefined,
  description: undefined,
  protocol: undefined,
  source: undefined,
  target: undefined,
  coupling: "independent",
  waypoints: [],
  objective: EMPTY_OBJECTIVE,
  learning: DEFAULT_LEARNING,
  blocks: [],
  simulation: DEFAULT_SIMULATION,
  coordinates: undefined,
  dataUnits: undefined,
} satisfies Record<keyof ProblemFields, unknown> & Partial<Problem>;

/** `file` must be valid. `parseProblem` validates what comes from outside the lab, and then calls this. */
export function decodeProblem(file: ProblemFile): Problem {
  const known: Fields = { ...DEFAULTS };
  const newest = inNewestVersion(file);
  // If `coordinates` or `dataUnits` does not have the expected form, it is kept as one of the user's custom fields.
  if (!isListOfNames(file.coordinates, dimensionOf(file))) delete known.coordinates;
  if (!isDataUnits(newest.dataUnits, dimensionOf(file))) delete known.dataUnits;
  // The layout records where `format` and `version` stood in the file, but not their values, which encoding chooses.
  const fields = { ...newest, format: undefined, version: undefined };
  const { values, layout } = overlay({ values: DEFAULTS, layout: {} }, fields, known);
  return { ...values, layout } as Problem;
}

export function encodeProblem({ layout, ...values }: Problem): ProblemFile {
  return inLowestVersion({ ...fieldsToWrite({ values, layout }, DEFAULTS), format: FORMAT }) as unknown as ProblemFile;
}

/**
 * Sets fields as if the file had them, so that they are written even if they equal their defaults. Within `objective`,
 * `learning` and `simulation`, the fields that are not given stay as they are.
 */
export function withFields({ layout: oldLayout, ...oldValues }: Problem, fields: Partial<ProblemFields>): Problem {
  const { values, layout } = overlay({ values: oldValues, layout: oldLayout }, fields, DEFAULTS);
  return { ...values, layout } as Problem;
}

export function withoutDescription(problem: Problem): Problem {
  const layout = Object.fromEntries(Object.entries(problem.layout).filter(([key]) => key !== "description"));
  return { ...problem, description: undefined, layout };
}

/** Whether the file or an edit gave this setting a value, which may equal the default. */
export const isChosen = ({ layout }: Problem, setting: keyof Problem["simulation"]): boolean =>
  layout.simulation?.section?.[setting]?.isChosen === true;

/** Whether the file had a field of this name that is kept only as a custom field, with no effect. */
export const hasOwnField = ({ layout }: Problem, key: keyof Problem): boolean => layout[key]?.own !== undefined;

/** A whole problem, or one section of it. */
interface Decoded {
  readonly values: Fields;
  readonly layout: Layout;
}

/**
 * A field that was added after version 1 is left out while it has its default value, because writing it would
 * needlessly raise the file's version.
 */
const isLeftOutAtDefault = (path: readonly string[]): boolean => versionOfField(path) > 1;

/**
 * Merges the `given` fields into the values and layout in `old`. A key that is not in `defaults` is kept as a custom
 * field.
 */
function overlay(old: Decoded, given: Fields, defaults: Fields, path: readonly string[] = []): Decoded {
  const values = { ...old.values };
  const layout = new Map(Object.entries(old.layout));
  for (const [key, value] of Object.entries(given)) {
    const fallback = defaults[key];
    if (!Object.hasOwn(defaults, key)) {
      layout.set(key, value === undefined ? undefined : { own: value });
    } else if (fallback === undefined) {
      values[key] = value;
      layout.set(key, undefined);
    } else if (isFields(fallback) && isFields(value)) {
      const oldSection = { values: values[key] as Fields, layout: layout.get(key)?.section ?? {} };
      const section = overlay(oldSection, value, fallback, [...path, key]);
      values[key] = section.values;
      const isEmptied = Object.keys(section.layout).length === 0 && Object.keys(value).length > 0;
      if (isEmptied) layout.delete(key);
      else layout.set(key, { section: section.layout });
    } else if (value === undefined || (isLeftOutAtDefault([...path, key]) && isSame(value, fallback))) {
      values[key] = fallback;
      layout.delete(key);
    } else {
      values[key] = value;
      layout.set(key, { isChosen: true });
    }
  }
  return { values, layout: Object.fromEntries(layout) };
}

/**
 * The fields to write to a file: those in the layout, in its order, and then any other field that differs from its
 * default.
 */
function fieldsToWrite({ values, layout }: Decoded, defaults: Fields, path: readonly string[] = []): Fields {
  const fields = new Map<string, unknown>();
  for (const key of new Set([...Object.keys(layout), ...Object.keys(defaults)])) {
    const hasPlace = Object.hasOwn(layout, key);
    const fallback = defaults[key];
    if (!Object.hasOwn(defaults, key) || layout[key]?.own !== undefined) {
      fields.set(key, layout[key]?.own);
    } else if (isFields(fallback)) {
      const decoded = { values: values[key] as Fields, layout: layout[key]?.section ?? {} };
      const section = fieldsToWrite(decoded, fallback, [...path, key]);
      if (hasPlace || Object.keys(section).length > 0) fields.set(key, section);
    } else if (!isSame(values[key], fallback) || (hasPlace && !isLeftOutAtDefault([...path, key]))) {
      fields.set(key, values[key]);
    }
  }
  return Object.fromEntries(fields);
}

const isTime = (time: unknown): boolean =>
  isFields(time) &&
  typeof time.name === "string" &&
  Number.isFinite(time.origin) &&
  (time.date === undefined || Number.isFinite(momentOf(String(time.date))));

const isScale = (scale: unknown): boolean =>
  isFields(scale) &&
  typeof scale.name === "string" &&
  Number.isFinite(scale.centre) &&
  Number.isFinite(scale.deviation) &&
  scale.deviation !== 0;

function isDataUnits(units: unknown, dimension: number): boolean {
  if (!isFields(units) || (units.time === undefined && units.scales === undefined)) return false;
  const { time, scales } = units;
  const hasScales = Array.isArray(scales) && scales.length === dimension && scales.every(isScale);
  return (time === undefined || isTime(time)) && (scales === undefined || hasScales);
}

const isListOfNames = (names: unknown, dimension: number): boolean =>
  Array.isArray(names) && names.length === dimension && names.every((name) => typeof name === "string");
