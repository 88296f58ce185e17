/**
 * Finds the linear terms p_i and q_k of the potentials in `schrodinger.ts`, so that every component has the mean that
 * was asked for. Measure a pair's start from z_i and its end from m_k, and measure z_i and m_k from their mixtures'
 * means. With K_ik for the pair's covariance, its mean and the logarithm of its mass are
 *
 *     δ_ik = K_ik h_ik        ℓ_ik = ½ h_ikᵀ δ_ik + ½ log det K_ik + m_kᵀ A z_i
 *     h_ik = (p_i + Aᵀ m_k, q_k + A z_i)
 *
 * Solving the transport plan Π for the costs −ℓ gives every component its requested weight. The objective Σ Π (log
 * Π − ℓ) is then concave in p and q. Its gradient for one component is −Σ Π δ, summed over that component's pairs.
 * Newton's method maximises the objective.
 *
 * With I starts and M endings, a Newton step costs O(n² N), where n = (d + 1) min(I, M) and N = (d + 1) max(I, M). This
 * method is not in the paper.
 */

import { Matrix } from "../linalg/matrix.ts";
import { NotFiniteError } from "../linalg/not-finite.ts";
import { sideBySide } from "../linalg/sums.ts";
import {
  clamp,
  dot,
  largest,
  norm,
  plus,
  range,
  sum,
  weightedSum,
  zeros,
  type Rows,
  type Vector,
} from "../linalg/vector.ts";
import { momentsOf, type Mixture } from "./mixture.ts";
import { jointCovariance, type PairShapes } from "./pairs.ts";
import { solvePlan } from "./plan.ts";

/** The pairs of one start and one group of endings. The means have one column per pair. */
export interface FittedPairs {
  readonly weights: number[];
  readonly startMeans: Matrix;
  readonly endMeans: Matrix;
}

export class NoConvergenceError extends Error {}

const MOST_NEWTON_STEPS = 500;
const MOST_HALVINGS = 60;
/**
 * The allowed error in each component's mean, as a fraction of the size of the scene. With very little noise the
 * log-masses are so large that rounding prevents the `usual` accuracy, and the tolerance is relaxed as far as
 * `loosest`.
 */
const TOLERANCE = { usual: 1e-10, loosest: 1e-8 };
/** The relative rounding error of the objective. */
const ROUNDING = 1e-14;
/**
 * The Newton matrix is singular, because adding a constant to log φ and subtracting it from log ψ changes nothing.
 * Adding this small number to its diagonal makes it invertible.
 */
const DAMPING = 1e-12;

/** The linear terms of the two potentials: p, with one row per start, and q, with one row per ending. */
type Tilts = readonly [Rows, Rows];

interface Setting {
  /** The weights of the starts, and the weights of the endings. */
  readonly weights: readonly [Vector, Vector];
  /** Indexed first by start and then by ending. */
  readonly pairs: readonly (readonly Pair[])[];
}

interface Pair {
  /** K, the joint covariance of the pair's start and end. */
  readonly covariance: Matrix;
  /**
   * The terms that do not depend on the unknowns p and q: `pull` is that part of the vector h, and `constant` is that
   * part of the log-mass ℓ. The header of this file defines h and ℓ.
   */
  readonly pull: Vector;
  readonly constant: number;
}

interface Trial {
  readonly tilts: Tilts;
  readonly plan: Rows;
  /** δ, the offset of each pair's mean from the requested means, indexed by start and then by ending. */
  readonly offsets: readonly Rows[];
  readonly value: number;
  /** How far `value` may fall because of rounding error alone. */
  readonly rounding: number;
}

/**
 * Finds the weights and means of all pairs. Each group in `starts` must hold exactly one component. `shapes` and the
 * result are indexed by start, and then by group of endings.
 */
export function fitPotentials(
  starts: Mixture,
  endings: Mixture,
  shapes: readonly (readonly PairShapes[])[],
  A: Matrix,
): FittedPairs[][] {
  const d = A.rows;
  const moments = [starts, endings].map(momentsOf);
  const sceneSize = Math.sqrt(largest(moments.map(({ covariance }) => covariance.trace())));
  const [z, m] = [starts, endings].map((side, n) =>
    sideBySide(side.map(({ means }) => means))
      .outerSum(moments[n].mean.scale(-1))
      .T.toRows(),
  );
  const groupOf = endings.flatMap(({ members }, g) => members.map(() => g));
  const fromEnds = m.map((mean) => A.T.apply(mean));
  const pairs = z.map((start, i) => {
    const fromStart = A.apply(start);
    const covariances = shapes[i].map(jointCovariance);
    // The other terms of the pair's log-determinant depend only on the start, so they do not affect the plan.
    const logVolumes = shapes[i].map(({ end }) => end.logDeterminant().value / 2);
    return groupOf.map((g, k) => ({
      covariance: covariances[g],
      pull: [...fromEnds[k], ...fromStart],
      constant: logVolumes[g] + dot(m[k], fromStart),
    }));
  });
  const [w, pi] = [starts, endings].map((side) => side.flatMap(({ weights }) => weights));
  const { plan, offsets } = maximise({ weights: [w, pi], pairs }, d, sceneSize);

  return starts.map((start, i) =>
    endings.map(({ means }, g) => {
      const own = range(groupOf.length).filter((k) => groupOf[k] === g);
      const moves = Matrix.fromColumns(own.map((k) => offsets[i][k]));
      return {
        weights: own.map((k) => plan[i][k]),
        startMeans: moves.block(0, 0, d, own.length).outerSum(start.means),
        endMeans: moves.block(d, 0, d, own.length).plus(means),
      };
    }),
  );
}

