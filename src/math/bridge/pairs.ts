/**
 * A leg is a mixture of pairs. Pair (i, k) has the weight Π_ik, starts in N(z, S) and ends in N(m, Σ). Its two ends are
 * jointly Gaussian, with the covariance X = Cov(end, start). The coupling chooses all of these. It usually takes the start
 * from component i of the source and the end from component k of the target, but it may give each pair ends of its own.
 *
 * Pairs are stored in groups that share S, Σ and X, and so every matrix that follows from those.
 *
 * Paper: it has only the independent coupling, Π_ik = w_i π_k and X = 0.
 */

import { Matrix } from "../linalg/matrix.ts";
import { repeatedRow, sideBySide, totalOf } from "../linalg/sums.ts";
import { range, sum, type Vector } from "../linalg/vector.ts";
import type { Leading } from "./density.ts";
import { sizeOf, weightRowOf, type Mixture, type TiedComponents } from "./mixture.ts";

/** Pairs that have the same covariances. */
export interface PairGroup<Target extends TiedComponents = TiedComponents> {
  /** The Gaussians in which the pairs start and end. Several pairs may use the same column of the means. */
  readonly source: TiedComponents;
  readonly target: Target;
  /** Each pair's column of `source.means` and of `target.means`. If absent, the pairs are all combinations, start by start. */
  readonly columns?: { readonly starts: Vector; readonly ends: Vector };
  /** X. Absent if it is zero. */
  readonly cross?: Matrix;
  /** Π, one per pair. */
  readonly weights: Vector;
  /** The same as a row, if they depend on a tape's variable. */
  readonly weightRow?: Matrix;
  /** Each pair's place in the leg's list. In the list of all pairs, that is i · M + k. */
  readonly members: Vector;
  /** Each pair's k. */
  readonly endings: Vector;
}

/**
 * Pairs as a coupling gives them. Unless its ends are independent, a pair must be the Schrödinger bridge between its own
 * two Gaussians, as in `matched.ts`. Its control then does not depend on the start, once the position is known.
 */
export interface CoupledPairs extends PairGroup {
  /** Q⁻¹, where Q is the covariance of the end given the start. Absent if the two ends are independent. */
  readonly endPrecision?: Matrix;
}

/** Pictures, figures and particles leave out the lightest pairs, up to this much weight in all. */
export const NEGLIGIBLE_WEIGHT = 1e-9;

export function independentPairs<Target extends TiedComponents>(
  sources: Mixture,
  targets: readonly Target[],
): PairGroup<Target>[] {
  const targetCount = sizeOf(targets);
  return sources.flatMap((source) =>
    targets.map((target) => ({
      source,
      target,
      weights: outer(source.weights, target.weights, (w, pi) => w * pi),
      members: outer(source.members, target.members, (i, k) => i * targetCount + k),
      endings: outer(source.members, target.members, (_, k) => k),
    })),
  );
}

function outer(first: Vector, second: Vector, join: (a: number, b: number) => number): number[] {
  const joined = new Array<number>(first.length * second.length);
  for (let i = 0, at = 0; i < first.length; i++) for (const b of second) joined[at++] = join(first[i], b);
  return joined;
}

/** One column per pair: that of its start in `perStart`, plus that of its end in `perEnd`. */
export const perPair = ({ columns }: PairGroup, perStart: Matrix, perEnd: Matrix): Matrix =>
  columns ? perStart.columnsAt(columns.starts).plus(perEnd.columnsAt(columns.ends)) : perStart.outerSum(perEnd);

/** z, one column per pair. */
export const startsOf = (group: PairGroup): Matrix => perPair(group, group.source.means, group.target.means.scale(0));

/** m, one column per pair. */
export const endsOf = (group: PairGroup): Matrix => perPair(group, group.source.means.scale(0), group.target.means);

/** The law of the pairs' starts, or of their ends, with one component per pair. */
export const lawOfEnd = (pairs: readonly PairGroup[], side: "source" | "target"): Leading =>
  pairs.map((group) => ({
    covariance: group[side].covariance,
    means: side === "source" ? startsOf(group) : endsOf(group),
    weights: group.weights,
    members: group.members,
    endings: group.endings,
  }));

