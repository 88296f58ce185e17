/**
 * What a way of moving particles must provide. The integrators themselves are in `../integrators`.
 *
 * An integrator works in two stages. First it writes one row of the step table per step, holding all that is the same
 * for every particle; the O(d³) work goes here. Then a kernel takes each particle through the rows. There is one kernel
 * in TypeScript and one in WGSL, and both read the same rows and the same noise.
 */

import type { Bridge } from "../bridge/bridge.ts";
import type { Vector } from "../linalg/vector.ts";
import type { ParticleBatch } from "./batch.ts";
import type { Endpoints } from "./endpoints.ts";
import type { Sizes, TableRecord, TableWriter } from "./table-layout.ts";

export interface Integrator<Name extends string = string> {
  /** In problem files, in `--integrator` and in the library. */
  readonly name: Name;
  /** On screen. It is capitalised only if it is a proper name. */
  readonly label: string;
  /** Its error in any average falls as h to this power, which a test checks. Infinity if it has no step error. */
  readonly weakOrder: number;
  /** Whether each particle draws its end X_T at the start, for the kernels to read. */
  readonly needsEnd: boolean;

  /** How many numbers `writeRows` writes per step. */
  rowLength(bridge: Bridge, sizes: Sizes): number;
  /**
   * Writes one row per step, between `times` that are evenly spaced within one interval. Positions in the table are
   * relative to `originOf(bridge)`.
   */
  writeRows(table: TableWriter, bridge: Bridge, times: Vector): void;

  /** The float64 kernel, for one batch of particles. */
  createKernel(batch: ParticleBatch, shape: TableShape): StepKernel;
  /** The float32 kernel. */
  readonly shader: IntegratorShader;

  /** Why this many steps would mislead, or null if they would not. */
  checkStability(bridge: Bridge, steps: number): StabilityWarning | null;
}

export const hasStepError = ({ weakOrder }: Integrator): boolean => weakOrder < Infinity;

/**
 * Moves `batch.x` by one step, whose row begins at `table[row]`. `noise` has a standard normal vector per particle,
 * laid out like `batch.x`, and must not be changed.
 */
export type StepKernel = (table: Float64Array, row: number, noise: Float64Array) => void;

export interface IntegratorShader {
  /** In `src/wgsl/integrators`. It defines `take_step`, which `particles.wgsl` calls. */
  readonly file: string;
  /** The records that it reads, apart from those of a drift row. */
  readonly records: readonly TableRecord[];
  /** Whether it calls `drift_at`, from `drift.wgsl`. */
  readonly usesDrift: boolean;
}

export interface StabilityWarning {
  /** `unstable`: paths blow up. `stiff`: steps overshoot the pull. `sharp`: the last step's noise blurs the target. */
  readonly kind: "unstable" | "stiff" | "sharp";
  /** The label of the integrator, for messages. */
  readonly integrator: string;
  /** The interval at fault, counted from 0. */
  readonly interval: number;
  /** About how many steps would be enough. */
  readonly stepsNeeded: number;
}

/** What a kernel must know to read a step table. It is plain data, so that it can be posted from a worker. */
export interface TableShape {
  readonly sizes: Sizes;
  readonly hasRandomStart: boolean;
  /** How many components each group of the target has. */
  readonly groupSizes: Vector;
  /** Numbers per step. */
  readonly rowLength: number;
  /** What positions are relative to. */
  readonly origin: Vector;
  readonly endpoints: Endpoints;
}
