/** What an imported file can be used as. */

import type { Part } from "../../../formats/import/assemble.ts";
import type { Contents } from "../../../formats/import/contents.ts";
import { ownTimeOf } from "../../../formats/import/in-units.ts";
import type { Inspection } from "../../../formats/import/interpret.ts";
import { hasVectorField, type PointSets } from "../../../formats/import/point-sets.ts";
import { isTimeName } from "../../../formats/import/tables/names.ts";
import { dimensionOf, horizonOf } from "../../../math/model.ts";
import { rename } from "../../../problem/edits/edit.ts";
import type { Problem } from "../../../problem/problem.ts";

export type Use = Part | "course" | "grade";

export interface UseProps {
  /** The file's name. */
  readonly name: string;
  /** Absent while the file is being read again. */
  readonly contents?: Contents;
  /** The notes produced while reading the file. */
  readonly notes: readonly string[];
}

export const STANDARDISE = "Standardise, for columns in unlike units";

const isCourse = ({ slices, isBatch }: PointSets): boolean => slices.length > 1 && !isBatch;

/**
 * The uses to offer for a file, each with its label. A table that failed to read still gets its choices, because it may
 * be readable for another use.
 */
export function usesOf(contents: Contents | undefined, isTable: boolean): Partial<Record<Use, string>> {
  if (!isTable && contents?.kind !== "mixture") return {};
  const hasTimes = contents?.kind === "points" && isCourse(contents);
  return {
    ...(hasTimes && { course: "Time course" }),
    target: "Target",
    source: "Start",
    waypoint: "Waypoint",
    ...(isTable && { grade: "Grade" }),
  };
}

/**
 * Guesses how the user wants to use a file. Points with the dimension of `problem` are graded if they include vector
 * fields, pairs of starts and ends, or a time column with a name such as t whose values lie within the horizon. They
 * become a waypoint if they belong to one time inside the problem's time course. Otherwise, points at several times are
 * a time course, and anything else is a target.
 */
export function likelyUse({ interpretation, table }: Inspection, problem: Problem | null, name = ""): Use {
  const contents = interpretation?.contents;
  if (contents?.kind !== "points") return "target";
  const { slices, dimension } = contents;
  if (problem && dimension === dimensionOf(problem)) {
    const hasOurTimes = table?.columns.some(({ name, role }) => role === "time" && isTimeName(name));
    const isWithin = slices.every(({ t = 0 }) => t >= 0 && t <= Math.fround(horizonOf(problem.protocol)) * (1 + 1e-6));
    if (contents.ends || hasVectorField(slices[0]) || (hasOurTimes && isWithin)) return "grade";
    const time = problem.dataUnits?.time && ownTimeIfKnown(problem, contents, name);
    if (time && time > 0 && time < horizonOf(problem.protocol)) return "waypoint";
  }
  return isCourse(contents) ? "course" : "target";
}

/**
 * Names an unnamed problem after its file, without the extension. Pasted text and sketches have no file name, so they
 * stay unnamed.
 */
export const namedAfter = (fileName: string, problem: Problem): Problem =>
  problem.name || !/.\.\w+$/.test(fileName) ? problem : rename(fileName.replace(/(\.\w+)(\.gz)?$/, ""))(problem);

/**
 * The time that the file's points belong to, or undefined. Errors are ignored here, because `assemble` reports them.
 */
export function ownTimeIfKnown(...given: Parameters<typeof ownTimeOf>): number | undefined {
  try {
    return ownTimeOf(...given);
  } catch {
    return undefined;
  }
}
