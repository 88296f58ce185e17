/**
 * The effort E ∫ ‖u‖² / (2κ) dt of the summed control u(x) = Σ ρ_j(x) u_j(x), where j runs over the pairs of a start
 * and an ending. The effort of each pair has a closed form. The summed control needs less effort, by the variance among
 * the controls of the pairs that could be at x:
 *
 *     E‖u‖² = Σ_j Π_j (‖b_j‖² + tr A_j V_j A_jᵀ) − E Var_ρ(u_j)
 *
 * Only the last term must be evaluated at points, by quadrature or sampling, within a fixed number of operations. A
 * noised source has one pair per ending. The integral of that term is then the information that a particle's position
 * gains about its ending between the start and the end (Duncan's theorem). This effort is not in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { mapAffine, steeredGroupsOf, type Affine } from "../bridge/field.ts";
import { Instant } from "../bridge/instant.ts";
import { solveLeg, type Leg } from "../bridge/leg.ts";
import { marginalMoments, type MarginalGroup } from "../bridge/marginal.ts";
import { asMixture, sizeOf, weightRowOf, type Mixture } from "../bridge/mixture.ts";
import { noiseRootOf, noiseTimes } from "../bridge/noise.ts";
import { pairCount } from "../bridge/pairs.ts";
import { PairKernel } from "../fields/pair-kernel.ts";
import { listedGroup, pairListOf } from "../fields/pair-list.ts";
import { Matrix } from "../linalg/matrix.ts";
import { innerProduct, sumOf } from "../linalg/sums.ts";
import { largest, linspace, range, sum, type Vector } from "../linalg/vector.ts";
import { averageOver, nodesOf, standardNodesOf, type Estimate } from "../sampling/expectation.ts";
import { BATCH } from "../stepping/batch.ts";
import { sizesFor, type Sizes } from "../stepping/table-layout.ts";
import { informationIn } from "./commitment.ts";
import type { OnProgress } from "./metric.ts";
import { nodesBetween, splitsAtNodes, timeNodes, type Resolution, type TimeNode } from "./time-quadrature.ts";

/** The number of operations allowed for the variance term at all times together, if it must be sampled. */
const VARIANCE_BUDGET = 3e7;
/**
 * Groups of particles may cross each other within a short time, so each leg gets at least this many quadrature panels.
 */
const PANELS = 6;
/**
 * With more than `pairs` pairs, each point is so expensive that few can be sampled, and the sampling error exceeds the
 * error of a coarse quadrature in time. The variance term is then integrated over only `panels` equal panels.
 */
const MANY_PAIRS = { pairs: 2000, panels: 3 };

const GROUPS_AT_ONCE = 256;

type Steered = MarginalGroup & { readonly costate: Affine };

export function fieldEffortOf(bridge: Bridge, onProgress?: OnProgress): Estimate {
  const sizes = sizesFor(bridge.dimension);
  let value = 0;
  let variance = 0;
  let seed = 0;
  for (const [n, leg] of bridge.legs.entries()) {
    const fine = timeNodes(leg, effortResolution(leg));
    const coarse = nodesBetween(linspace(leg.start, leg.end, MANY_PAIRS.panels + 1));
    const hasManyPairs = pairCount(leg.significantPairs) > MANY_PAIRS.pairs;
    const isNoised = leg.coupling === "noised";
    const sampled = new Set(isNoised ? [] : hasManyPairs ? coarse : fine);
    if (isNoised) {
      const [first, last] = [leg.departure, leg.arrival].map((end) =>
        informationIn(end, leg, standardNodesOf(end, VARIANCE_BUDGET / 2)),
      );
      value -= last.value - first.value;
      variance += (last.standardError + first.standardError) ** 2;
    }
    const budget = VARIANCE_BUDGET / bridge.legs.length / sampled.size;
    const isPooled = hasManyPairs && leg.significantPairs.every(({ cross }) => cross);
    if (isPooled) value += matchedPairsEffort(leg, fine);
    const closed = new Set(isPooled ? [] : fine);
    const nodes = [...new Set([...closed, ...sampled])];
    let done = 0;
    for (const [node, split] of splitsAtNodes(leg.cascade, nodes)) {
      onProgress?.((n + done++ / nodes.length) / bridge.legs.length);
      const { kappa } = split.interval;
      const groups = steeredAt(new Instant(leg, split));
      if (closed.has(node)) value += node.weight * pairPower(groups, kappa).value;
      if (!sampled.has(node)) continue;
      const factor = node.weight / 2;
      // Each time uses a different seed, so that the sampling errors of different times average out.
      const saved = savedPower(groups, kappa, sizes, budget, seed++);
      value -= factor * saved.value;
      variance += (factor * saved.standardError) ** 2;
    }
  }
  return { value, standardError: Math.sqrt(variance) };
}

