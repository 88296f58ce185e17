import { test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { randomProblem } from "../../../test/support/random-problem.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { weightedSum } from "../linalg/vector.ts";
import { standardNodesOf } from "../sampling/expectation.ts";
import { informationIn } from "./commitment.ts";
import { costsOf, perStartEffortOf } from "./costs.ts";

test.each(["point", "samples", "mixture"])("from a %s, pooled costs are the mean of each ending's own", (source) => {
  const problem = randomProblem(7, { components: 5, source });
  const { components } = problem.target;
  const costValuesOf = (bridge) => [...Object.values(costsOf(bridge)), perStartEffortOf(bridge).value];
  const alone = components.map((one) => solveBridge({ ...problem, target: { components: [{ ...one, weight: 1 }] } }));
  const expected = weightedSum(
    alone.map(costValuesOf),
    components.map(({ weight }) => weight),
  );
  const bridge = solveBridge(problem);
  const [leg] = bridge.legs;
  // Five endings in the plane are summed by quadrature, whatever the budget.
  expected[2] -= informationIn(leg.target, leg, standardNodesOf(leg.target, 0)).value;
  expectClose(costValuesOf(bridge), expected, 1e-9);
});
