/** The kinds of content that the importer can find in a file. */

import { FIELDS } from "../../math/checks/field-errors.ts";
import type { IntegratorName } from "../../math/integrators/index.ts";
import { dimensionOf, type Component } from "../../math/model.ts";
import { counted, listed } from "../../problem/input-error.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Schedule } from "../../problem/schedules.ts";
import type { Lesson, Shared } from "../../teaching/lesson.ts";
import type { DatedDocument } from "../collection.ts";
import { FIELD_TITLES } from "../grading/titles.ts";
import { countOf, type PointSets } from "./point-sets.ts";

export type Contents =
  /** `native` is true for a Bridge Lab problem file, which opens without a preview, and false for a converted file. */
  | { readonly kind: "problem"; readonly problem: Problem; readonly native: boolean }
  /** `type` tells how the covariances were given, such as "diag". */
  | { readonly kind: "mixture"; readonly components: readonly Component[]; readonly type: string }
  | ({ readonly kind: "points" } & PointSets);

export interface ScheduleContents {
  readonly kind: "schedule";
  readonly schedule: Schedule;
  readonly sampler?: IntegratorName;
}

/** Contents that cannot be assembled into a single problem. The lab can open all of these kinds. */
export type LabContents =
  | ScheduleContents
  | { readonly kind: "lesson"; readonly lesson: Lesson }
  | { readonly kind: "shared"; readonly shared: Shared }
  | { readonly kind: "collection"; readonly documents: readonly DatedDocument[] };

export function dimensionOfContents(contents: Contents): number {
  if (contents.kind === "points") return contents.dimension;
  return contents.kind === "mixture" ? contents.components[0].mean.length : dimensionOf(contents.problem);
}

/** One sentence that tells the user what the file was found to contain. */
export function summaryOf(contents: Contents | LabContents): string {
  if (contents.kind === "lesson") return `A lesson of ${counted(contents.lesson.steps.length, "step")}.`;
  if (contents.kind === "schedule") return "The schedule of a diffusion model.";
  if (contents.kind === "shared") return "A saved state of the lab.";
  if (contents.kind === "collection") return `A collection of ${counted(contents.documents.length, "problem")}.`;
  const dimension = dimensionOfContents(contents);
  if (contents.kind === "mixture") {
    return `A mixture of ${counted(contents.components.length, "Gaussian")} in ${dimension}-D, with ${contents.type} covariances.`;
  }
  if (contents.kind === "problem") {
    const { protocol, target } = contents.problem;
    return `A ${dimension}-D problem with ${counted(protocol.intervals.length, "interval")} and ${counted(target.components.length, "target component")}.`;
  }
  const { slices, ends } = contents;
  const ofEnds = ends && `The starts and ends of ${counted(ends.end.rows.length, "path")} in ${dimension}-D.`;
  if (ofEnds && ends.areAlone) return ofEnds;
  const times = slices[0].t === undefined ? "" : ` at ${counted(slices.length, "time")}`;
  const fields = listed(
    FIELDS.filter((name) => slices[0][name]).map((name) => `the ${FIELD_TITLES[name].toLowerCase()}`),
  );
  return `${counted(countOf(slices), "point")} in ${dimension}-D${times}${fields && `, with ${fields} at each`}.${ofEnds ? ` ${ofEnds}` : ""}`;
}
