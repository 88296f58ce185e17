/** What the name of a column or an array says about it. */

import { FIELDS, type FieldName } from "../../../math/checks/field-errors.ts";

/** Lower-cases a name and removes its separators, so that "Look_Up" and "lookUp" compare equal. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

export const POINT_NAMES = "x points samples xs xt ys positions paths trajectories data arr0".split(" ");
export const TIME_NAMES = ["t", "times", "time", "ts"];

/** Whether the name is t, ts or times. By convention, these names hold times on the bridge's clock, not the data's. */
export const isTimeName = (name: string): boolean => /^(ts?|times)$/.test(name);

/** The accepted names for each field, in order of precedence. */
export const FIELD_NAMES: Record<FieldName, readonly string[]> = {
  control: ["control", "controls", "u", "us"],
  score: ["score", "scores", "s"],
  velocity: ["velocity", "velocities", "v", "vs"],
  lookUp: ["lookup", "lookups"],
  drift: ["drift", "drifts"],
  eps: ["eps", "epsilon", "epspred", "noisepred"],
  x0_pred: ["x0pred"],
  v_pred: ["vpred"],
  logDensity: ["logdensity", "logprob", "logp"],
  responsibilities: ["responsibilities", "responsibility"],
};

/**
 * Splits a column name into a stem and a position. "u_0", "u1", "u[2]", "u_y" and "uy" all have the stem "u". Sorting
 * by `place` puts the columns of one stem in order.
 */
export function partsOf(name: string): { stem: string; place: number } {
  const [, stem, suffix] = /^(.*?)[\s_.[-]*(\d+|(?<=[_.]|^[usv]?)[xyz])?\]?$/s.exec(name.toLowerCase()) ?? [];
  return { stem: plainName(stem), place: suffix === undefined ? NaN : parseInt(suffix, /\d/.test(suffix) ? 10 : 36) };
}

export function fieldNamedBy(name: string): FieldName | undefined {
  const { stem } = partsOf(name);
  return FIELDS.find((field) => FIELD_NAMES[field].includes(stem));
}

/** Like `plainName`, but also removes a unit in brackets, so that "Width (mm)" and "width" compare equal. */
export const bareName = (name: string): string => plainName(name.replace(/[([].*/, "")) || name;

/** Whether the name is a generic coordinate name: x, y, z or x1, x2, …. */
export const isCoordinateName = (name: string): boolean => /^([xyz]|x_?\d+)$/i.test(name);

/** Whether the name is a standard column name: t, time, particle, or x, y, z, u or s with an optional number. */
export const isKnownName = (name: string): boolean => /^(t|time|particle|[xyzus](_?\d+)?)$/i.test(name);

export const wordsOf = (name: string): string[] =>
  name
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .match(/[a-z]+/g) ?? [];

const hasWord =
  (pattern: RegExp) =>
  (name: string): boolean =>
    wordsOf(name).some((word) => pattern.test(word));

export const saysLabel = hasWord(/^((label|cluster|group|sample)s?|class(es)?)$/);
export const saysClass = (name: string): boolean => /^(class|label)(e?s)?$/.test(plainName(name));
export const TIMESTEP_NAMES = ["timestep", "timesteps"];
export const saysTimestep = (name: string): boolean => TIMESTEP_NAMES.includes(plainName(name));
export const saysTime = hasWord(/^(day|hour|time|timepoint|date)s?$/);
/**
 * A looser test than `saysTime`, for when a time column is expected. Words such as "year" often name an ordinary
 * measurement, so they do not count otherwise.
 */
export const mayBeTime = hasWord(
  /^(day|hour|time|timepoint|timestep|timestamp|date|week|month|year|minute|second|stage|step|frame|tau|dt)s?$/,
);
/** Whether the whole name, apart from a unit in brackets, is a word for time. */
export const isTimeWord = (name: string): boolean =>
  /^(day|hour|time|timepoint|timestamp|date|datetime|week|month|minute)s?$/.test(bareName(name));
/** Whether the name of a sheet, a file or an array gives a time, as "Day 2", "t3" and "8h" do. */
export const namesTime = (name: string): boolean =>
  saysTime(name) || /^([dt]|week)[\s_=]*\d|\d\s*(h|d|min)$/i.test(name);
/** Returns the word for time in a name, such as "day" for "Day 2". The fallback is "time". */
export const timeNameIn = (name: string): string => wordsOf(name).find(isTimeWord) ?? "time";
export const saysIdentity = (name: string): boolean => /^(id|idx|index)$/.test(wordsOf(name).at(-1) ?? "");

/**
 * Whether a column's name marks it as row labels. pandas adds another "Unnamed: 0" column each time that a table is
 * read and saved again.
 */
export const saysRowNames = (name: string): boolean =>
  /^(unnamed: 0(\.\d+)*|_row|row[ _.]?names?|particle)$/i.test(name);

export const saysWeight = (name: string): boolean => /^(w|weights?|sample[ _]?weights?)$/i.test(name);
