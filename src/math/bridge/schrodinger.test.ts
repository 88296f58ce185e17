import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { coupledProblem, expectContinuity, randomNumbers } from "../../../test/support/random-problem.ts";
import { worstScore } from "../../../test/support/statistics.ts";
import { PRESETS } from "../../problem/presets/index.ts";
import { INTEGRATORS } from "../integrators/index.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, largest, linspace, minus, plus, range, scaled, sum, unitVector, weightedSum } from "../linalg/vector.ts";
import { endMismatchOf } from "../metrics/end-mismatch.ts";
import { Cloud } from "../particles/cloud.ts";
import { StepTable } from "../particles/step-table.ts";
import { solveBridge } from "./bridge.ts";
import { conditionalAt } from "./conditional.ts";
import { endGivenStart } from "./end-given-start.ts";
import { evaluate } from "./evaluate.ts";
import { marginalAt, marginalOf, momentsAt } from "./marginal.ts";
import { momentsOf } from "./mixture.ts";
import { pooledByEnding } from "./route-paths.ts";

const withNoise = (problem, kappa) => ({
  ...problem,
  coupling: "schrodinger",
  protocol: { ...problem.protocol, intervals: problem.protocol.intervals.map((interval) => ({ ...interval, kappa })) },
});

function forSchrodingerCases(check) {
  const cases = fc.record({
    seed: fc.nat(2 ** 30),
    dimension: fc.constantFrom(2, 3, 5, 1),
    components: fc.integer({ min: 1, max: 5 }),
    kappa: fc.constantFrom(1, 0.2, 0.03, 10),
  });
  fc.assert(
    fc.property(cases, ({ seed, kappa, ...options }) => {
      const problem = withNoise(coupledProblem(seed, options), kappa);
      const [start, end] = problem.protocol.breaks.slice(seed % 3);
      check({ problem, bridge: solveBridge(problem), time: 0.6 * start + 0.4 * end, random: randomNumbers(seed + 9) });
    }),
    { seed: 1932, numRuns: 60 },
  );
}

test("every start and every ending has the weight and the mean that were asked for", () =>
  forSchrodingerCases(({ problem, bridge }) => {
    const endings = problem.target.components.length;
    for (const [time, asked, ownerOf] of [
      [0, problem.source.components, (pair) => Math.floor(pair / endings)],
      [bridge.horizon, problem.target.components, (pair) => pair % endings],
    ]) {
      const pairs = evaluate(bridge, time, []).marginal.components;
      asked.forEach(({ weight, mean }, n) => {
        const own = pairs.filter((_, pair) => ownerOf(pair) === n);
        const weights = own.map((pair) => pair.weight);
        expectClose(sum(weights), weight, 1e-12, "weight");
        expectClose(
          weightedSum(
            own.map((pair) => pair.mean),
            scaled(weights, 1 / weight),
          ),
          mean,
          1e-8,
          "mean",
        );
      });
    }
  }));

test("the velocity carries the density", () =>
  forSchrodingerCases(({ bridge, time, random }) => {
    const [{ means, covariance }] = marginalAt(bridge, time);
    expectContinuity(
      bridge,
      time,
      plus(means.columnAt(0), covariance.cholesky().apply(random.vector(bridge.dimension))),
    );
  }));

/**
 * The asymmetry of the control's Jacobian at the cloud's mean, relative to the Jacobian's norm. It is 0 if the control
 * is a gradient.
 */
function curlOf(bridge, time) {
  const x = momentsAt(bridge, time).mean.toList();
  const jacobian = Matrix.fromRows(
    x.map((_, j) =>
      minus(
        ...evaluate(
          bridge,
          time,
          [1e-5, -1e-5].map((h) => plus(x, unitVector(x.length, j), h)),
        ).control,
      ),
    ),
  );
  return jacobian.minus(jacobian.T).norm1() / jacobian.norm1();
}

test("the control is a gradient, which the matched coupling's is not", () => {
  forSchrodingerCases(({ bridge, time }) => expect(curlOf(bridge, time)).toBeLessThan(1e-5));
  expect(curlOf(solveBridge(coupledProblem(3)), 0.1)).toBeGreaterThan(1e-3);
});

