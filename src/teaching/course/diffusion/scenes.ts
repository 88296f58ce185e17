/**
 * The problems of the course's second part, on diffusion models. They are not taken from the presets, because saved
 * attempts and hand-ins are compared with them, so they must not change when a preset does.
 */

import { plus, range, type Rows } from "../../../math/linalg/vector.ts";
import type { Component, TargetComponent } from "../../../math/model.ts";
import { normalVector } from "../../../math/sampling/noise.ts";
import { equalComponents, evenProtocol, onCircle, problemOf, round, tidy } from "../../../problem/presets/build.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Setup } from "../../lesson.ts";

export const NOISE = { kind: "mixture", components: equalComponents([[0, 0]], round(1)) } as const;

/**
 * The noise rate in each fifth of the time, from the noise to the data. The rates average 10, as in the usual linear
 * schedule.
 */
const NOISE_RATES = [20, 14, 9, 5, 2];

const ring = (count: number, radius: number): Rows => range(count).map((k) => onCircle(radius, 0.25 + k / count));

export const THREE_BLOBS = equalComponents(ring(3, 3), round(0.08));
export const EIGHT_BLOBS = equalComponents(ring(8, 3), round(0.03));
export const TWO_BLOBS = equalComponents(ring(2, 2.5), round(0.08));

export const TWO_CLASSES = equalComponents(
  [
    [0.6, 0],
    [-0.6, 0],
  ],
  round(0.3),
).map((component, k) => ({ ...component, class: ["cat", "dog"][k] }));

/** Points that lie unevenly along a circle, each as a very narrow Gaussian. */
export const TRAINING_SET = equalComponents(
  ring(32, 2.6).map((point, n) => plus(point, normalVector(5, n, 0, 2), 0.09).map(tidy)),
  round(0.001),
);

export const SQUARE: Setup["camera"] = { centre: [0, 0.55], span: [8.2, 8.2] };

/** A variance-preserving diffusion, from the noise to the data. */
export const diffusionTo = (components: readonly TargetComponent[], name = "Diffusion model"): Problem =>
  problemOf({
    name,
    protocol: evenProtocol(NOISE_RATES.length, (time) => {
      const kappa = NOISE_RATES[Math.floor(time * NOISE_RATES.length)];
      return { nu: [0, 0], kappa, sigma: round(kappa / 2) };
    }),
    source: { kind: "noised" },
    target: { components },
    simulation: { steps: 400, particles: 2048 },
  });

/** Flow matching from pure noise to the data: a bridge with almost no noise, run as an ODE. */
export const flowTo = (components: readonly Component[], name = "Flow matching"): Problem =>
  problemOf({
    name,
    protocol: evenProtocol(1, () => ({ nu: [0, 0], kappa: 1e-4 })),
    source: NOISE,
    target: { components },
    simulation: { integrator: "heun", steps: 100, particles: 2048, stochasticity: 0 },
  });
