import { solveBridge } from "../math/bridge/bridge.ts";
import { pairCount } from "../math/bridge/pairs.ts";
import { euler } from "../math/integrators/euler.ts";
import { fromPrincipalAxes } from "../math/linalg/principal-axes.ts";
import { largest, range, sum } from "../math/linalg/vector.ts";
import type { BridgeProblem, Component } from "../math/model.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { StepTable } from "../math/particles/step-table.ts";
import { normalVector } from "../math/sampling/noise.ts";
import { evenProtocol, round } from "../problem/presets/build.ts";
import { twoMoons } from "../problem/presets/couplings.ts";
import { SUITE } from "../problem/presets/suite.ts";
import { solveChecked } from "../problem/solve.ts";
import { medians, timed, type Result } from "./measure.ts";

const NOISES = [1e-6, 1e-4, 1e-2, 1, 10];

/** Random components in the plane. No two have the same covariance, so the solver cannot share work between them. */
function scattered(count: number, seed: number): Component[] {
  const draws = range(count).map((n) => normalVector(seed, n, 0, 6));
  const total = sum(draws.map((draw) => Math.exp(draw[5] / 2)));
  return draws.map(([x, y, angle, along, across, weight]) => ({
    weight: Math.exp(weight / 2) / total,
    mean: [2 * x, 2 * y],
    covariance: fromPrincipalAxes({ angle, along: 0.05 * Math.exp(along / 2), across: 0.05 * Math.exp(across / 2) }),
  }));
}

// The problem is cloned, because the lab's workers get cloned problems, whose arrays V8 stores in a slower form.
const matched = (count: number, kappa: number): BridgeProblem =>
  structuredClone({
    protocol: evenProtocol(4, (time) => ({ nu: [time, 0], beta: round(1), kappa })),
    source: { kind: "mixture", components: scattered(count, 1) },
    target: { components: scattered(count, 2) },
    coupling: "matched",
    waypoints: [],
  });

export async function* couplingCases(): AsyncGenerator<Result> {
  for (const count of [16, 64]) {
    const name = `Solving ${count} by ${count} matched components, at the slowest κ from 10⁻⁶ to 10`;
    const times = [];
    for (const problem of NOISES.map((kappa) => matched(count, kappa)))
      times.push((await timed(name, () => solveChecked(problem), count > 16 ? 5 : 21, count > 16 ? 1 : 20)).value);
    yield { name, value: largest(times), unit: "ms" };
  }
  const bridges = [1e-4, 10].map((kappa) => solveBridge(matched(32, kappa)));
  const tables = bridges.map((bridge) => new StepTable(bridge, euler, 50));
  const times = await medians(
    tables.map((table) => () => new Cloud(table, { seed: 0, count: 512 }).positionsAt(1)),
    5,
    1,
  );
  for (const [n, { legs }] of bridges.entries()) {
    const pairs = pairCount(legs[0].significantPairs);
    yield {
      name: `A step, per particle and pair, when ${pairs} of 1,024 pairs carry weight`,
      value: (1e6 * times[n]) / (50 * 512 * pairs),
      unit: "ns",
    };
  }
}

export async function* schrodingerCases(): AsyncGenerator<Result> {
  const moons = twoMoons();
  const intervals = moons.protocol.intervals.map((interval) => ({ ...interval, kappa: 1 }));
  const exact = structuredClone<BridgeProblem>({
    ...moons,
    protocol: { ...moons.protocol, intervals },
    coupling: "schrodinger",
  });
  yield timed("Solving the Schrödinger bridge of the two moons, at κ = 1", () => solveChecked(exact), 21, 5);
  const times = [];
  for (const [name, entry] of SUITE) {
    const problem = entry.problem();
    times.push((await timed(name, () => solveChecked(problem), 1, 0)).value);
  }
  yield { name: "Solving the slowest problem of the benchmark suite", value: largest(times), unit: "ms" };
}