test("pairs pooled by ending keep the cloud's moments, and the end given the start has the look-up for its mean", () =>
  forSchrodingerCases(({ bridge, time }) => {
    const [leg] = bridge.legs;
    const pooled = momentsOf(marginalOf(conditionalAt(leg.cascade, time), pooledByEnding(leg)));
    for (const key of ["mean", "covariance"])
      expectClose(pooled[key], momentsOf(marginalAt(bridge, time))[key], 1e-7, key);
    const start = marginalAt(bridge, 0)[0].means.columnAt(0);
    if (marginalAt(bridge, 0)[0].weights[0] > 0.01)
      expectClose(momentsOf(endGivenStart(leg)(start)).mean, evaluate(bridge, 0, [start]).lookUp, 1e-5);
  }));

const onLine = (list) =>
  list.map(([weight, mean, deviation]) => ({ weight, mean: [mean], covariance: [[deviation ** 2]] }));
const LINE = {
  protocol: {
    breaks: [0, 0.5, 1],
    intervals: [
      { beta: [[6]], nu: [1.5], sigma: [[-0.6]], kappa: 0.5 },
      { beta: [[3]], nu: [-1], sigma: [[0.4]], kappa: 0.35 },
    ],
  },
  source: {
    kind: "mixture",
    components: onLine([
      [0.6, -1, 0.5],
      [0.4, 0.8, 0.3],
    ]),
  },
  target: {
    components: onLine([
      [0.3, -1.5, 0.3],
      [0.45, 0.3, 0.25],
      [0.25, 1.8, 0.35],
    ]),
  },
  waypoints: [],
};

/**
 * Computes an interval's transition kernel on a grid, independently of the closed form. It composes 256 short steps, in
 * each of which paths are killed at a rate equal to the state cost.
 */
function kernelOn(grid, { beta: [[beta]], nu: [nu], sigma: [[sigma]], kappa }, duration) {
  const h = duration / 256;
  const variance = (kappa * Math.expm1(2 * sigma * h)) / (2 * sigma);
  const survival = grid.map((x) => Math.exp((-h * beta * (x - nu) ** 2) / 4));
  const unit = (grid[1] - grid[0]) / Math.sqrt(2 * Math.PI * variance);
  let kernel = Matrix.build(grid.length, grid.length, (i, k) => {
    const density = Math.exp(-((grid[k] - Math.exp(sigma * h) * grid[i]) ** 2) / (2 * variance));
    return density < 1e-100 ? 0 : survival[i] * unit * density * survival[k];
  });
  for (let doubling = 0; doubling < 8; doubling++) kernel = kernel.times(kernel);
  return kernel;
}

test("under a state cost and a drift, the control and the density are those of Sinkhorn's iteration on a grid", () => {
  const grid = linspace(-5, 5, 401);
  const [before, after] = LINE.protocol.intervals.map((interval) => kernelOn(grid, interval, 0.5));
  const whole = before.times(after);
  const transposed = before.times(after).T;
  const missesOf = (coupling) => {
    const bridge = solveBridge({ ...LINE, coupling });
    const at = (time) =>
      evaluate(
        bridge,
        time,
        grid.map((x) => [x]),
      );
    const [from, to, exactDensity] = [0, 1, 0.5].map((time) => at(time).logDensity.map(Math.exp));
    let phi = from;
    let psi = to;
    for (let n = 0; n < 400; n++) {
      phi = whole.apply(psi).map((total, i) => from[i] / total);
      psi = transposed.apply(phi).map((total, k) => to[k] / total);
    }
    const forward = before.T.apply(phi);
    const backward = after.apply(psi);
    const logs = backward.map(Math.log);
    const { control } = at(0.5);
    const inCloud = range(grid.length).filter((i) => exactDensity[i] > 1e-3);
    // A central difference of fourth order.
    const slopeAt = (i) => dot([1, -8, 0, 8, -1], logs.slice(i - 2, i + 3)) / (12 * (grid[1] - grid[0]));
    return {
      control: largest(inCloud.map((i) => Math.abs(0.35 * slopeAt(i) - control[i][0]))),
      density: largest(inCloud.map((i) => Math.abs(forward[i] * backward[i] - exactDensity[i]))),
    };
  };
  const [exact, matched] = ["schrodinger", "matched"].map(missesOf);
  expect(exact.control).toBeLessThan(1e-4);
  expect(exact.density).toBeLessThan(1e-5);
  expect(matched.control).toBeGreaterThan(0.05);
});

