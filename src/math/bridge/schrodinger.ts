/**
 * The Schrödinger coupling. With (F, c, R) the segment across the leg and A = R⁻¹ F, a law of the start z and the end y
 * is the Schrödinger bridge between its own two marginals exactly when its density has the form
 *
 *     φ(z) · exp(yᵀ A z) · ψ(y)
 *
 * Here φ has one Gaussian term per start, and ψ has one per ending, so the product is a mixture of jointly Gaussian
 * pairs. The covariances of the terms are chosen in closed form. `potentials.ts` then finds their positions and sizes,
 * so that every component has the requested weight and mean. A component's shape may differ from the requested one,
 * because every pair has its own start and end Gaussians.
 *
 * Term i of φ has the covariance C_i. The first guess for C_i is the covariance of the start given the end, in the
 * bridge from start i to a single Gaussian with the moments of the endings that the matched coupling assigns to start
 * i. Each C_i is then moved towards the average C̄, just far enough that each pair's end has between 2/3 and 2 times
 * the covariance Σ_k. Term k of ψ has the precision Σ_k⁻¹ + A C̄ Aᵀ. The covariances of pair (i, k) are then
 *
 *     end  Σ_ik = (Σ_k⁻¹ − A (C_i − C̄) Aᵀ)⁻¹        end with start  X = Σ_ik A C_i        start  C_i + C_i Aᵀ X
 *
 * Apart from fitting the potentials, this coupling costs O(d³) for each combination of a start and a group of endings.
 * It cannot be differentiated, and it is not in the paper.
 */

import { symmetricSpectrum } from "../linalg/eigen.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { sumOf } from "../linalg/sums.ts";
import { largest, range, sum } from "../linalg/vector.ts";
import { bridgeBetweenGaussians, matchedPairs } from "./matched.ts";
import { momentsOf, perComponent, sizeOf, weightsOf, type Mixture, type TiedComponents } from "./mixture.ts";
import { planOfPairs, somePairs, type CoupledPairs, type PairShapes } from "./pairs.ts";
import { fitPotentials } from "./potentials.ts";
import type { Segment } from "./segment.ts";

/**
 * A component with less weight than this is treated as having zero weight, because rounding errors in the plan would
 * swamp it.
 */
const LEAST_WEIGHT = 1e-13;

export function schrodingerPairs(source: Mixture, target: Mixture, whole: Segment): CoupledPairs[] {
  const A = whole.R.solve(whole.F);
  const matched = matchedPairs(source, target, whole);
  const endingCount = sizeOf(target);
  const starts = perComponent(source, (group, column) => componentAt(group, [column])).filter(hasWeight);
  const endings = target.flatMap(withoutWeightless);

  const plan = planOfPairs(matched, sizeOf(source), endingCount);
  const firstWidths = starts.map(({ covariance, members: [i] }) => {
    const shares = (members: readonly number[]): number[] => members.map((k) => plan[i][k] / sum(plan[i]));
    const ends = momentsOf(target.map((group) => ({ ...group, weights: shares(group.members) })));
    return bridgeBetweenGaussians(covariance)(A.T.sandwich(ends.covariance)).given;
  });
  const meanWidth = sumOf(firstWidths.map((width, n) => width.scale(starts[n].weights[0])));
  const excesses = firstWidths.map((width) => A.sandwich(width.minus(meanWidth)));
  const kept = 1 / (1 + 2 * largestExcess(excesses, endings));
  const precisions = endings.map(({ covariance }) => covariance.inverse().symmetrised());

  const shapes = starts.map((_, n) => {
    const width = meanWidth.plus(firstWidths[n].minus(meanWidth), kept);
    const pulled = A.times(width);
    return precisions.map((precision): PairShapes => {
      const end = precision.plus(excesses[n], -kept).inverse().symmetrised();
      return { start: width.plus(pulled.T.sandwich(end)), end, cross: end.times(pulled) };
    });
  });
  const fitted = fitPotentials(starts, endings, shapes, A);

  const endPrecisions = precisions.map((precision) => precision.plus(A.sandwich(meanWidth)));
  const pairs = starts.flatMap(({ members: [i] }, n) =>
    endings.map((group, g): CoupledPairs => {
      const { start, end, cross } = shapes[n][g];
      const { weights, startMeans, endMeans } = fitted[n][g];
      const columns = range(weights.length);
      return {
        source: { covariance: start, means: startMeans, weights, members: columns.map(() => i) },
        target: { covariance: end, means: endMeans, weights, members: group.members },
        columns: { starts: columns, ends: columns },
        cross,
        endPrecision: endPrecisions[g],
        weights,
        members: group.members.map((k) => i * endingCount + k),
        endings: group.members,
      };
    }),
  );
  return [...pairs, ...weightlessPairs(matched, weightsOf(source), weightsOf(target))];
}

const hasWeight = ({ weights }: TiedComponents): boolean => weights[0] >= LEAST_WEIGHT;

const componentAt = ({ covariance, means, weights, members }: TiedComponents, columns: number[]): TiedComponents => ({
  covariance,
  means: means.columnsAt(columns),
  weights: columns.map((column) => weights[column]),
  members: columns.map((column) => members[column]),
});

function withoutWeightless(group: TiedComponents): TiedComponents[] {
  const columns = range(group.weights.length).filter((column) => group.weights[column] >= LEAST_WEIGHT);
  return columns.length > 0 ? [componentAt(group, columns)] : [];
}

/**
 * The largest absolute eigenvalue of any matrix in `excesses`, measured relative to the precision (inverse covariance)
 * of any ending.
 */
function largestExcess(excesses: readonly Matrix[], endings: Mixture): number {
  const factors = endings.map(({ covariance }) => covariance.cholesky().T);
  const spectra = excesses.flatMap((excess) =>
    factors.map((factor) => symmetricSpectrum(factor.sandwich(excess).toRows()).values),
  );
  return largest(spectra.flat().map(Math.abs));
}

/**
 * The pairs that involve a component of zero weight. They are copied from the matched coupling with weight 0, so that
 * the list of pairs stays complete and keeps its numbering.
 */
function weightlessPairs(
  matched: readonly CoupledPairs[],
  w: readonly number[],
  pi: readonly number[],
): CoupledPairs[] {
  const isWeightless = (member: number): boolean =>
    Math.min(w[Math.floor(member / pi.length)], pi[member % pi.length]) < LEAST_WEIGHT;
  return matched.flatMap((group) => {
    const kept = range(group.members.length).filter((n) => isWeightless(group.members[n]));
    return kept.length > 0 ? { ...somePairs(group, kept), weights: kept.map(() => 0) } : [];
  });
}
