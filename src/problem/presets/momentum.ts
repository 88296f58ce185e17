/** Presets in which particles have momentum and are steered by forces. */

import { diagonalRows, type Rows, type Vector } from "../../math/linalg/vector.ts";
import type { Protocol } from "../../math/model.ts";
import { driftWith, forceNoise, MOMENTUM_BLOCKS, MOMENTUM_COORDINATES } from "../momentum.ts";
import type { Problem } from "../problem.ts";
import { equalComponents, evenProtocol, problemOf, round, tidy } from "./build.ts";
import { DESCRIPTIONS } from "./descriptions.ts";

export const WITH_MOMENTUM = { coordinates: MOMENTUM_COORDINATES, blocks: MOMENTUM_BLOCKS };

/**
 * The diagonal covariance of a state (x, y, vx, vy), from the variance of the position and the variance of the
 * velocity.
 */
export const variances = (position: number, velocity: number): Rows =>
  diagonalRows([position, position, velocity, velocity]);

/**
 * A protocol for particles with momentum. For each time, `at` gives the guide point in the plane and the stiffness in x
 * and y.
 */
export const forcedProtocol = (
  count: number,
  kappa: number,
  friction: number,
  at: (time: number) => { guide: Vector; stiffness: Vector },
): Protocol =>
  evenProtocol(count, (time) => {
    const { guide, stiffness } = at(time);
    return {
      nu: [...guide.map(tidy), 0, 0],
      beta: diagonalRows([...stiffness, 0, 0]),
      sigma: driftWith(friction),
      kappa: forceNoise(kappa),
    };
  });

export function swarm(): Problem {
  const formation = [-2, -1, 0, 1, 2].map((place) => [3 - 0.4 * Math.abs(place), 0.5 * place, 3, 0].map(tidy));
  return problemOf({
    name: "A swarm",
    description: DESCRIPTIONS.swarm,
    protocol: forcedProtocol(5, 30, 0.5, (time) => ({
      guide: [6 * time - 3, 2.4 * Math.sin(Math.PI * time)],
      stiffness: [40, 40],
    })),
    source: { kind: "mixture", components: equalComponents([[-3, 0, 0, 0]], variances(0.08, 0.3)) },
    target: { components: equalComponents(formation, variances(0.006, 0.05)) },
    objective: { obstacles: [{ position: [0, 0], covariance: round(0.16), weight: 60, risk: 0.05 }] },
    simulation: { integrator: "exact", steps: 100, particles: 2048 },
    ...WITH_MOMENTUM,
  });
}

export function throwWithVelocity(): Problem {
  return problemOf({
    name: "A throw",
    description: DESCRIPTIONS.throw,
    protocol: forcedProtocol(1, 10, 0, () => ({ guide: [1.5, 0], stiffness: [0, 0] })),
    source: { kind: "point", position: [0, 0, 5, 5] },
    target: { components: equalComponents([[4, 0.5, 0, -7]], variances(0.005, 0.1)) },
    simulation: { integrator: "exact", steps: 100, particles: 4096 },
    ...WITH_MOMENTUM,
  });
}
