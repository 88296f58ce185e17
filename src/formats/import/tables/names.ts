/** What the name of a column or an array says about it. */

import { FIELDS, type FieldName } from "../../../math/checks/field-errors.ts";

/** In lower case and without separators, so that "Look_Up" and "lookUp" are one name. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

export const POINT_NAMES = "x points samples xs xt ys positions paths trajectories data arr0".split(" ");
export const TIME_NAMES = ["t", "times", "time", "ts"];

/** The names under which Bridge Lab and its users' programs write a bridge's own times. */
export const isTimeName = (name: string): boolean => /^(ts?|times)$/.test(name);

/** In order of precedence. */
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

/** "u_0", "u1", "u[2]", "u_y" and "uy" all have the stem "u". `place` puts the columns of one stem in order. */
export function partsOf(name: string): { stem: string; place: number } {
  const [, stem, suffix] = /^(.*?)[\s_.[-]*(\d+|(?<=[_.]|^[usv]?)[xyz])?\]?$/s.exec(name.toLowerCase()) ?? [];
  return { stem: plainName(stem), place: suffix === undefined ? NaN : parseInt(suffix, /\d/.test(suffix) ? 10 : 36) };
}

export function fieldNamedBy(name: string): FieldName | undefined {
  const { stem } = partsOf(name);
  return FIELDS.find((field) => FIELD_NAMES[field].includes(stem));
}

/** Without a unit in brackets, so that "Width (mm)" and "width" are one column. */
export const bareName = (name: string): string => plainName(name.replace(/[([].*/, "")) || name;

/** x, y, z and x1, x2, … say that a column is a coordinate, and nothing else. */
export const isCoordinateName = (name: string): boolean => /^([xyz]|x_?\d+)$/i.test(name);

/** The names that a table of Bridge Lab's own may have. */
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
/** A year is more often a property than a time, so it counts only when times are looked for. */
export const mayBeTime = hasWord(
  /^(day|hour|time|timepoint|timestep|timestamp|date|week|month|year|minute|second|stage|step|frame|tau|dt)s?$/,
);
/** The whole name, apart from a unit in brackets, is a word for time. */
export const isTimeWord = (name: string): boolean =>
  /^(day|hour|time|timepoint|timestamp|date|datetime|week|month|minute)s?$/.test(bareName(name));
/** A sheet, a file or an array that is named like "Day 2", "t3" or "8h". */
export const namesTime = (name: string): boolean =>
  saysTime(name) || /^([dt]|week)[\s_=]*\d|\d\s*(h|d|min)$/i.test(name);
/** What such names call the time: "day" for "Day 2". */
export const timeNameIn = (name: string): string => wordsOf(name).find(isTimeWord) ?? "time";
export const saysIdentity = (name: string): boolean => /^(id|idx|index)$/.test(wordsOf(name).at(-1) ?? "");

/** Each time that pandas reads and writes a table, the old index stays as one more "Unnamed" column. */
export const saysRowNames = (name: string): boolean =>
  /^(unnamed: 0(\.\d+)*|_row|row[ _.]?names?|particle)$/i.test(name);

export const saysWeight = (name: string): boolean => /^(w|weights?|sample[ _]?weights?)$/i.test(name);