test.each(INTEGRATORS)("particles under $label begin in, and follow, the marginal that is reached", (integrator) => {
  const bridge = solveBridge(withNoise(LINE, 0.03));
  expect(endMismatchOf(bridge).source.value).toBeGreaterThan(0.1);
  const cloud = new Cloud(new StepTable(bridge, integrator, 800), { seed: 4, count: 4000 });
  for (const time of [0, 0.4, 1]) expect(worstScore(bridge, time, cloud.positionsAt(time))).toBeLessThan(4);
});

test.each([
  ["one point", coupledProblem(7, { source: "point" })],
  [
    "one Gaussian to another",
    {
      ...LINE,
      source: { kind: "mixture", components: onLine([[1, 0, 1]]) },
      target: { components: onLine([[1, 2, 0.3]]) },
    },
  ],
])("from %s it is the matched coupling", (_, problem) => {
  const [exact, matched] = ["schrodinger", "matched"].map((coupling) => {
    const bridge = solveBridge({ ...problem, coupling });
    return evaluate(bridge, 0.3, [range(bridge.dimension)]);
  });
  for (const key of ["control", "logDensity", "lookUp"]) expectClose(exact[key], matched[key], 1e-10, key);
});

test("a start and an ending of zero weight are listed with their matched moments, and change nothing", () => {
  const problem = coupledProblem(8, { coupling: "schrodinger" });
  const withIdle = (components) => components.toSpliced(1, 0, { ...components[0], weight: 0, mean: [9, 9] });
  const padded = {
    ...problem,
    source: { kind: "mixture", components: withIdle(problem.source.components) },
    target: { components: withIdle(problem.target.components) },
  };
  const [plain, kept, matched] = [problem, padded, { ...padded, coupling: "matched" }].map((each) =>
    evaluate(solveBridge(each), 0.5, [[0.3, 0.1]]),
  );
  expectClose(kept.velocity, plain.velocity, 1e-10);
  const idle = ({ marginal }) => marginal.components.filter(({ weight }) => weight === 0);
  expect([idle(kept).length, idle(kept)]).toEqual([6, idle(matched)]);
});

test("moving the whole scene far from the origin moves the bridge with it", () => {
  const problem = withNoise(PRESETS["two-moons"](), 0.3);
  const moved = (components) => components.map((each) => ({ ...each, mean: plus(each.mean, [1e4, -1e4]) }));
  const far = {
    ...problem,
    source: { kind: "mixture", components: moved(problem.source.components) },
    target: { components: moved(problem.target.components) },
  };
  expectClose(
    evaluate(solveBridge(far), 0.5, [[1e4 + 1, -1e4]]).control,
    evaluate(solveBridge(problem), 0.5, [[1, 0]]).control,
    1e-8,
  );
});

test("the mismatch of the ends is the KL divergence that a grid gives, and falls as the noise rises", () => {
  const grid = linspace(-6, 6, 1201).map((x) => [x]);
  const asked = solveBridge({ ...LINE, coupling: "matched" });
  const values = [0.05, 0.3, 2].map((kappa) => {
    const bridge = solveBridge(withNoise(LINE, kappa));
    const mismatch = endMismatchOf(bridge);
    for (const [end, time] of [
      ["source", 0],
      ["target", 1],
    ]) {
      const [p, q] = [asked, bridge].map((each) => evaluate(each, time, grid).logDensity);
      const divergence = 0.01 * dot(p.map(Math.exp), minus(p, q));
      expect(Math.abs(mismatch[end].value - divergence)).toBeLessThan(4 * mismatch[end].standardError);
    }
    return mismatch.source.value;
  });
  expect(values).toEqual(values.toSorted((a, b) => b - a));
});
