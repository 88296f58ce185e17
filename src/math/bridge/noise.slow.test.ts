import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { coupledProblem, expectContinuity, withSingularNoise } from "../../../test/support/random-problem.ts";
import { standardScore, worstScore } from "../../../test/support/statistics.ts";
import { addMomentum, removeMomentum, setFriction } from "../../problem/edits/momentum.ts";
import { changeIntervals, mergeIntervals } from "../../problem/edits/intervals.ts";
import { hasMomentum } from "../../problem/momentum.ts";
import { equalComponents, problemOf } from "../../problem/presets/build.ts";
import { PRESETS } from "../../problem/presets/index.ts";
import { forcedProtocol, variances } from "../../problem/presets/momentum.ts";
import { reportOf } from "../../problem/report.ts";
import { revalidated } from "../../problem/schema/parse-problem.ts";
import { solveChecked } from "../../problem/solve.ts";
import { stepTableFor } from "../../problem/step-table.ts";
import { diagonalRows, minus, plus, scaledIdentityRows } from "../linalg/vector.ts";
import { Cloud } from "../particles/cloud.ts";
import { evaluateFields } from "./evaluate.ts";
import { momentsAt } from "./marginal.ts";
import { coefficientsOf, segmentOver } from "./segment.ts";

function restToRest(distance, kappa, horizon) {
  const { intervals } = forcedProtocol(1, kappa, 0, () => ({ guide: [0, 0], stiffness: [0, 0] }));
  return problemOf({
    protocol: { breaks: [0, horizon], intervals },
    source: { kind: "point", position: [0, 0, 0, 0] },
    target: { components: equalComponents([[distance, 0, 0, 0]], variances(0.02, 0.1)) },
  });
}

test.each([
  [2, 1, 1],
  [0.5, 7, 0.3],
  [30, 0.01, 20],
])(
  "moving %f from rest to rest, with κ = %f in the time %f, adds 6 L² / (κ T³) to the effort",
  (distance, kappa, horizon) => {
    const [moved, still] = [distance, 0]
      .map((each) => restToRest(each, kappa, horizon))
      .map((problem) => reportOf(solveChecked(problem), problem));
    for (const effort of ["controlEffort", "fieldEffort"])
      expectClose(
        (moved[effort].value - still[effort].value) / ((6 * distance ** 2) / (kappa * horizon ** 3)),
        1,
        1e-7,
      );
  },
);

test.each([1e-9, 1e-4, 3])("after the time %f, the position has the variance κ t³ / 3", (time) => {
  const { R } = segmentOver(coefficientsOf(restToRest(1, 2, 1).protocol.intervals[0]), time);
  expectClose([R.at(0, 0) / time ** 3, R.at(0, 2) / time ** 2, R.at(2, 2) / time], [2 / 3, 1, 2], 1e-13);
});

const CASES = [
  ["a point", { source: "point", coupling: "independent" }],
  ["independent mixtures", { coupling: "independent" }],
  ["matched mixtures and a waypoint", { shares: [0.5] }],
  ["a Schrödinger bridge", { coupling: "schrodinger" }],
].map(([name, options]) => [name, coupledProblem(11, { dimension: 3, ...options })]);

test.each(CASES)("from %s, κ I as a matrix gives what the number κ gives", (_, problem) => {
  const asMatrix = changeIntervals([0, 2], ({ kappa }) => ({ kappa: scaledIdentityRows(3, kappa) }))(problem);
  const [expected, found] = [problem, asMatrix].map((each) => {
    const bridge = solveChecked(each);
    const { control, velocity, logDensity } = evaluateFields(bridge, 0.3, [[0.2, -0.4, 1]]);
    const { controlEffort, fieldEffort } = reportOf(bridge, each);
    const paths = ["euler", "heun", "exact"].map((integrator) =>
      new Cloud(stepTableFor(bridge, { integrator, steps: 200 }), { seed: 1, count: 2 }).pointsAt(bridge.horizon),
    );
    return [control, velocity, logDensity, controlEffort.value, fieldEffort.value, paths];
  });
  expectClose(found, expected, 1e-8);
});

