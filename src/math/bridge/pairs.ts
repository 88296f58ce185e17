/**
 * A leg is a mixture of pairs. Pair (i, k) has the weight Π_ik, starts in N(z_i, S_i) and ends in N(m_k, Σ_k). Its two
 * ends are jointly Gaussian, with the covariance X = Cov(end, start). The coupling chooses Π and X.
 *
 * Pairs are stored in groups that share S, Σ and X, and so every matrix that follows from those.
 *
 * Paper: it has only the independent coupling, Π_ik = w_i π_k and X = 0.
 */

import type { Matrix } from "../linalg/matrix.ts";
import { range, sum, type Vector } from "../linalg/vector.ts";
import { sizeOf, type Mixture, type TiedComponents } from "./mixture.ts";

/** Pairs from one group of the leg's start to one group of its end. */
export interface PairGroup<Target extends TiedComponents = TiedComponents> {
  readonly source: TiedComponents;
  readonly target: Target;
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
  /** Which of the group's pairs these are, counted start by start. Absent if they are all there. */
  readonly kept?: Vector;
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
export function perPair({ kept }: PairGroup, perStart: Matrix, perEnd: Matrix): Matrix {
  if (!kept) return perStart.outerSum(perEnd);
  const ends = perEnd.columns;
  return perStart.columnsAt(kept.map((n) => Math.floor(n / ends))).plus(perEnd.columnsAt(kept.map((n) => n % ends)));
}

/** z_i, one column per pair. */
export const startsOf = (group: PairGroup): Matrix => perPair(group, group.source.means, group.target.means.scale(0));

/** m_k, one column per pair. */
export const endsOf = (group: PairGroup): Matrix => perPair(group, group.source.means.scale(0), group.target.means);

export const pairCount = (groups: readonly PairGroup[]): number => sum(groups.map(({ members }) => members.length));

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
    const columns = range(group.members.length).filter((n) => places.has(group.members[n]));
    const pick = (values: Vector): number[] => columns.map((n) => values[n]);
    if (columns.length === 0) return [];
    return {
      ...group,
      weights: pick(group.weights),
      weightRow: group.weightRow?.columnsAt(columns),
      members: pick(group.members).map((member) => places.get(member) ?? 0),
      endings: pick(group.endings),
      kept: columns.length === group.members.length ? group.kept : group.kept ? pick(group.kept) : columns,
    };
  });
}
