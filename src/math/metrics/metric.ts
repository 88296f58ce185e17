/**
 * A metric is one number that summarises a protocol. Most metrics are computed from the closed form, and none on the
 * GPU. Lesson files name a metric in their `figure` field. `index.ts` lists all metrics.
 */

import type { Bridge } from "../bridge/bridge.ts";
import type { Vector } from "../linalg/vector.ts";
import type { Block } from "../model.ts";
import { EMPTY_OBJECTIVE, type Objective } from "../objective.ts";
import type { Motion } from "../particles/suitability.ts";
import type { Estimate } from "../sampling/expectation.ts";

export interface Metric<Name extends string = string> {
  /** The name by which a goal in a lesson file refers to this metric. */
  readonly name: Name;
  /** The name shown on screen. `meaning` explains the metric to students, and `tex` is its formula in TeX. */
  readonly label: string;
  readonly meaning: string;
  readonly tex?: string;
  /** The metric's field in `bridge-lab report`. A metric with such a field is also a row of the lab's Metrics table. */
  readonly reportKey?: string;
  /**
   * Set if the report always gives the metric as a plain number or null, with the standard error in a separate field.
   */
  readonly reportedFlat?: boolean;
  /** Set if the metric has one value per time, or one per block of coordinates. */
  readonly per?: "time" | "block";
  /** Set if the metric depends on the simulation's settings. A lesson goal that uses it then locks those settings. */
  readonly ofSimulation?: boolean;
  /** How many decimals a goal shows. By default 3. */
  readonly decimals?: number;
  /** What a problem must have for this metric to exist. It completes the sentence "<label> needs …". */
  readonly needs?: string;
  /** Returns null if the metric does not exist for this problem. */
  measure(measurement: Measurement, at: MetricPlace): MetricValue | null;
  /** A sentence that the lab shows instead of the value, if there is no value or the value would mislead. */
  whyAbsent?(measurement: Measurement, at: MetricPlace): string | undefined;
}

/** A metric that may be found by sampling gives an `Estimate`. */
export type MetricValue = number | Estimate;

/**
 * Where to measure a metric that depends on a time, a block or the probe. `block` is an index into the measurement's
 * blocks.
 */
export interface MetricPlace {
  readonly time: number;
  readonly block: number;
  readonly probe?: Vector;
}

/** One problem that is being measured. */
export interface Measurement {
  readonly bridge: Bridge;
  readonly objective: Objective;
  readonly blocks: readonly Block[];
  /** Absent in a report, which describes the protocol alone. */
  readonly simulation?: Motion & { readonly particles: number; readonly seed: number };
  /** Returns `compute(bridge, onProgress)`. The result is cached, so that several metrics can share it. */
  once<Result>(compute: (bridge: Bridge, onProgress?: OnProgress) => Result): Result;
}

/** Called with the fraction of a long computation that is done, from 0 to 1. */
export type OnProgress = (share: number) => void;

export function measurementOf(
  bridge: Bridge,
  {
    objective = EMPTY_OBJECTIVE,
    blocks = [],
    simulation,
  }: Partial<Pick<Measurement, "objective" | "blocks" | "simulation">>,
  onProgress?: OnProgress,
): Measurement {
  const results = new Map<unknown, unknown>();
  const once = <Result>(compute: (bridge: Bridge, onProgress?: OnProgress) => Result): Result => {
    if (!results.has(compute)) results.set(compute, compute(bridge, onProgress));
    return results.get(compute) as Result;
  };
  return { bridge, objective, blocks, simulation, once };
}

export const numberOf = (value: MetricValue): number => (typeof value === "number" ? value : value.value);
