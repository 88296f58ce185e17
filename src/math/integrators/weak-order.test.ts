import { expect, test } from "vitest";
import { randomProblem } from "../../../test/support/random-problem.ts";
import { standardScore } from "../../../test/support/statistics.ts";
import { vectorProblem } from "../../../test/support/vectors.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, minus, plus, range, sum, unitVector } from "../linalg/vector.ts";
import { BATCH, ParticleBatch } from "../particles/batch.ts";
import { Cloud } from "../particles/cloud.ts";
import { hasStepError } from "../particles/integrator.ts";
import { StepTable } from "../particles/step-table.ts";
import { euler } from "./euler.ts";
import { INTEGRATORS } from "./index.ts";

/**
 * With one component a step is affine in position and noise, so the real kernel yields its moments without sampling.
 */
function finalMoments(bridge, integrator, steps) {
  const table = new StepTable(bridge, integrator, steps);
  const batch = Object.assign(new ParticleBatch(table.shape.sizes), { count: 1 });
  const takeStep = integrator.createKernel(batch, table.shape);
  const batchOf = ([first, second]) => Object.assign(batch.allocate(), { 0: first, [BATCH]: second });
  let [mean, covariance] = [[0, 0], Matrix.zeros(2)];
  for (const step of range(steps)) {
    const chunk = table.chunkWith(step);
    const move = (position, noise) => {
      batch.x.set(batchOf(position));
      takeStep(chunk.data, (step - chunk.first) * table.shape.rowLength, batchOf(noise));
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
  ["mean", "covariance"].map((moment) => ({ ...integrator, moment })),
);

test.each(ORDERS)(
  "with $name, the error in the final $moment falls at order $weakOrder, and to zero",
  ({ moment, ...integrator }) => {
    const bridge = solveBridge(randomProblem(4, { components: 1 }));
    const steps = [200, 400, 800, 1600, 3200];
    const errors = steps.map((n) =>
      finalMoments(bridge, integrator, n)[moment].minus(bridge.targetMoments[moment]).norm1(),
    );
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
    // Both exits of E1 have one law in the first coordinate, so one exit alone predicts it.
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
