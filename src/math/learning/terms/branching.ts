/**
 * The aim that a block branches at time t. With V the block's variance:
 *
 *     χ(t)² + the mean over 0 < s ≤ t of max(0, χ(s))²        χ(s) = log(2 V(s) / V(T)) − ½ log(s / t)
 *
 * The second part penalises the variance for exceeding a ceiling, which rises to half of the final variance at time t.
 * Without the ceiling, the cheapest protocol would let the variance reach that half early, and then squeeze it back or
 * hold it there. The branching time would not move.
 */

import type { Instant } from "../../bridge/instant.ts";
import { mixtureOf, momentsOf } from "../../bridge/mixture.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { LOG, SQUARED_EXCESS } from "../../linalg/scalar-functions.ts";
import { range } from "../../linalg/vector.ts";
import { branchingTimes } from "../../metrics/branching.ts";
import type { BranchingAim } from "../../objective.ts";
import { aimTerm, blockNamed, traceOver, within } from "./aim.ts";

/** The aim is met if the branching time is within this fraction of the horizon from the wanted time. */
const TOLERANCE = 0.01;
const START_PANELS = 7;

export const branchingTerm = aimTerm<BranchingAim>({
  name: "branching",
  label: "Branching time",
  quantity: "The branching time",
  samplerOf({ time, block }, { problem, panels }) {
    const trace = traceOver(problem, block);
    const final = trace(momentsOf(mixtureOf(problem.target.components)).covariance).value;
    const excess = ({ moments, split }: Instant): Matrix =>
      trace(moments.covariance)
        .scale(2 / final / Math.sqrt(split.time / time))
        .map(LOG);
    const ceiling = (instant: Instant): Matrix => excess(instant).map(SQUARED_EXCESS);
    const miss = (instant: Instant): Matrix => {
      const own = excess(instant);
      return own.times(own);
    };
    // If the source is not a point, χ diverges like −log s as s approaches 0, so the panels get narrower toward time 0.
    panels.cutAt(range(problem.source.kind === "point" ? 1 : START_PANELS).map((n) => time / 4 ** n));
    return panels.sampler((nodes) => [
      ...nodes.flatMap((node) => (node.time < time ? { ...node, weight: node.weight / time, valueAt: ceiling } : [])),
      { time, weight: 1, valueAt: miss },
    ]);
  },
  read({ time, block }, bridge, problem) {
    const { first, size } = blockNamed(problem, block);
    return within(TOLERANCE * bridge.horizon, branchingTimes(bridge, [first, size], [1])[0], time);
  },
});
