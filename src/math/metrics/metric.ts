/**
 * A metric is one number that sums up a protocol. Most come from the closed form, and none from the GPU. On screen and
 * in lesson files it is called a figure. `index.ts` lists them.
 */

import type { Bridge } from "../bridge/bridge.ts";
import type { Vector } from "../linalg/vector.ts";
import type { Block } from "../model.ts";
import { EMPTY_OBJECTIVE, type Objective } from "../objective.ts";
import type { Motion } from "../particles/suitability.ts";
import type { Estimate } from "../sampling/expectation.ts";

export interface Metric<Name extends string = string> {
  /** How a goal in a lesson file names it. */
  readonly name: Name;
  /** Its name on screen, a sentence on what it means, and its formula in TeX. */
  readonly label: string;
  readonly meaning: string;
  readonly tex?: string;
  /** Its field in `bridge-lab report`. A metric that has one is also a row of the lab's Metrics table. */
  readonly reportKey?: string;
  /** Set if the report always has it as a plain number or null, with its standard error in a field beside it. */
  readonly reportedFlat?: boolean;
  /** Set if it has one value per time, or one per block of coordinates. */
  readonly per?: "time" | "block";
  /** Set if it measures the simulation's settings. A goal about it then keeps them locked. */
  readonly ofSimulation?: boolean;
  /** How many decimals a goal shows. By default 3. */
  readonly decimals?: number;
  /** What a problem must have for it, as the end of a sentence. */
  readonly needs?: string;
  /** Null if this problem has no such figure. */
  measure(measurement: Measurement, at: MetricPlace): MetricValue | null;
  /** A sentence that the lab shows in place of the value, where there is none or it would mislead. */
  whyAbsent?(measurement: Measurement, at: MetricPlace): string | undefined;
}

/** A metric that may be found by sampling gives an `Estimate`. */
export type MetricValue = number | Estimate;

/** For a metric that has a value per time or per block. `block` is an index into the measurement's blocks. */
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
  /** `compute(bridge, onProgress)`, computed once however many metrics ask for it. */
  once<Result>(compute: (bridge: Bridge, onProgress?: OnProgress) => Result): Result;
}

/** Hears what share of a long computation is done, from 0 to 1. */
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
