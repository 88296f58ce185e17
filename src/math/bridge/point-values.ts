/** The fields of `field.ts` at single points. A point costs O(d²) per group of pairs, and O(d) per pair. */

import { Matrix } from "../linalg/matrix.ts";
import { zeros, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { responsibilitiesUnder } from "./control-law.ts";
import { endingsOf, posteriorOf, sumOverStarts } from "./density.ts";
import type { Affine, Field, FieldGroup } from "./field.ts";
import { componentsOf, weightsOf, type TiedComponents } from "./mixture.ts";

export interface PointValues {
  readonly control: number[];
  /** The score, the velocity and the log-density are all null at a time when the cloud has no density. */
  readonly score: number[] | null;
  readonly velocity: number[] | null;
  readonly logDensity: number | null;
  /** The probability that a path through the point finishes the current leg in each ending. */
  readonly responsibilities: number[];
  /** The expected position at the end of the current leg, given X_t = x. */
  readonly lookUp: number[];
  /**
   * The distribution of the position at the end of the leg, given X_t = x. It has one Gaussian per component of the
   * marginal, each labelled with its ending.
   */
  lookUpLaw(): (Component & { readonly ending: number })[];
}

/** For each named vector field, a function that returns the field's affine maps within one group of pairs. */
const WITHIN_GROUP = {
  control: (group) => group.control,
  velocity: (group) => group.drift(0),
  lookUp: (group) => group.lookUp(),
  score: ({ means, precision }) => ({ atMeans: means.scale(0), gain: precision.scale(-1) }),
} satisfies Record<string, (group: FieldGroup) => Affine>;

export type VectorFieldName = keyof typeof WITHIN_GROUP;

/**
 * Packs a group's affine maps into one flat array, the fastest layout to read. The rows of the gain matrix come first,
 * and then, for each member, its mean and the field's value at that mean.
 */
function flatten({ means }: FieldGroup, { atMeans, gain }: Affine): Float64Array {
  const d = means.rows;
  const flat = new Float64Array(d * (d + 2 * means.columns));
  gain.T.writeColumns(flat, 0, d);
  means.writeColumns(flat, d * d, 2 * d);
  atMeans.writeColumns(flat, d * d + d, 2 * d);
  return flat;
}

/**
 * Returns a function that evaluates the named vector field at a point, given the pairs' responsibilities (`shares`)
 * there. Each group's data is packed when it is first needed.
 */
export function averagerOf({ groups }: Field, name: VectorFieldName): (point: Vector, shares: Vector) => number[] {
  const d = groups[0].means.rows;
  const prepared = new Array<Float64Array | undefined>(groups.length).fill(undefined);
  const members = groups.map((group) => group.members);
  const offset = new Float64Array(d);
  return (point, shares) => {
    const total = zeros(d);
    for (let g = 0; g < members.length; g++) {
      let flat: Float64Array | undefined;
      for (let k = 0, at = d * d; k < members[g].length; k++, at += 2 * d) {
        const share = shares[members[g][k]];
        if (share === 0) continue;
        const isFirst = !flat;
        flat = prepared[g] ??= flatten(groups[g], WITHIN_GROUP[name](groups[g]));
        for (let i = 0; i < d; i++) {
          offset[i] = (isFirst ? 0 : offset[i]) + share * (point[i] - flat[at + i]);
          total[i] += share * flat[at + d + i];
        }
      }
      for (let i = 0, at = 0; flat && i < d; i++) {
        for (let j = 0; j < d; j++) total[i] += flat[at++] * offset[j];
      }
    }
    return total;
  };
}

/**
 * Returns a function that gives the pairs' responsibilities (`shares`) at a point, and the log-density, which is null
 * if the cloud has no density.
 */
export function pairResponsibilitiesOf(field: Field): (point: Vector) => { shares: Vector; logDensity: number | null } {
  const { groups, hasDensity, earlyLaw } = field;
  const posterior = hasDensity ? posteriorOf(groups) : undefined;
  return (point) => {
    const density = posterior?.(point);
    const shares = earlyLaw ? responsibilitiesUnder(earlyLaw, point) : (density?.responsibilities ?? weightsOf(groups));
    return { shares, logDensity: density?.logDensity ?? null };
  };
}

/**
 * Returns a function that evaluates every field at a point, reusing the setup between points. `field.isDefined` must be
 * true.
 */
export function evaluatorOf(field: Field): (point: Vector) => PointValues {
  const { groups, targetCount, hasDensity } = field;
  const endings = endingsOf(groups);
  const weigh = pairResponsibilitiesOf(field);
  const control = averagerOf(field, "control");
  const score = averagerOf(field, "score");
  const velocity = averagerOf(field, "velocity");
  const lookUp = averagerOf(field, "lookUp");

  return (point) => {
    const { shares, logDensity } = weigh(point);
    return {
      control: control(point, shares),
      score: hasDensity ? score(point, shares) : null,
      velocity: hasDensity ? velocity(point, shares) : null,
      logDensity,
      responsibilities: sumOverStarts(shares, endings, targetCount),
      lookUp: lookUp(point, shares),
      lookUpLaw: () =>
        componentsOf(groups.map((group) => lookUpGroup(group, point, shares))).map((part, pair) => ({
          ...part,
          ending: endings[pair],
        })),
    };
  };
}

const offsetsOf = ({ means }: FieldGroup, point: Vector): Matrix => Matrix.column(point).outerSum(means.scale(-1));

function lookUpGroup(group: FieldGroup, point: Vector, shares: Vector): TiedComponents {
  return {
    covariance: group.lookUp().covariance,
    means: group.lookUp().atMeans.plus(group.lookUp().gain.times(offsetsOf(group, point))),
    weights: group.members.map((member) => shares[member]),
    members: group.members,
  };
}
