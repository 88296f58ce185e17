/** Describes what a grade compares a submission with and what it does not check, so that a pass is not overstated. */

import { isDiffusionModel } from "../../math/bridge/diffusion-model.ts";
import type { FieldName } from "../../math/checks/field-errors.ts";
import { mayMissRequestedEnds, isExactBridge, stopsOf, type BridgeProblem } from "../../math/model.ts";
import { listed, quoted } from "../../problem/input-error.ts";
import { FIELD_TITLES } from "./titles.ts";

export const OTHER_BRIDGE =
  "agreement with the true Schrödinger bridge. The reference is not the Schrödinger bridge, and a correct solver of that bridge will differ from it, except in the marginals that the problem prescribes";

export interface Coverage {
  readonly comparedWith: string;
  readonly notChecked: readonly string[];
}

/**
 * Describes what the grade at one time covers. `fields` lists the fields that the submission gives at that time, and
 * `isPaired` says whether the pairing of starts with ends is graded.
 */
export function coverageOf(
  problem: BridgeProblem,
  time: number,
  fields: readonly FieldName[],
  isPaired: boolean,
  className?: string,
): Coverage {
  const titles = fields.map((name) => FIELD_TITLES[name].toLowerCase());
  const isStop = stopsOf(problem).some((stop) => stop.time === time) && (time > 0 || problem.source.kind !== "noised");
  const isPrescribed =
    isStop && !mayMissRequestedEnds(problem) && fields.every((name) => name === "score" || name === "logDensity");
  const isModel = isDiffusionModel(problem) && problem.source.kind === "noised";
  const bridge = isExactBridge(problem)
    ? isModel
      ? "this diffusion model"
      : "this problem's Schrödinger bridge"
    : `this problem's bridge under the ${problem.coupling} coupling`;
  const what = `the exact ${listed(titles) || "marginal"}${className === undefined ? "" : `, in the class ${quoted(className)},`}`;
  const notChecked = [
    fields.length > 0 && "the fields away from the given points, and whether those points follow the marginal",
    `${isPaired ? "" : "the pairing of starts with ends, and "}the paths between the times`,
    !isExactBridge(problem) && OTHER_BRIDGE,
  ];
  return {
    comparedWith: isPrescribed ? `${what} that the problem prescribes at this time` : `${what} of ${bridge}`,
    notChecked: notChecked.filter((line) => line !== false),
  };
}

/** The "Compared with" and "Not checked" sentences for a whole submission, without duplicates. */
export function coverageLines(grades: readonly Coverage[]): string[] {
  const distinct = (texts: readonly string[]): string[] => [...new Set(texts)];
  return [
    ...distinct(grades.map(({ comparedWith }) => `Compared with ${comparedWith}.`)),
    ...distinct(grades.flatMap(({ notChecked }) => notChecked)).map((line) => `Not checked: ${line}.`),
  ];
}
