/**
 * Runs particles and compares them with the closed form: the variance of each block over time, and the share of the
 * particles that reaches each ending. It costs one simulation.
 *
 * Paper: the measurements of experiment H1, in section 6.3 and appendix D.
 */

import { lastLeg } from "../bridge/bridge.ts";
import { responsibilitiesOf } from "../bridge/density.ts";
import { weightsOf } from "../bridge/mixture.ts";
import { linspace, range, type Rows, type Vector } from "../linalg/vector.ts";
import { blockSums, blockVariancesAt } from "../metrics/branching.ts";
import { Cloud, type Particles } from "../particles/cloud.ts";
import type { StepTable } from "../particles/step-table.ts";
import { sampleMixture } from "../sampling/expectation.ts";
import { uniformPair } from "../sampling/noise.ts";
import { meanOfRows, quantileOf, totalVariation, variancesOf } from "../sampling/sample-statistics.ts";

export interface ModeError {
  readonly count: number;
  /** The total variation between the weights and the responsibilities averaged over the final particles. */
  readonly error: number;
  /** The 5% and 95% quantiles of `error` for the same number of perfect samples. */
  readonly band: Vector;
}

export interface ParticleCheck {
  readonly times: Vector;
  /** One row per time and one column per block. */
  readonly exactVariances: Rows;
  readonly sampledVariances: Rows;
  /**
   * The error in the endings' weights, for the first sixteenth, eighth, quarter and half of the particles, and for all.
   */
  readonly modeErrors: readonly ModeError[];
}

const TIMES = 21;
const POOL = 4096;
const RESAMPLES = 200;

export function particleCheckOf(table: StepTable, particles: Particles, sizes: Vector): ParticleCheck {
  const bridge = table.process.reference;
  const { target, arrival, targetCount } = lastLeg(bridge);
  const cloud = new Cloud(table, particles);
  const times = linspace(0, bridge.horizon, TIMES);
  const sampledVariances = times.map((time) =>
    blockSums(variancesOf(cloud.positionsAt(time), bridge.dimension), sizes),
  );

  const responsibilities = responsibilitiesOf(arrival, targetCount);
  const finals = cloud.pointsAt(bridge.horizon).map(responsibilities);
  const pool = sampleMixture(arrival, POOL, 0).map(responsibilities);
  const counts = [...new Set([16, 8, 4, 2, 1].map((part) => Math.ceil(cloud.count / part)))];
  const bands = noiseBands(pool, counts);
  return {
    times,
    exactVariances: times.map((time) => blockVariancesAt(bridge, sizes, time)),
    sampledVariances,
    modeErrors: counts.map((count, i) => ({
      count,
      error: totalVariation(meanOfRows(finals.slice(0, count)), weightsOf(target)),
      band: bands[i],
    })),
  };
}

/**
 * For each count, the 5% and 95% quantiles of the weight error that sampling noise causes. Many sets are resampled from
 * `pool`, the responsibilities of exact samples, and each set is compared with the pool's own average.
 */
function noiseBands(pool: Rows, counts: Vector): number[][] {
  const average = meanOfRows(pool);
  const errors = range(RESAMPLES).map((set) => {
    const drawn = range(counts[counts.length - 1]).map(
      (i) => pool[Math.floor(pool.length * uniformPair(1, i, set)[0])],
    );
    return counts.map((count) => totalVariation(meanOfRows(drawn.slice(0, count)), average));
  });
  return counts.map((_, i) =>
    [0.05, 0.95].map((share) =>
      quantileOf(
        errors.map((row) => row[i]),
        share,
      ),
    ),
  );
}
