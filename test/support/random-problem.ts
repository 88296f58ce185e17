import fc from "fast-check";
import { evaluate } from "../../src/math/bridge/evaluate.ts";
import { Matrix } from "../../src/math/linalg/matrix.ts";
import { dot, plus, range, sum, unitVector } from "../../src/math/linalg/vector.ts";
import { normalVector } from "../../src/math/sampling/noise.ts";
import { decodeProblem } from "../../src/problem/decode.ts";
import { expectClose } from "./close.ts";

export function randomNumbers(seed) {
  let draws = 0;
  const vector = (length, scale = 1) => normalVector(seed, draws++, 0, length).map((value) => scale * value);
  const matrix = (size, scale = 1) => range(size).map(() => vector(size, scale));
  const positive = (scale = 1) => scale * Math.exp(vector(1, 0.4)[0]);
  const definite = (size, scale) =>
    Matrix.fromRows(matrix(size))
      .sandwich(Matrix.identity(size))
      .scale(scale / size)
      .plusIdentity(0.2 * scale)
      .toRows();
  return { vector, matrix, positive, definite };
}

/** Dense β and σ that do not commute, κ ≠ 1, uneven intervals and a horizon other than 1. */
export function randomFile(seed, { dimension = 2, intervals = 3, components = 3, source = "point" } = {}) {
  const { vector, matrix, positive, definite } = randomNumbers(seed);
  const breaks = [0];
  while (breaks.length <= intervals) breaks.push(breaks.at(-1) + positive(1.2 / intervals));
  const mixture = (count) => {
    const weights = range(count).map(() => positive());
    const total = weights.reduce((a, b) => a + b);
    // The first and last share a covariance, so that a group's members are not neighbours.
    const shared = definite(dimension, 0.2);
    return weights.map((weight, k) => ({
      weight: weight / total,
      mean: vector(dimension, 1.5 / Math.sqrt(dimension / 2)),
      covariance: k === 0 || (count > 2 && k === count - 1) ? shared : definite(dimension, 0.2),
    }));
  };
  const sources = {
    point: () => ({ position: vector(dimension) }),
    samples: () => ({ points: range(4).map(() => vector(dimension)) }),
    mixture: () => ({ components: mixture(2) }),
  };
  return {
    format: "bridge-lab",
    version: 1,
    protocol: {
      breaks,
      intervals: range(intervals).map(() => ({
        beta: definite(dimension, 5),
        nu: vector(dimension),
        sigma: matrix(dimension, 1 / Math.sqrt(dimension)),
        kappa: positive(0.8),
      })),
    },
    source: { kind: source, ...sources[source]() },
    target: { components: mixture(components) },
  };
}

export const randomProblem = (seed, options) => decodeProblem(randomFile(seed, options));

/** The same with a coupling, and with waypoints at these shares of the horizon. They have 2, 3, 2, … components. */
export function coupledFile(seed, { coupling = "matched", shares = [], source = "mixture", ...options } = {}) {
  const problem = randomFile(seed, { ...options, source });
  const waypoints = shares.map((share, n) => ({
    time: share * problem.protocol.breaks.at(-1),
    ...randomFile(seed + n + 1, { ...options, components: 2 + (n % 2) }).target,
  }));
  return { ...problem, version: coupling === "schrodinger" ? 3 : 2, coupling, waypoints };
}

export const coupledProblem = (seed, options) => decodeProblem(coupledFile(seed, options));

export const COUPLED_CASES = 60;

/** Checks a property on seeded problems of both couplings and up to three legs, at a time at which all is smooth. */
export function forCoupledCases(check) {
  const cases = fc.record({
    seed: fc.nat(2 ** 30),
    dimension: fc.constantFrom(2, 3, 4, 1),
    source: fc.constantFrom("mixture", "point"),
    coupling: fc.constantFrom("matched", "independent"),
    shares: fc.constantFrom([], [0.45], [0.3, 0.7]),
    stretch: fc.nat(),
    share: fc.integer({ min: 20, max: 80 }),
  });
  fc.assert(
    fc.property(cases, ({ seed, stretch, share, ...options }) => {
      const problem = coupledProblem(seed, options);
      const edges = [...problem.protocol.breaks, ...problem.waypoints.map(({ time }) => time)].sort((a, b) => a - b);
      const [start, end] = edges.slice(stretch % (edges.length - 1));
      check({ problem, time: start + ((end - start) * share) / 100, random: randomNumbers(seed + 9) });
    }),
    { seed: 2412, numRuns: COUPLED_CASES },
  );
}

/** Checks a property on seeded problems in 1 to 4 dimensions, at a time inside an interval and a random point. */
export function forRandomCases(check, sources = ["point", "samples", "mixture"], dimensions = [2, 3, 4, 1]) {
  const cases = fc.record({
    seed: fc.nat(),
    dimension: fc.constantFrom(...dimensions),
    source: fc.constantFrom(...sources),
    interval: fc.nat(2),
    share: fc.integer({ min: 10, max: 90 }),
  });
  fc.assert(
    fc.property(cases, ({ seed, dimension, source, interval, share }) => {
      const problem = randomProblem(seed, { dimension, source });
      const [start, end] = problem.protocol.breaks.slice(interval);
      const random = randomNumbers(seed + 1);
      check({
        problem,
        interval,
        time: start + ((end - start) * share) / 100,
        point: random.vector(dimension),
        random,
      });
    }),
    { seed: 2605, numRuns: 40 },
  );
}

/** The continuity equation at one point: ∂ log p / ∂t + v · score + div v = 0. */
export function expectContinuity(bridge, time, x) {
  const at = (t, point) => evaluate(bridge, t, [point]);
  // Central differences at this step are good to about 10⁻⁸ of the terms.
  const h = 1e-6;
  const change = (at(time + h, x).logDensity[0] - at(time - h, x).logDensity[0]) / (2 * h);
  const slopes = x.map((_, j) => {
    const [after, before] = [h, -h].map((step) => at(time, plus(x, unitVector(x.length, j), step)).velocity[0][j]);
    return (after - before) / (2 * h);
  });
  const { velocity, score } = at(time, x);
  expectClose([dot(velocity[0], score[0]) + sum(slopes), sum(slopes)], [-change, sum(slopes)], 1e-6);
}

/** The same with a singular noise: it has rank d − 1 in every interval, and the dense drift carries it to the rest. */
export function withSingularNoise(problem, seed = 9) {
  const { matrix } = randomNumbers(seed);
  const intervals = problem.protocol.intervals.map((interval) => {
    const d = interval.nu.length;
    const inputs = Matrix.fromRows(matrix(d).map((row) => row.slice(1)));
    const sigma = Matrix.fromRows(interval.sigma).scale(2).toRows();
    return { ...interval, sigma, kappa: inputs.sandwich(Matrix.identity(d - 1)).toRows() };
  });
  return { ...problem, protocol: { ...problem.protocol, intervals } };
}
