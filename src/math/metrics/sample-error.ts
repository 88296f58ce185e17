/**
 * How far a sampler's final particles are from the target, for both random and deterministic samplers. The particles
 * are divided among the endings by their responsibilities, and a Gaussian is fitted to the particles of each ending.
 * Then
 *
 *     sample error = √( Σ_k π_k W₂²(the fit, N(m_k, Σ_k)) )
 *
 * This error ignores wrong weights of the endings, because with so few particles they cannot be told from sampling
 * noise. It costs one simulation, and is not in the paper.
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

/** The final positions of a fixed set of particles. Null if the steps are unstable, or do not suit the problem. */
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
      // The tiny added weight means that an ending with no particle near it is fitted to all the particles.
      const weights = shares.map((row) => row[k] + 1e-200);
      return weight * distances[k](weightedMoments(points, weights)) ** 2;
    });
    return Math.sqrt(sum(squares));
  };
}

export interface SamplerErrors {
  /** For each sampler's name, the error at each requested number of steps. */
  readonly errors: Readonly<Record<string, Vector>>;
  /** The error that the same number of perfect samples would have. */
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
    "How much the samples around each ending differ from that ending in position and shape, expressed as a distance. It is measured on a fixed set of 4,096 particles. It does not detect an ending that receives too many or too few of them.",
  ofSimulation: true,
  needs: "steps that are stable, and a guidance weight of 0 or 1",
  measure(measurement) {
    const guidance = measurement.simulation?.guidance;
    const points = hasExactMarginal(guidance) ? finalSamplesOf(measurement) : null;
    return points && errorAgainst(referenceFor(measurement.bridge, guidance))(points);
  },
};