/** The covariances of a pair's start, of its end, and of its end with its start. */
export interface PairShapes {
  readonly start: Matrix;
  readonly end: Matrix;
  readonly cross?: Matrix;
}

/** The covariance of the start and the end as one vector. */
export function jointCovariance({ start, end, cross }: PairShapes): Matrix {
  const d = start.rows;
  const apart = Matrix.zeros(2 * d)
    .plusBlock(0, 0, start)
    .plusBlock(d, d, end);
  return cross ? apart.plusBlock(d, 0, cross).plusBlock(0, d, cross.T) : apart;
}

/** The law of the start and the end as one vector of 2d coordinates. */
export const jointLawOf = (pairs: readonly PairGroup[]): Leading =>
  pairs.map((group) => ({
    covariance: jointCovariance({ start: group.source.covariance, end: group.target.covariance, cross: group.cross }),
    means: sideBySide([startsOf(group).T, endsOf(group).T]).T,
    weights: group.weights,
    members: group.members,
    endings: group.endings,
  }));

/** Cov(end, start) over all these pairs, whose starts and ends have the given means. */
export function crossOf(pairs: readonly PairGroup[], meanStart: Matrix, meanEnd: Matrix): Matrix {
  return pairs.reduce((total, group) => {
    const starts = startsOf(group).outerSum(meanStart.scale(-1));
    const ends = endsOf(group).outerSum(meanEnd.scale(-1));
    const weights = weightRowOf(group);
    const between = total.plus(ends.times(starts.hadamard(repeatedRow(weights, starts.rows)).T));
    return group.cross ? between.plus(group.cross.scaleBy(totalOf(weights))) : between;
  }, Matrix.zeros(meanStart.rows));
}

/** Π, with one row per start and one column per ending, from the list of all pairs. */
export function planOfPairs(pairs: readonly PairGroup[], startCount: number, endingCount: number): number[][] {
  const plan = range(startCount).map((): number[] => []);
  for (const { members, weights } of pairs)
    members.forEach((member, n) => (plan[Math.floor(member / endingCount)][member % endingCount] = weights[n]));
  return plan;
}

export const pairCount = (groups: readonly Pick<PairGroup, "endings">[]): number =>
  sum(groups.map(({ endings }) => endings.length));

/**
 * Leaves out the lightest pairs, while they weigh less than `spare` together or more than `most` remain. The rest are
 * numbered anew. If none is left out, the list is the same object.
 */
export function heaviestPairs<Group extends PairGroup>(
  groups: readonly Group[],
  spare: number,
  most = Infinity,
): readonly Group[] {
  const all = groups.flatMap(({ weights, members }) => weights.map((weight, n) => ({ weight, member: members[n] })));
  all.sort((a, b) => a.weight - b.weight);
  let dropped = 0;
  for (let total = all[0].weight; total < spare || all.length - dropped > most; total += all[dropped].weight) dropped++;
  if (dropped === 0) return groups;

  const places = new Map(all.slice(dropped).map(({ member }, place) => [member, place]));
  return groups.flatMap((group) => {
    const kept = range(group.members.length).filter((n) => places.has(group.members[n]));
    if (kept.length === 0) return [];
    return { ...somePairs(group, kept), members: kept.map((n) => places.get(group.members[n]) ?? 0) };
  });
}

/** The pairs that have these numbers within their group. */
export function somePairs<Group extends PairGroup>(group: Group, kept: Vector): Group {
  const pick = (values: Vector): number[] => kept.map((n) => values[n]);
  return {
    ...group,
    weights: pick(group.weights),
    weightRow: group.weightRow?.columnsAt(kept),
    members: pick(group.members),
    endings: pick(group.endings),
    columns: kept.length === group.members.length ? group.columns : columnsOf(group, kept),
  };
}

/** The columns of the pairs that have these numbers within their group. */
function columnsOf({ columns, target }: PairGroup, pairs: Vector): PairGroup["columns"] {
  const endCount = target.means.columns;
  return {
    starts: pairs.map((n) => columns?.starts[n] ?? Math.floor(n / endCount)),
    ends: pairs.map((n) => columns?.ends[n] ?? n % endCount),
  };
}
