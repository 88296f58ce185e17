import { expect, test } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { removeComponent } from "../problem/edits/components.ts";
import { removeCorridor } from "../problem/edits/corridor.ts";
import { setCoupling, setSimulation } from "../problem/edits/edit.ts";
import { equalComponents, evenProtocol, problemOf, round } from "../problem/presets/build.ts";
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

test("a metric that does not apply to the problem is null", () => {
  const lone = removeCorridor(removeComponent("target", 0)(e1));
  const figures = ["corridorLoss", "obstacleLoss", "commitment", "branchingTime"];
  expect(measure(lone, ...figures.map((figure) => ({ figure })))).toEqual([null, null, null, null]);
});

test("goals about the simulation follow its settings", () => {
  const under = (settings) => measure(setSimulation(settings)(e1), { figure: "steps" }, { figure: "stepBlur" });
  // The step blur is κ h divided by the target's smallest variance, which is 0.05.
  expectClose(under({ steps: 200 }), [200, 0.1], 1e-12);
  expect(under({ integrator: "exact" })).toEqual([600, 0]);
});

const gaussianFlow = (mean, variance, simulation = {}) =>
  problemOf({
    protocol: evenProtocol(1, () => ({ nu: [0, 0], kappa: 1e-6 })),
    source: { kind: "mixture", components: equalComponents([[0, 0]], round(1)) },
    target: { components: equalComponents([mean], round(variance)) },
    simulation: { stochasticity: 0, ...simulation },
  });

test("a matched flow between two Gaussians is straight, remembers its start, and needs one step", () => {
  const problem = setCoupling("matched")(gaussianFlow([3, 1], 0.25, { steps: 1 }));
  const figures = ["pathBend", "startMemory", "pathError"].map((figure) => ({ figure }));
  expectClose(measure(problem, ...figures), [0, 1, 0], 1e-5);
});

test("one Euler step of an independent flow lands on the mean, a Rayleigh distance from where it should", () => {
  const [error, evaluations] = measure(
    gaussianFlow([3, 1], 0.25, { steps: 1 }),
    { figure: "pathError" },
    { figure: "evaluations" },
  );
  const standardError = (0.5 * Math.sqrt(2 - Math.PI / 2)) / Math.sqrt(512);
  expect([Math.abs(error - 0.5 * Math.sqrt(Math.PI / 2)) < 3 * standardError, evaluations]).toEqual([true, 1]);
});

test("metrics of the paths need a source with a density, and the path error needs an ODE", () => {
  expect(measure(e1, { figure: "pathBend" }, { figure: "startMemory" }, { figure: "pathError" })).toEqual([
    null,
    null,
    null,
  ]);
  expect(measure(gaussianFlow([3, 1], 1, { stochasticity: 1 }), { figure: "pathError" })).toEqual([null]);
});

test("the held-out fit of two endings is each one's density at the other's centre", () => {
  // The two endings lie 1 apart, along the axis on which their variance is 0.05.
  expectClose(measure(e1, { figure: "heldOutFit" }), -1 / 0.1 - Math.log(2 * Math.PI * Math.sqrt(0.06 * 0.05)), 1e-12);
  expect(measure(removeComponent("target", 0)(e1), { figure: "heldOutFit" })).toEqual([null]);
});

test("metrics at the probe are measured there, and are absent without a probe or outside two dimensions", () => {
  const goals = ["scoreLength", "controlLength", "lookUpGap"].map((figure) => ({ figure }));
  const at = (problem, probe) => measureGoals(solveBridge(problem), problem, goals, probe);
  const free = PRESETS["free-bridge"]();
  expectClose(at(free, [1.5, 0]), [0, 3, 0.5], 1e-12);
  expect([...at(free), ...at(PRESETS.line(), [0.5, 0])]).toEqual(Array(6).fill(null));
});

test("steps and evaluations count those that are taken, which is at least one per interval", () => {
  const under = (steps) =>
    measure(setSimulation({ integrator: "heun", steps })(e1), { figure: "steps" }, { figure: "evaluations" });
  expect([1, 10, 11].map(under)).toEqual([
    [10, 20],
    [10, 20],
    [11, 22],
  ]);
});
