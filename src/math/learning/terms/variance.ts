/** The aim that a block has a given variance V: log²(V(t) / value). */

import type { Instant } from "../../bridge/instant.ts";
import { momentsAt } from "../../bridge/marginal.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { LOG } from "../../linalg/scalar-functions.ts";
import type { VarianceAim } from "../../objective.ts";
import { aimTerm, traceOver, within } from "./aim.ts";
import { fixedSampler } from "./term.ts";

/** The aim is met if the variance differs from the wanted value by at most this fraction of that value. */
const TOLERANCE = 0.05;

export const varianceTerm = aimTerm<VarianceAim>({
  name: "variance",
  label: "Variance",
  quantity: "The variance",
  samplerOf({ time, value, block }, { problem }) {
    const trace = traceOver(problem, block);
    const valueAt = ({ moments }: Instant): Matrix => {
      const log = trace(moments.covariance)
        .scale(1 / value)
        .map(LOG);
      return log.times(log);
    };
    return fixedSampler([{ time, weight: 1, valueAt }]);
  },
  read: ({ time, value, block }, bridge, problem) =>
    within(TOLERANCE * value, traceOver(problem, block)(momentsAt(bridge, time).covariance).value, value),
});
