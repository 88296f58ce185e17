import { expect, test } from "vitest";
import { coupledProblem, randomProblem } from "../../../test/support/random-problem.ts";
import { standardScore } from "../../../test/support/statistics.ts";
import { vectorProblem } from "../../../test/support/vectors.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, minus, plus, range, sum, unitVector } from "../linalg/vector.ts";
import { BATCH, ParticleBatch } from "../stepping/batch.ts";
import { Cloud } from "../particles/cloud.ts";
import { StepTable } from "../particles/step-table.ts";
import { euler } from "./euler.ts";
import { INTEGRATORS } from "./index.ts";
import { hasStepError } from "./integrator.ts";

/**
 * Computes the mean and covariance at the final time without sampling. With one target component, a step is affine in
 * the position and the noise, so probing the real kernel with unit vectors gives the exact moments.
 */
function finalMoments(bridge, integrator, steps, stochasticity) {
  const table = new StepTable(bridge, integrator, steps, stochasticity);
  const batch = Object.assign(new ParticleBatch(table.shape.sizes), { count: 1 });
  const takeStep = table.scheme.createKernel(batch);
  const batchOf = ([first, second]) => Object.assign(batch.allocate(), { 0: first, [BATCH]: second });
  let mean = [0, 0];
  let covariance = bridge.legs[0].sourceMoments.covariance;
  for (const step of range(steps)) {
    const chunk = table.chunkWith(step);
    const move = (position, noise) => {
      batch.x.set(batchOf(position));
      takeStep(chunk.data, (step - chunk.first) * table.shape.rowLength, batchOf(noise), step);
      return [batch.x[0], batch.x[BATCH]];
    };
    const next = move(mean, [0, 0]);
    const jacobian = (f) => Matrix.fromColumns(range(2).map((j) => minus(f(unitVector(2, j)), next)));
    const carried = jacobian((e) => move(plus(mean, e), [0, 0])).sandwich(covariance);
    covariance = carried.plus(jacobian((e) => move(mean, e)).sandwich(Matrix.identity(2)));
    mean = next;
  }
  return { mean: Matrix.column(plus(mean, table.shape.origin)), covariance };
}

const ORDERS = INTEGRATORS.filter(hasStepError).flatMap((integrator) =>
  ["mean", "covariance"].flatMap((moment) =>
    [0, 1, 3].map((stochasticity) => ({ ...integrator, moment, stochasticity })),
  ),
);

/** One Gaussian to another, through a third that lies within an interval. */
function throughWaypoint() {
  const { source, waypoints, ...problem } = coupledProblem(4, { components: 1, shares: [0.45] });
  const first = ({ components, ...rest }) => ({ ...rest, components: components.slice(0, 1) });
  return { ...problem, source: first(source), waypoints: waypoints.map(first) };
}

test.each(ORDERS)(
  "with $name at a stochasticity of $stochasticity, the error in the final $moment falls at order $weakOrder, and to zero",
  ({ moment, stochasticity, ...integrator }) => {
    const bridge = solveBridge(
      integrator.name === "euler" && stochasticity === 1 ? randomProblem(4, { components: 1 }) : throughWaypoint(),
    );
    const steps = [200, 400, 800, 1600, 3200];
    const wanted = bridge.legs.at(-1).targetMoments[moment];
    const errors = steps.map((n) => finalMoments(bridge, integrator, n, stochasticity)[moment].minus(wanted).norm1());
    const [x, y] = [steps, errors].map((values) =>
      values.map((v) => Math.log(v) - sum(values.map(Math.log)) / values.length),
    );
    expect(Math.abs(-dot(x, y) / dot(x, x) - integrator.weakOrder)).toBeLessThan(0.03);
    expect(errors.at(-1)).toBeLessThan(2e-3);
  },
);

test.each([10, 20, 40])(
  "particles of a mixture show that same error at %i steps, within 4 standard errors",
  (steps) => {
    // Both endings of the E1 problem have the same distribution in the first coordinate, so the problem with only one
    // ending predicts the variance of that coordinate.
    const e1 = vectorProblem("e1-baseline");
    const predicted = finalMoments(
      solveBridge({ ...e1, target: { components: e1.target.components.slice(1) } }),
      euler,
      steps,
    );
    const cloud = new Cloud(new StepTable(solveBridge(e1), euler, steps), { seed: 5, count: 50_000 });
    const squares = cloud.pointsAt(1).map(([x]) => (x - predicted.mean.at(0, 0)) ** 2);
    expect(standardScore(squares, predicted.covariance.at(0, 0))).toBeLessThan(4);
    expect(standardScore(squares, 0.06)).toBeGreaterThan(20);
  },
);
