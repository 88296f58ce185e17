/**
 * Weighted sums over times, Σ weight · f(the bridge at that time). Every term of the loss has this form. Samples at the
 * same time share one `Instant`, and samples in the same interval share matrix exponentials. Each time costs O(d³).
 */

import type { Bridge } from "../bridge/bridge.ts";
import { legAt, splitsAt } from "../bridge/cascade.ts";
import { Instant } from "../bridge/instant.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { sumOf } from "../linalg/sums.ts";
import { lastAtOrBelow } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import type { TimeNode } from "./time-quadrature.ts";

export interface TimeSample extends TimeNode {
  /** Returns the value as a 1 × 1 matrix, so that it can be differentiated. */
  readonly valueAt: (instant: Instant) => Matrix;
}

/**
 * Limits a batch so that its number of times × groups × d² is about this large. That bounds the memory needed for the
 * batch's gradient.
 */
const BATCH_ENTRIES = 4096;
const LEAST_BATCH = 4;

/**
 * Sorts samples into batches. The samples of a batch lie within one interval of one leg, in order of increasing time.
 */
export function batchesOf<Sample extends TimeNode>(bridge: Bridge, samples: readonly Sample[]): Sample[][] {
  const groups = Math.max(...bridge.legs.map(({ significantPairs }) => significantPairs.length));
  const mostTimes = Math.max(LEAST_BATCH, BATCH_ENTRIES / (bridge.dimension ** 2 * groups));
  const batches: Sample[][] = [];
  let end = -Infinity;
  let times = 0;
  let last = NaN;
  for (const sample of samples.toSorted((a, b) => a.time - b.time)) {
    const { time } = sample;
    if (time !== last && (time >= end || ++times >= mostTimes)) {
      const { breaks } = legAt(bridge, time).cascade;
      [end, times] = [breaks[intervalAt(breaks, time) + 1], 0];
      batches.push([]);
    }
    batches[batches.length - 1].push(sample);
    last = time;
  }
  return batches;
}

/** Returns the `Instant` of each sample in a batch. Samples at the same time share one. */
export function instantsOf(bridge: Bridge, batch: readonly TimeNode[]): Instant[] {
  const leg = legAt(bridge, batch[0].time);
  const times = [...new Set(batch.map(({ time }) => time))];
  const instants = splitsAt(leg.cascade, times).map((split) => new Instant(leg, split));
  return batch.map(({ time }) => instants[lastAtOrBelow(times, time)]);
}

/** Each sample's value times its weight, for one batch. */
export const weightedValues = (bridge: Bridge, batch: readonly TimeSample[]): Matrix[] =>
  instantsOf(bridge, batch).map((instant, n) => batch[n].valueAt(instant).scale(batch[n].weight));

export const sumOver = (bridge: Bridge, samples: readonly TimeSample[]): number =>
  batchesOf(bridge, samples).reduce((total, batch) => total + sumOf(weightedValues(bridge, batch)).value, 0);