function trialAt({ weights, pairs }: Setting, tilts: Tilts): Trial {
  const [p, q] = tilts;
  const pulls = pairs.map((row, i) => row.map(({ pull }, k) => plus(pull, [...p[i], ...q[k]])));
  const offsets = pairs.map((row, i) => row.map(({ covariance }, k) => covariance.apply(pulls[i][k])));
  const costs = pairs.map((row, i) => row.map(({ constant }, k) => -constant - dot(pulls[i][k], offsets[i][k]) / 2));
  const plan = solvePlan(costs, ...weights);
  const value = sum(
    plan.flatMap((row, i) => row.map((weight, k) => weight && weight * (Math.log(weight) + costs[i][k]))),
  );
  const rounding = ROUNDING * (1 + Math.abs(value) + largest(costs.flat().map(Math.abs)));
  return { tilts, plan, offsets, value, rounding };
}

function maximise(setting: Setting, d: number, sceneSize: number): Trial {
  const [p, q] = setting.weights.map((side) => side.map(() => zeros(d)));
  let trial = trialAt(setting, [p, q]);
  for (let n = 0; n < MOST_NEWTON_STEPS; n++) {
    const gaps = gapsOf(trial, d);
    const misses = gaps.flatMap((side, s) => side.map((gap, c) => norm(gap) / setting.weights[s][c]));
    const tolerance = clamp(trial.rounding / 10, TOLERANCE.usual, TOLERANCE.loosest);
    if (largest(misses) <= tolerance * sceneSize) return trial;
    const step = newtonStep(setting, trial, gaps, d);
    const from = trial;
    const isWorse = (): boolean => trial.value < from.value - from.rounding;
    for (let halvings = 0; halvings === 0 || (isWorse() && halvings < MOST_HALVINGS); halvings++) {
      const [p, q] = from.tilts.map((side, s) => side.map((tilt, c) => plus(tilt, step[s][c], 2 ** -halvings)));
      trial = trialAt(setting, [p, q]);
    }
  }
  throw new NoConvergenceError("The potentials of the Schrödinger bridge were not found.");
}

/**
 * For each start and each ending, the component's weight times the error in its mean. That is Σ Π δ over the
 * component's pairs.
 */
function gapsOf({ plan, offsets }: Trial, d: number): Tilts {
  const ofEnding = (k: number): number[] =>
    weightedSum(
      offsets.map((row) => row[k]),
      plan.map((row) => row[k]),
    );
  return [plan.map((row, i) => weightedSum(offsets[i], row).slice(0, d)), plan[0].map((_, k) => ofEnding(k).slice(d))];
}

/**
 * Computes one Newton step for the potentials. Each component has d + 1 unknowns: the linear term of its potential, and
 * a constant that fixes its weight. The Newton matrix is the sum over the pairs of Π times the second moment of (start,
 * 1, end, 1). Two starts never share a pair, and neither do two endings. So the side with more components is eliminated
 * one component at a time, and only the other side needs a dense solve.
 */
function newtonStep({ pairs }: Setting, { plan, offsets }: Trial, gaps: Tilts, d: number): Tilts {
  const size = d + 1;
  const [large, small] = gaps[0].length >= gaps[1].length ? [0, 1] : [1, 0];
  const momentOf = (a: number, b: number, rowSide: number, columnSide: number): Matrix => {
    const [i, k] = large === 0 ? [a, b] : [b, a];
    const { covariance } = pairs[i][k];
    const [rows, columns] = [rowSide, columnSide].map((s) => [...offsets[i][k].slice(s * d, (s + 1) * d), 1]);
    const spread = covariance.block(rowSide * d, columnSide * d, d, d);
    return Matrix.column(rows).times(Matrix.row(columns)).plusBlock(0, 0, spread).scale(plan[i][k]);
  };
  const damping = Matrix.zeros(size).plusBlock(d, d, Matrix.scalar(DAMPING));
  const gradientOf = (gap: Vector): number[] => [...gap.map((value) => -value), 0];

  const eliminated = gaps[large].map((gap, a) => {
    const own = gaps[small].reduce((total, _, b) => total.plus(momentOf(a, b, large, large)), damping);
    const coupling = sideBySide(gaps[small].map((_, b) => momentOf(a, b, large, small)));
    const solved = own.solve(sideBySide([coupling, Matrix.column(gradientOf(gap))]));
    return { coupling, perSmall: solved.block(0, 0, size, coupling.columns), alone: solved.column(coupling.columns) };
  });
  const ownBlocks = gaps[small].map((_, b) =>
    gaps[large].reduce((total, _, a) => total.plus(momentOf(a, b, small, small)), damping),
  );
  const count = size * ownBlocks.length;
  const diagonal = Matrix.build(count, count, (row, column) =>
    row - (row % size) === column - (column % size)
      ? ownBlocks[Math.floor(row / size)].at(row % size, column % size)
      : 0,
  );
  const coupling = sideBySide(eliminated.map(({ coupling }) => coupling.T));
  const [perSmall, alone] = (["perSmall", "alone"] as const).map(
    (part) => sideBySide(eliminated.map((each) => each[part].T)).T,
  );
  const gradient = Matrix.column(gaps[small].flatMap(gradientOf));
  const smallStep = diagonal.minus(coupling.times(perSmall)).solve(gradient.minus(coupling.times(alone)));
  const steps = [alone.minus(perSmall.times(smallStep)), smallStep].map((step) =>
    step
      .reshaped(step.rows / size, size)
      .toRows()
      .map((row) => row.slice(0, d)),
  );
  if (!steps.flat(2).every(Number.isFinite)) throw new NotFiniteError("A step of the potentials is not finite.");
  return large === 0 ? [steps[0], steps[1]] : [steps[1], steps[0]];
}
