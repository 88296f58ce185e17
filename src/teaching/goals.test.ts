import { expect, test } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { removeComponent } from "../problem/edits/components.ts";
import { removeCorridor } from "../problem/edits/corridor.ts";
import { setSimulation } from "../problem/edits/edit.ts";
import { equalComponents, evenProtocol, problemOf } from "../problem/presets/build.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { measureGoals, meets } from "./goals.ts";

const e1 = PRESETS["e1-baseline"]();
const measure = (problem, ...goals) => measureGoals(solveBridge(problem), problem, goals);

test.each([
  [{ below: 1 }, [0.9, true], [1, false]],
  [{ above: 1 }, [1.1, true], [1, false]],
  [{ above: 0, below: 1 }, [0.5, true], [-0.5, false], [1.5, false]],
  [{ below: 1e9 }, [null, false], [NaN, false]],
])("the goal %j is met only strictly within its bounds", (goal, ...cases) =>
  expect(cases.map(([value]) => [value, meets(goal, value)])).toEqual(cases),
);

test("a goal is measured at its time: by default half-way, and at most at the horizon", () => {
  const free = evenProtocol(1, () => ({ nu: [0] }));
  const target = { components: equalComponents([[2]], [[1]]) };
  // From 0 to N(2, 1) with no stiffness, the variance at time t is t.
  const problem = problemOf({ protocol: free, source: { kind: "point", position: [0] }, target });
  const goals = [0.09, undefined, 7].map((time) => ({ figure: "spread", time }));
  expectClose(measure(problem, ...goals), [0.3, Math.SQRT1_2, 1], 1e-12);
});

test("a goal about a block takes the one that it names, or else the first", () => {
  const h1 = PRESETS["h1-release"]();
  const goals = ["branch", "trunk", undefined, "absent"].map((block) => ({ figure: "branchingTime", block }));
  const [branch, trunk, unnamed, absent] = measure(h1, ...goals);
  expect([branch.toFixed(3), unnamed, absent]).toEqual(["0.488", trunk, null]);
  expect(trunk).not.toBeCloseTo(branch, 2);
});

test("a figure that the problem lacks is null", () => {
  const lone = removeCorridor(removeComponent("target", 0)(e1));
  const figures = ["corridorLoss", "obstacleLoss", "commitment", "branchingTime"];
  expect(measure(lone, ...figures.map((figure) => ({ figure })))).toEqual([null, null, null, null]);
});

test("goals about the simulation follow its settings", () => {
  const under = (settings) => measure(setSimulation(settings)(e1), { figure: "steps" }, { figure: "stepBlur" });
  // κ h over the target's smallest variance, which is 0.05.
  expectClose(under({ steps: 200 }), [200, 0.1], 1e-12);
  expect(under({ integrator: "exact" })).toEqual([600, 0]);
});