test.each(CASES)("from %s under a singular noise, the velocity carries the density", (_, problem) => {
  const bridge = solveChecked(withSingularNoise(problem));
  const time = 0.62 * bridge.horizon;
  const { mean, covariance } = momentsAt(bridge, time);
  expectContinuity(bridge, time, plus(mean.toList(), covariance.cholesky().apply([0.3, -0.5, 0.2])));
});

const planar = (options) => setFriction(1)(addMomentum(coupledProblem(12, options)));
const METHODS = [
  ["exact", 1, 20],
  ["euler", 1, 1500],
  ["heun", 0, 300],
  ["heun", 2, 600],
];

test.each([
  ...[
    { source: "point", coupling: "independent" },
    { coupling: "independent" },
    { shares: [0.5] },
    { coupling: "schrodinger" },
  ].flatMap((options) => METHODS.map((method) => [options, ...method])),
  ...METHODS.slice(0, 2).map((method) => [{ source: "samples", coupling: "independent" }, ...method]),
])(
  "with momentum and %j, %s at a stochasticity of %i keeps the exact marginal",
  (options, integrator, stochasticity, steps) => {
    const bridge = solveChecked(planar(options));
    const table = stepTableFor(bridge, { integrator, stochasticity, steps });
    const cloud = new Cloud(table, { seed: 2, count: 2048 });
    expect(table.check().warning).toBeNull();
    for (const share of [0.05, 0.4, 1])
      expect(worstScore(bridge, share * bridge.horizon, cloud.positionsAt(share * bridge.horizon))).toBeLessThan(4);
  },
);

test.each([
  ["euler", 1],
  ["heun", 0],
])(
  "from a point, %s at a stochasticity of %i is exact until a tenth of the horizon, and is warned of too few steps",
  (integrator, stochasticity) => {
    const bridge = solveChecked(restToRest(2, 1, 1));
    const table = stepTableFor(bridge, { integrator, stochasticity, steps: 10 });
    const { mean, covariance } = momentsAt(bridge, 0.1);
    const squares = new Cloud(table, { seed: 0, count: 4096 })
      .pointsAt(0.1)
      .map((point) => minus(point, mean.toList())[0] ** 2);
    expect(standardScore(squares, covariance.at(0, 0))).toBeLessThan(4);
    expect(table.check().warning).not.toBeNull();
  },
);

test("a problem that cannot be steered is refused with its directions", () => {
  const withNoise = (kappa, sigma) => changeIntervals([0], () => ({ kappa, sigma }))(PRESETS.throw());
  const { sigma, kappa } = PRESETS.throw().protocol.intervals[0];
  expect(() => solveChecked(withNoise(diagonalRows([0, 0, 1, 0]), sigma))).toThrow(
    /intervals\[0\].kappa .* along y \(.*\) and vy \(/,
  );
  expect(() => solveChecked(withNoise(kappa, scaledIdentityRows(4, 1)))).toThrow(/along x \(.*\) and y \(/);
  const diagonal = changeIntervals([0], () => ({
    kappa: [
      [1, 1],
      [1, 1],
    ],
  }))(PRESETS["free-bridge"]());
  expect(() => solveChecked(diagonal)).toThrow("the direction (0.707, -0.707)");
});

test.each(["e1-baseline", "e2-baseline", "split-and-reunion", "obstacle-course", "time-course"])(
  "%s can be given momentum, and lose it again",
  (name) => {
    const problem = PRESETS[name]();
    const forced = revalidated(addMomentum(problem));
    expect([
      hasMomentum(forced),
      hasMomentum(mergeIntervals(0, forced.protocol.intervals.length - 1)(forced)),
      solveChecked(forced).dimension,
    ]).toEqual([true, true, 4]);
    const { source, target, waypoints, objective } = revalidated(removeMomentum(forced));
    const numbers = (value) =>
      JSON.parse(JSON.stringify(value), (_, each) => (typeof each === "number" ? each.toFixed(9) : each));
    expect(numbers([source, target, waypoints, objective])).toEqual(
      numbers([problem.source, problem.target, problem.waypoints, problem.objective]),
    );
  },
);
