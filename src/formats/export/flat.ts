import { mixtureOf, momentsOf } from "../../math/bridge/mixture.ts";
import { atomsOf, horizonOf, isOneIndependentLeg } from "../../math/model.ts";
import { brief } from "../../problem/input-error.ts";
import type { Problem } from "../../problem/problem.ts";
import { formatJson } from "../text/format-json.ts";

/**
 * Writes a problem in the flat form: JSON with the field names of the paper's Python code. That code assumes T = 1, κ =
 * 1 and one starting point, and `warnings` says where the problem differs.
 */
export function flatForm(problem: Problem): { text: string; warnings: string[] } {
  const { protocol, source } = problem;
  const { components } = problem.target;
  const { breaks, intervals } = protocol;
  const text = formatJson({
    breaks,
    beta: intervals.map(({ beta }) => beta),
    nu: intervals.map(({ nu }) => nu),
    sigma: intervals.map(({ sigma }) => sigma),
    x0: source.kind === "point" ? source.position : momentsOf(mixtureOf(atomsOf(problem))).mean.toList(),
    weights: components.map(({ weight }) => weight),
    means: components.map(({ mean }) => mean),
    covs: components.map(({ covariance }) => covariance),
  });
  const warnings = [
    horizonOf(protocol) !== 1 &&
      `The paper's code assumes T = 1, and these breaks end at ${brief(horizonOf(protocol))}.`,
    intervals.some(({ kappa }) => kappa !== 1) && "The flat form has no κ, so it describes this problem with κ = 1.",
    source.kind === "noised" && "The flat form has no noised source, so x0 is the origin.",
    source.kind !== "point" &&
      source.kind !== "noised" &&
      "The flat form has one start, so x0 is the mean of this source.",
    !isOneIndependentLeg(problem) &&
      source.kind !== "noised" &&
      "The flat form has no coupling and no waypoints, so it leaves them out.",
  ];
  return { text, warnings: warnings.filter((warning) => warning !== false) };
}
