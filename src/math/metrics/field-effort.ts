/**
 * The effort E ∫ ‖u‖² / (2κ) dt of the summed control u(x) = Σ ρ_j(x) u_j(x). Each pair's own effort has a closed form,
 * and averaging over the pairs that could be at x saves the variance among their controls:
 *
 *     E‖u‖² = Σ_j Π_j (‖b_j‖² + tr A_j V_j A_jᵀ) − E Var_ρ(u_j)
 *
 * Only the last term needs points, by quadrature or samples, within a fixed number of operations. From a noised source
 * there is one pair per ending, and that term adds up to the information that a position gains about its ending between
 * the start and the end (Duncan's theorem). It is not in the paper.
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

/** Operations for all times together, where the variance must be sampled. */
const VARIANCE_BUDGET = 3e7;
/** Streams may pass through one another in a short time, so a leg has at least this many panels. */
const PANELS = 6;
/**
 * With more pairs than this, a point is so dear that few can be sampled, and their error exceeds that of a plain rule in
 * time. The variance then takes this many panels.
 */
const CROWDED = { pairs: 2000, panels: 3 };

const GROUPS_AT_ONCE = 256;

type Steered = MarginalGroup & { readonly costate: Affine };

export function fieldEffortOf(bridge: Bridge, onProgress?: OnProgress): Estimate {
  const sizes = sizesFor(bridge.dimension);
  let value = 0;
  let variance = 0;
  let seed = 0;
  for (const [n, leg] of bridge.legs.entries()) {
    const fine = timeNodes(leg, effortResolution(leg));
    const coarse = nodesBetween(linspace(leg.start, leg.end, CROWDED.panels + 1));
    const isCrowded = pairCount(leg.carrying) > CROWDED.pairs;
    const isNoised = leg.coupling === "noised";
    const sampled = new Set(isNoised ? [] : isCrowded ? coarse : fine);
    if (isNoised) {
      const [first, last] = [leg.departure, leg.arrival].map((end) =>
        informationIn(end, leg, standardNodesOf(end, VARIANCE_BUDGET / 2)),
      );
      value -= last.value - first.value;
      variance += (last.standardError + first.standardError) ** 2;
    }
    const budget = VARIANCE_BUDGET / bridge.legs.length / sampled.size;
    const isPooled = isCrowded && leg.carrying.every(({ cross }) => cross);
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
      // Each time has draws of its own, so that their errors average out.
      const saved = savedPower(groups, kappa, sizes, budget, seed++);
      value -= factor * saved.value;
      variance += (factor * saved.standardError) ** 2;
    }
  }
  return { value, standardError: Math.sqrt(variance) };
}

/**
 * The effort of particles that know their matched pair, with no work per pair and time. A pair's effort plus its potential
 * cost is a quadratic in its two ends, plus ½ log det Q⁻¹. So the leg differs from the one pair that joins the moments
 * of its ends only by the potential cost, by the term in the covariance X of the ends, and by that determinant.
 */
export function matchedPairsEffort(leg: Leg, nodes: readonly TimeNode[]): number {
  const setting = { ...leg, coupling: "matched" as const, source: asMixture(leg.sourceMoments) };
  const pooled = solveLeg(setting, asMixture(leg.targetMoments));
  const wholePrecision = leg.cascade.suffixes[0].R.inverse();
  const ofEnds = ({ carrying, cross, ePerStart }: Leg): number =>
    (cross ? innerProduct(ePerStart, cross).value : 0) +
    sum(carrying.map(({ target, weights }) => sum(weights) * target.D.plus(wholePrecision).logDeterminant().value)) / 2;
  let effort = ofEnds(leg) - ofEnds(pooled);
  for (const [{ weight }, split] of splitsAtNodes(leg.cascade, nodes)) {
    const { beta, kappa } = split.interval;
    const instant = new Instant(pooled, split);
    const extraSpread = instant.moments.covariance.minus(marginalMoments(leg, instant.conditional).covariance);
    effort += weight * (pairPower(steeredAt(instant), kappa).value + innerProduct(beta, extraSpread).value / 2);
  }
  return effort;
}

/** The marginal with its costate. What leads to the costate is made for a few groups at a time, so that it is soon freed. */
function steeredAt(instant: Instant): Steered[] {
  const { carrying } = instant.leg;
  return range(Math.ceil(carrying.length / GROUPS_AT_ONCE)).flatMap((n) => {
    const from = n * GROUPS_AT_ONCE;
    const to = (n + 1) * GROUPS_AT_ONCE;
    return steeredGroupsOf(instant, carrying.slice(from, to), instant.marginal.slice(from, to)).map(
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

/** Next to a narrow end, a pair's control changes as fast as the noise, or the other end, outgrows that width. */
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

/** E Var_ρ(K^½ p_j) */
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
