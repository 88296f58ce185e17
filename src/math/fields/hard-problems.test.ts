import fc from "fast-check";
import { expect, test } from "vitest";
import { coupledFile } from "../../../test/support/random-problem.ts";
import { evaluate, InputError, simulate, solve } from "../../index.ts";
import { range, sum } from "../linalg/vector.ts";

const PARTICLES = 1000;
/** The allowed deviation, in standard errors. It is wide because the test makes about 1,500 comparisons. */
const BAND = 5;
/**
 * The step error that is allowed when the simulation gives no warning. A mean may be off by this many standard
 * deviations, and a variance by twice this fraction.
 */
const STEP_ERROR = 0.15;

const hardCases = fc.record({
  seed: fc.nat(2 ** 30),
  dimension: fc.constantFrom(2, 1, 3),
  source: fc.constantFrom("mixture", "point"),
  coupling: fc.constantFrom("matched", "independent"),
  shares: fc.constantFrom([], [0.5], [0.4, 0.401], [0.4, 0.4 + 1e-9], [0.001], [0.999]),
  offset: fc.constantFrom(0, 1e3, 1e6, 1e9),
  noise: fc.constantFrom(1, 1e-3, 1e-8),
  width: fc.constantFrom(1, 1e-4, 1e-9),
  steps: fc.constantFrom(3, 40, 150),
  method: fc.constantFrom(["exact", 1], ["exact", 1], ["euler", 1], ["heun", 1], ["heun", 0], ["euler", 0.3]),
});

/**
 * A random problem that is made numerically hard: it is moved by `offset`, its noise is multiplied by `noise`, and its
 * target's variance in the first coordinate is multiplied by `width`.
 */
function hardProblem({ seed, offset, noise, width, ...options }) {
  const file = coupledFile(seed, { ...options, intervals: 2, components: 2 });
  const moved = (point) => point.map((value) => value + offset);
  const mixture = (part) => ({
    ...part,
    components: part.components.map((each) => ({ ...each, mean: moved(each.mean) })),
  });
  const factor = (i) => (i === 0 ? Math.sqrt(width) : 1);
  const thin = (each) => ({
    ...each,
    covariance: each.covariance.map((row, i) => row.map((entry, j) => entry * factor(i) * factor(j))),
  });
  // Remove the drift when the problem is moved, because the drift σ x acts about the origin and cannot move with it.
  const intervals = file.protocol.intervals.map((each) => ({
    ...each,
    nu: moved(each.nu),
    kappa: each.kappa * noise,
    sigma: offset ? undefined : each.sigma,
  }));
  return {
    ...file,
    protocol: { ...file.protocol, intervals },
    source: file.source.position ? { ...file.source, position: moved(file.source.position) } : mixture(file.source),
    waypoints: file.waypoints.map(mixture),
    target: mixture({ components: file.target.components.map(thin) }),
  };
}

/** One coordinate's mean, variance and fourth central moment. */
function momentsOf(components, j) {
  const mean = sum(components.map((each) => each.weight * each.mean[j]));
  const average = (of) =>
    sum(components.map((each) => each.weight * of((each.mean[j] - mean) ** 2, each.covariance[j][j])));
  return {
    mean,
    variance: average((gap, own) => gap + own),
    fourth: average((gap, own) => gap ** 2 + 6 * gap * own + 3 * own ** 2),
  };
}

test("on hard problems the particles meet the exact marginal, or there is a warning or a refusal", () => {
  const compared = { exact: 0, euler: 0, heun: 0 };
  const check = ({ steps, method: [integrator, stochasticity], ...shape }) => {
    let bridge, paths;
    try {
      bridge = solve(hardProblem(shape));
      paths = simulate(bridge, {
        integrator,
        stochasticity,
        steps,
        particles: PARTICLES,
        times: [0.7 * bridge.horizon, bridge.horizon],
      });
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    if (paths.notes.some((note) => note.includes("too coarse"))) return;
    compared[integrator]++;
    const slack = integrator === "exact" ? 0 : STEP_ERROR;
    paths.t.forEach((time, n) => {
      for (const j of range(bridge.dimension)) {
        const { mean, variance, fourth } = momentsOf(evaluate(bridge, time).marginal.components, j);
        const offsets = range(PARTICLES).map((i) => paths.x[n][i * bridge.dimension + j] - mean);
        expect(Math.abs(sum(offsets) / PARTICLES) / Math.sqrt(variance)).toBeLessThan(
          BAND / Math.sqrt(PARTICLES) + slack,
        );
        const spread = sum(offsets.map((value) => value ** 2)) / PARTICLES;
        expect(Math.abs(spread / variance - 1)).toBeLessThan(
          BAND * Math.sqrt((fourth / variance ** 2 - 1) / PARTICLES) + 2 * slack,
        );
      }
    });
  };
  fc.assert(fc.property(hardCases, check), { seed: 27, numRuns: 250, endOnFailure: true });
  for (const count of Object.values(compared)) expect(count).toBeGreaterThan(3);
});
