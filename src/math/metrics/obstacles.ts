import type { Bridge } from "../bridge/bridge.ts";
import { evenCuts, type Cascade } from "../bridge/cascade.ts";
import { pin } from "../bridge/conditional.ts";
import { marginalOf } from "../bridge/marginal.ts";
import type { Mixture } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { linspace, minus, norm, range, type Rows, type Vector } from "../linalg/vector.ts";
import { horizonOf, midpointsOf } from "../model.ts";
import { overlapOf } from "./overlap.ts";

/** A Gaussian kernel that stands still in the plane. */
export interface Obstacle {
  readonly position: Vector;
  readonly covariance: Rows;
  readonly weight: number;
}

export type Transport = Pick<Bridge, "cascade"> & { readonly source: Mixture; readonly target: Mixture };

const SAMPLES = { fewest: 4, most: 1024 };
/** In deviations of the obstacle widened by the cloud: the longest stride near it, and how far "near" reaches. */
const STRIDE = 1;
const REACH = 5;

function marginalsAt({ cascade, source, target }: Transport, times: Vector): Mixture[] {
  return evenCuts(cascade, times).map(({ before, after }) => marginalOf(pin(before, after), source, target));
}

const edgesOf = ({ breaks }: Cascade, k: number, count: number): number[] =>
  linspace(breaks[k], breaks[k + 1], count + 1);

/** Per obstacle, its overlap averaged over time by the midpoint rule, with `counts[k]` samples in interval k. */
export function obstacleOverlaps(transport: Transport, obstacles: readonly Obstacle[], counts: Vector): Matrix[] {
  const { cascade } = transport;
  const samples = counts.flatMap((count, k) => {
    const share = (cascade.breaks[k + 1] - cascade.breaks[k]) / count / horizonOf(cascade);
    return marginalsAt(transport, midpointsOf(edgesOf(cascade, k, count))).map((marginal) => ({ marginal, share }));
  });
  return obstacles.map(({ position, covariance }) =>
    samples.reduce(
      (total, { marginal, share }) => total.plus(overlapOf(marginal, { centre: position, covariance }), share),
      Matrix.scalar(0),
    ),
  );
}

/** Per interval, enough samples that no component of the cloud can jump an obstacle between two of them. */
export function obstacleSampling(transport: Transport, obstacles: readonly Obstacle[], atLeast: Vector = []): number[] {
  if (obstacles.length === 0) return [];
  return range(transport.cascade.intervals.length).map((k) => {
    const tooFew = (count: number): boolean => {
      const marginals = marginalsAt(transport, edgesOf(transport.cascade, k, count));
      return range(count).some((n) =>
        obstacles.some((obstacle) => couldJump(marginals[n], marginals[n + 1], obstacle)),
      );
    };
    let count = atLeast[k] ?? SAMPLES.fewest;
    while (count < SAMPLES.most && tooFew(count)) count *= 2;
    return count;
  });
}

function couldJump(earlier: Mixture, later: Mixture, { position, covariance }: Obstacle): boolean {
  const origin = Matrix.column(position).scale(-1);
  return earlier.some((family, index) =>
    [family, later[index]].some((gauge) => {
      const whiten = gauge.covariance.plus(Matrix.fromRows(covariance)).cholesky().inverse();
      const [from, to] = [family, later[index]].map(({ means }) => whiten.times(means.plusEach(origin)));
      return family.weights.some((weight, j) => {
        const stride = norm(minus(to.columnAt(j), from.columnAt(j)));
        return weight > 0 && stride > STRIDE && norm(from.columnAt(j)) - stride < REACH;
      });
    }),
  );
}
