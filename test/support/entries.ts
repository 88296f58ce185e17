import { solveBridge } from "../../src/math/bridge/bridge.ts";
import { Matrix } from "../../src/math/linalg/matrix.ts";
import { Cloud } from "../../src/math/particles/cloud.ts";
import { stepTableFor } from "../../src/problem/step-table.ts";

/** Per obstacle, the share of Euler's paths that are ever seen inside it. It shares no code with the estimate of the risk. */
export function sharesEntering(problem, steps, count) {
  const table = stepTableFor(solveBridge(problem), { integrator: "euler", steps });
  const cloud = new Cloud(table, { seed: 99, count });
  const { obstacles, plane } = problem.objective;
  const precisions = obstacles.map(({ covariance }) => Matrix.fromRows(covariance).inverse().toList());
  const entered = obstacles.map(() => new Set());
  for (const time of table.grid.times) {
    const positions = cloud.positionsAt(time);
    const d = positions.length / count;
    obstacles.forEach(({ position }, n) => {
      const [a, b, , c] = precisions[n];
      for (let i = 0; i < count; i++) {
        const x = positions[i * d + plane[0]] - position[0];
        const y = positions[i * d + plane[1]] - position[1];
        if (a * x * x + 2 * b * x * y + c * y * y < 4) entered[n].add(i);
      }
    });
  }
  return entered.map(({ size }) => size / count);
}
