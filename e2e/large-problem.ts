import { linspace, range, scaledIdentityRows } from "../src/math/linalg/vector.ts";
import { normalVector } from "../src/math/sampling/noise.ts";
import { encodeProblem } from "../src/problem/decode.ts";
import { blankProblem } from "../src/problem/presets/build.ts";

/** A full matrix, which differs with the seed. */
function fullRows(dimension, seed, diagonal) {
  const skew = normalVector(1, seed, 0, dimension);
  return scaledIdentityRows(dimension, diagonal).map((row, i) =>
    row.map((entry, j) => entry + (skew[i] * skew[j] * diagonal) / (2 * Math.max(dimension, 8))),
  );
}

const mixture = (dimension, count, seed = 0) =>
  range(count).map((k) => ({
    weight: 1 / count,
    mean: normalVector(seed, k, 0, dimension),
    covariance: fullRows(dimension, 1000 * seed + k, 0.2),
  }));

function problemWith(dimension, endings, fields = {}) {
  return {
    ...encodeProblem(blankProblem(dimension)),
    name: "Large",
    target: { components: mixture(dimension, endings) },
    ...fields,
  };
}

/** In 64 dimensions, with full covariances that all differ: some 90 kB of JSON per ending, and slow to measure. */
export const largeProblem = (endings) =>
  problemWith(64, endings, { simulation: { particles: 16, steps: 20, integrator: "exact" } });

const fullProtocol = (dimension, count, stiffness = 4) => ({
  breaks: linspace(0, 1, count + 1),
  intervals: range(count).map((k) => ({
    beta: fullRows(dimension, k, stiffness),
    nu: normalVector(2, k, 0, dimension),
    sigma: fullRows(dimension, 500 + k, 0.1),
    kappa: 1,
  })),
});
const samples = (dimension, count) => ({
  source: { kind: "samples", points: range(count).map((n) => normalVector(3, n, 0, dimension)) },
});
const starts = (dimension, count) => ({ source: { kind: "mixture", components: mixture(dimension, count, 4) } });
const MATCHED = { version: 2, coupling: "matched" };
const waypoints = (dimension, count, components) =>
  range(count).map((n) => ({ time: (n + 1) / (count + 1), components: mixture(dimension, components, 5 + n) }));

/** The corners of what a file may hold. No two matrices are the same, and all are full unless the name says otherwise. */
export const AT_THE_LIMITS = {
  "d = 64, 256 endings": () => problemWith(64, 256),
  "d = 64, 256 endings, 19 Gaussian starts": () => problemWith(64, 256, starts(64, 19)),
  "d = 64, 256 intervals": () => problemWith(64, 4, { protocol: fullProtocol(64, 256) }),
  "d = 64, 256 intervals, 256 endings": () => problemWith(64, 256, { protocol: fullProtocol(64, 256) }),
  "d = 64, 256 stiff intervals": () => problemWith(64, 4, { protocol: fullProtocol(64, 256, 1e6) }),
  "d = 64, 4,882 Gaussian starts, given by their diagonals": () =>
    problemWith(64, 1, {
      source: {
        kind: "mixture",
        components: range(4882).map((n) => ({
          weight: 1,
          mean: normalVector(3, n, 0, 64),
          covariance: normalVector(4, n, 0, 64).map(Math.exp),
        })),
      },
    }),
  "d = 44, 10,000 starts": () => problemWith(44, 1, samples(44, 10_000)),
  "d = 2, 256 endings, 10,000 starts": () => problemWith(2, 256, samples(2, 10_000)),
  "d = 1, 256 endings, 10,000 starts": () => problemWith(1, 256, samples(1, 10_000)),
  "d = 2, 256 endings, 256 Gaussian starts, 256 intervals": () =>
    problemWith(2, 256, { ...starts(2, 256), protocol: fullProtocol(2, 256) }),
  "d = 2, a million particles, 20,000 steps": () =>
    problemWith(2, 4, { simulation: { particles: 2 ** 20, steps: 20_000 } }),
  "d = 2, 128 by 128 matched": () => problemWith(2, 128, { ...MATCHED, ...starts(2, 128) }),
  "d = 64, 22 by 22 matched": () => problemWith(64, 22, { ...MATCHED, ...starts(64, 22) }),
  "d = 2, 64 waypoints of 16, matched": () =>
    problemWith(2, 16, { ...MATCHED, ...starts(2, 16), waypoints: waypoints(2, 64, 16) }),
};