/**
 * The effort of particles that know their matched pair, computed without evaluating every pair at every time. A pair's
 * effort plus its potential cost is a quadratic in its two ends, plus ½ log det Q⁻¹. So this starts from the effort of
 * a single pooled pair, whose ends have the mean and covariance of the leg's source and target. Three corrections
 * remain: the potential cost, the term in the cross-covariance X of the two ends, and the determinant.
 */
export function matchedPairsEffort(leg: Leg, nodes: readonly TimeNode[]): number {
  const setting = { ...leg, coupling: "matched" as const, source: asMixture(leg.sourceMoments) };
  const pooled = solveLeg(setting, asMixture(leg.targetMoments));
  const wholePrecision = leg.cascade.suffixes[0].R.inverse();
  const ofEnds = ({ significantPairs, cross, ePerStart }: Leg): number =>
    (cross ? innerProduct(ePerStart, cross).value : 0) +
    sum(
      significantPairs.map(
        ({ target, weights }) => sum(weights) * target.D.plus(wholePrecision).logDeterminant().value,
      ),
    ) /
      2;
  let effort = ofEnds(leg) - ofEnds(pooled);
  for (const [{ weight }, split] of splitsAtNodes(leg.cascade, nodes)) {
    const { beta, kappa } = split.interval;
    const instant = new Instant(pooled, split);
    const extraSpread = instant.moments.covariance.minus(marginalMoments(leg, instant.conditional).covariance);
    effort += weight * (pairPower(steeredAt(instant), kappa).value + innerProduct(beta, extraSpread).value / 2);
  }
  return effort;
}

/**
 * The marginal's groups, each with its costate. A few groups are processed at a time, so that the intermediate matrices
 * are freed early.
 */
function steeredAt(instant: Instant): Steered[] {
  const { significantPairs } = instant.leg;
  return range(Math.ceil(significantPairs.length / GROUPS_AT_ONCE)).flatMap((n) => {
    const from = n * GROUPS_AT_ONCE;
    const to = (n + 1) * GROUPS_AT_ONCE;
    return steeredGroupsOf(instant, significantPairs.slice(from, to), instant.marginal.slice(from, to)).map(
      ({ covariance, means, weights, members, endings, costate }) => ({
        covariance,
        means,
        weights,
        members,
        endings,
        costate,
      }),
    );
  });
}

/**
 * How finely time must be resolved to integrate the effort. Near a narrow source or target, a pair's control changes
 * quickly. Its rate of change is how fast the noise, or the spread of the opposite end, exceeds that narrow width.
 */
export function effortResolution(leg: Leg): Resolution {
  const { intervals } = leg.cascade;
  const duration = leg.end - leg.start;
  const rateAt = (own: Mixture, other: Matrix, kappa: number): number => {
    const precision = largest(own.map(({ covariance }) => covariance.inverse().norm1()));
    return Math.max(kappa * precision, Math.sqrt(precision * other.norm1()) / duration);
  };
  const rates = [
    leg.hasInitialDensity ? rateAt(leg.departure, leg.targetMoments.covariance, intervals[0].kappa.norm1()) : 0,
    rateAt(leg.arrival, leg.sourceMoments.covariance, intervals[intervals.length - 1].kappa.norm1()),
  ];
  return { width: duration / PANELS, rates };
}

/** ½ Σ Π E p_jᵀ K p_j, as a 1 × 1 matrix: the effort per unit of time of particles that know their pair. */
export function pairPower(groups: readonly Steered[], kappa: Matrix): Matrix {
  const perGroup = groups.map((group) => {
    const { atMeans, gain } = group.costate;
    const spread = innerProduct(gain.times(group.covariance), noiseTimes(kappa, gain));
    return innerProduct(atMeans.hadamard(noiseTimes(kappa, atMeans)).columnSums().outerSum(spread), weightRowOf(group));
  });
  return sumOf(perGroup).scale(0.5);
}

/** E Var_ρ(K^½ p_j): twice the effort per unit of time that particles save by not knowing their pair. */
function savedPower(groups: readonly Steered[], kappa: Matrix, sizes: Sizes, budget: number, seed: number): Estimate {
  if (sizeOf(groups) === 1) return { value: 0, standardError: 0 };
  const origin = Matrix.zeros(sizes.dimension, 1);
  const listed = groups.map((group) =>
    listedGroup(
      group,
      group.covariance.inverse().symmetrised(),
      mapAffine(group.costate, (part) => noiseTimes(noiseRootOf(kappa), part)),
      origin,
    ),
  );
  const list = pairListOf(listed, sizes, "by group");
  const kernel = new PairKernel(sizes);
  const batchVector = new Float64Array(sizes.vector * BATCH);
  const varianceAt = (point: Vector): number => {
    point.forEach((coordinate, j) => (batchVector[j * BATCH] = coordinate));
    return kernel.variance(list, 0, batchVector, 0);
  };
  const nodes = nodesOf(groups, budget, seed);
  return averageOver(nodes, nodes.points.map(varianceAt));
}
