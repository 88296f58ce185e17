/**
 * Weighted sums over times, Σ weight · f(the bridge at that time), which is the form of every term of a loss. Samples
 * at one time share their `Instant`, and those in one interval share exponentials. Each time costs O(d³).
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
  /** As a 1 × 1 matrix, so that it can be differentiated. */
  readonly valueAt: (instant: Instant) => Matrix;
}

/** A batch holds about this many entries per matrix of an instant, which bounds the memory of its gradient. */
const BATCH_ENTRIES = 4096;
const LEAST_BATCH = 4;

/** Sorts samples into batches that each lie within one interval of one leg, and have rising times. */
export function batchesOf<Sample extends TimeNode>(bridge: Bridge, samples: readonly Sample[]): Sample[][] {
  const groups = Math.max(...bridge.legs.map(({ carrying }) => carrying.length));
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

/** One per sample of a batch. */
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
