/**
 * How far a sampler's final particles lie from the target, whether or not its steps are random. The particles are shared
 * among the endings by their responsibilities, a Gaussian is fitted to each ending's share, and
 *
 *     sample error = √( Σ_k π_k W₂²(the fit, N(m_k, Σ_k)) )
 *
 * It does not see a wrong weight, which so few particles could not tell from chance. It costs one simulation, and is not in the paper.
 */

import { lastLeg, type Bridge } from "../bridge/bridge.ts";
import { responsibilitiesOf } from "../bridge/density.ts";
import { componentsOf, mixtureOf, momentsOf } from "../bridge/mixture.ts";
import { pooledByEnding } from "../bridge/route-paths.ts";
import { gaussianDistanceFrom } from "../sampling/gaussian-distance.ts";
import { hasExactMarginal } from "../fields/guidance.ts";
import { referenceFor } from "../fields/guided.ts";
import { range, sum, type Rows, type Vector } from "../linalg/vector.ts";
import { Cloud } from "../particles/cloud.ts";
import { tableFor } from "../particles/step-table.ts";
import { SAMPLERS } from "../integrators/samplers.ts";
import { sampleMixture } from "../sampling/expectation.ts";
import { weightedMoments } from "../sampling/sample-statistics.ts";
import type { Measurement, Metric } from "./metric.ts";
import { FIXED_PARTICLES } from "./wording.ts";

/** Null if the steps are unstable, or do not suit the problem. */
export function finalSamplesOf({ bridge, simulation }: Pick<Measurement, "bridge" | "simulation">): Rows | null {
  const table = simulation && tableFor(bridge, simulation);
  if (!table || table.check().warning?.kind === "unstable") return null;
  return new Cloud(table, FIXED_PARTICLES).pointsAt(bridge.horizon);
}

function errorAgainst(bridge: Bridge): (points: Rows) => number {
  const { arrival, targetCount } = lastLeg(bridge);
  const endings = componentsOf(
    pooledByEnding(lastLeg(bridge)).map((pair) => ({ ...pair.target, members: pair.endings, weights: pair.weights })),
  );
  const distances = endings.map((ending) => gaussianDistanceFrom(momentsOf(mixtureOf([{ ...ending, weight: 1 }]))));
  const responsibilities = responsibilitiesOf(arrival, targetCount);
  return (points) => {
    const shares = points.map(responsibilities);
    const squares = endings.map(({ weight }, k) => {
      if (weight === 0) return 0;
      // An ending that no particle is near is then fitted to all of them.
      const weights = shares.map((row) => row[k] + 1e-200);
      return weight * distances[k](weightedMoments(points, weights)) ** 2;
    });
    return Math.sqrt(sum(squares));
  };
}

export interface SamplerErrors {
  /** By each sampler's name, at each of the numbers of steps that were asked for. */
  readonly errors: Readonly<Record<string, Vector>>;
  /** The error of as many perfect samples. */
  readonly floor: number;
}

const PERFECT_SETS = 5;

/** The bridge must be a diffusion model. */
export function samplerErrorsOf(bridge: Bridge, steps: Vector): SamplerErrors {
  const errorOf = errorAgainst(bridge);
  const errors = SAMPLERS.map((integrator) => [
    integrator.name,
    steps.map((count) => {
      const simulation = { integrator, steps: count, stochasticity: 1, particles: 0, seed: 0 };
      return errorOf(finalSamplesOf({ bridge, simulation }) ?? []);
    }),
  ]);
  const perfect = range(PERFECT_SETS).map((seed) =>
    errorOf(sampleMixture(lastLeg(bridge).arrival, FIXED_PARTICLES.count, seed)),
  );
  return { errors: Object.fromEntries(errors), floor: sum(perfect) / PERFECT_SETS };
}

export const sampleError: Metric<"sampleError"> = {
  name: "sampleError",
  label: "Sample error",
  meaning:
    "How far the samples around each ending lie from that ending, in position and in shape, as a distance. It is measured on 4,096 fixed particles, and does not see a wrong weight.",
  ofSimulation: true,
  needs: "steps that are stable, and a guidance weight of 0 or 1",
  measure(measurement) {
    const guidance = measurement.simulation?.guidance;
    const points = hasExactMarginal(guidance) ? finalSamplesOf(measurement) : null;
    return points && errorAgainst(referenceFor(measurement.bridge, guidance))(points);
  },
};
