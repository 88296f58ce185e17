/**
 * A leg is a mixture of pairs. Pair (i, k) has the weight Π_ik, starts in N(z, S) and ends in N(m, Σ). Its two ends are
 * jointly Gaussian, with the covariance X = Cov(end, start). The coupling chooses all of these. It usually takes the
 * start from component i of the source and the end from component k of the target, but it may give each pair ends of
 * its own.
 *
 * Pairs are stored in groups that have the same covariances S, Σ and X, so that every matrix derived from those
 * covariances is computed once per group.
 *
 * Paper: only the independent coupling appears there, with Π_ik = w_i π_k and X = 0.
 */

import { Matrix } from "../linalg/matrix.ts";
import { repeatedRow, sideBySide, totalOf } from "../linalg/sums.ts";
import { range, sum, type Vector } from "../linalg/vector.ts";
import type { MixtureWithEndings } from "./density.ts";
import { sizeOf, weightRowOf, type Mixture, type TiedComponents } from "./mixture.ts";

/** Pairs that have the same covariances. */
export interface PairGroup<Target extends TiedComponents = TiedComponents> {
  /** The Gaussians in which the pairs start and end. Several pairs may use the same column of the means. */
  readonly source: TiedComponents;
  readonly target: Target;
  /**
   * For each pair, the index of its column in `source.means` and in `target.means`. If this is absent, the pairs are
   * all combinations of a start and an end, with the end varying fastest.
   */
  readonly columns?: { readonly starts: Vector; readonly ends: Vector };
  /** X = Cov(end, start) within each pair. It is absent if it is zero. */
  readonly cross?: Matrix;
  /** The weight Π_ik of each pair. */
  readonly weights: Vector;
  /** The weights as a row matrix, present only when a gradient is being taken through them. */
  readonly weightRow?: Matrix;
  /**
   * Each pair's index in the leg's list of pairs. In the full list, start i and ending k of M endings have the index
   * i · M + k.
   */
  readonly members: Vector;
  /** For each pair, the index k of its ending (its target component). */
  readonly endings: Vector;
}

/**
 * A group of pairs as a coupling returns it. Unless its start and end are independent, each pair must be the
 * Schrödinger bridge between its own two Gaussians, as in `matched.ts`. The pair's control then depends only on the
 * current position, and not on the start.
 */
export interface CoupledPairs extends PairGroup {
  /** Q⁻¹, where Q is the covariance of the end given the start. Absent if the two ends are independent. */
  readonly endPrecision?: Matrix;
}

/** Pictures, metrics and particles leave out the pairs of smallest weight, up to this total weight. */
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

/**
 * Returns one column per pair: the column of `perStart` for the pair's start, plus the column of `perEnd` for the
 * pair's end.
 */
export const perPair = ({ columns }: PairGroup, perStart: Matrix, perEnd: Matrix): Matrix =>
  columns ? perStart.columnsAt(columns.starts).plus(perEnd.columnsAt(columns.ends)) : perStart.outerSum(perEnd);

/** The mean of each pair's start, one column per pair. */
export const startsOf = (group: PairGroup): Matrix => perPair(group, group.source.means, group.target.means.scale(0));

/** The mean of each pair's end, one column per pair. */
export const endsOf = (group: PairGroup): Matrix => perPair(group, group.source.means.scale(0), group.target.means);

/** The distribution of the pairs' starts ("source") or ends ("target"), as a mixture with one component per pair. */
export const lawOfEnd = (pairs: readonly PairGroup[], side: "source" | "target"): MixtureWithEndings =>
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

/** The 2d × 2d covariance of the stacked vector (start, end). */
export function jointCovariance({ start, end, cross }: PairShapes): Matrix {
  const d = start.rows;
  const apart = Matrix.zeros(2 * d)
    .plusBlock(0, 0, start)
    .plusBlock(d, d, end);
  return cross ? apart.plusBlock(d, 0, cross).plusBlock(0, d, cross.T) : apart;
}

/** The distribution of the stacked vector (start, end), which has 2d coordinates. */
export const jointLawOf = (pairs: readonly PairGroup[]): MixtureWithEndings =>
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

/** Arranges the weights of all pairs as the transport plan Π, with one row per start and one column per ending. */
export function planOfPairs(pairs: readonly PairGroup[], startCount: number, endingCount: number): number[][] {
  const plan = range(startCount).map((): number[] => []);
  for (const { members, weights } of pairs)
    members.forEach((member, n) => (plan[Math.floor(member / endingCount)][member % endingCount] = weights[n]));
  return plan;
}

export const pairCount = (groups: readonly Pick<PairGroup, "endings">[]): number =>
  sum(groups.map(({ endings }) => endings.length));

/**
 * Drops the pairs of smallest weight. Pairs are dropped while their total weight stays below `dropLimit`, and also
 * while more than `most` pairs remain. The remaining pairs are renumbered. If nothing is dropped, `groups` itself is
 * returned.
 */
export function heaviestPairs<Group extends PairGroup>(
  groups: readonly Group[],
  dropLimit: number,
  most = Infinity,
): readonly Group[] {
  const all = groups.flatMap(({ weights, members }) => weights.map((weight, n) => ({ weight, member: members[n] })));
  all.sort((a, b) => a.weight - b.weight);
  let dropped = 0;
  for (let total = all[0].weight; total < dropLimit || all.length - dropped > most; total += all[dropped].weight)
    dropped++;
  if (dropped === 0) return groups;

  const places = new Map(all.slice(dropped).map(({ member }, place) => [member, place]));
  return groups.flatMap((group) => {
    const kept = range(group.members.length).filter((n) => places.has(group.members[n]));
    if (kept.length === 0) return [];
    return { ...somePairs(group, kept), members: kept.map((n) => places.get(group.members[n]) ?? 0) };
  });
}

/** Returns a copy of the group that has only the pairs at the indices `kept`. */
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

/** The `columns` field for a subset of a group's pairs, given by their indices within the group. */
function columnsOf({ columns, target }: PairGroup, pairs: Vector): PairGroup["columns"] {
  const endCount = target.means.columns;
  return {
    starts: pairs.map((n) => columns?.starts[n] ?? Math.floor(n / endCount)),
    ends: pairs.map((n) => columns?.ends[n] ?? n % endCount),
  };
}
