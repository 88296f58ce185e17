/**
 * What a way of moving particles must provide. The integrators themselves are in `../integrators`.
 *
 * For a given problem an integrator chooses a scheme, which works in two stages. First it writes one row of the step table
 * per step, holding all that is the same for every particle; the O(d³) work goes here. Then a kernel takes each particle
 * through the rows. There is one kernel in TypeScript and one in WGSL, and both read the same rows and the same noise.
 */

import type { Bridge } from "../bridge/bridge.ts";
import type { Leg } from "../bridge/leg.ts";
import type { Vector } from "../linalg/vector.ts";
import type { ParticleBatch } from "./batch.ts";
import type { RecordLayout, Sizes, TableWriter } from "./table-layout.ts";

export interface Integrator<Name extends string = string> {
  /** In problem files, in `--integrator` and in the library. */
  readonly name: Name;
  /** On screen. It is capitalised only if it is a proper name. */
  readonly label: string;
  /** Its error in any average falls as h to this power, which a test checks. Infinity if it has no step error. */
  readonly weakOrder: number;
  /** How often one step evaluates a field at a particle. */
  readonly evaluations: number;
  /** γ = `stochasticity` scales the noise and leaves the marginals: 0 is an ODE, and 1 the SDE of the problem. */
  schemeFor(bridge: Bridge, stochasticity: number): Scheme;
}

/** An integrator, set up for one problem. */
export interface Scheme {
  /** Whether particles follow the sum over all pairs, or each the control of its own start. */
  readonly followsField: boolean;
  /** Whether each particle draws its end X_T at the start, for the kernels to read. */
  readonly needsEnd: boolean;
  /** How many numbers `writeRows` writes per step. */
  readonly rowLength: number;
  /**
   * Writes one row per step, between `times` that are evenly spaced and have no break or waypoint among them. Positions
   * in the table are relative to `originOf` the first leg. For a `draft`, it may leave out what hardly shows.
   */
  writeRows(table: TableWriter, times: Vector, draft?: boolean): void;

  /** The float64 kernel, for one batch of particles. */
  createKernel(batch: ParticleBatch, shape: TableShape): StepKernel;
  /** The float32 kernel. */
  readonly shader: IntegratorShader;

  checkSteps(steps: number): StepCheck;
}

export interface StepCheck {
  /** Why this many steps would mislead, or null if they would not. */
  readonly fault: Omit<StabilityWarning, "integrator"> | null;
  /** How many may be taken as one, while a path stays within a tenth or so of the cloud's width of where it was. */
  readonly mergeable: number;
}

/** The leg on which each particle can follow the control of its own start, as in the paper. Otherwise undefined. */
export const perStartLeg = ({ paperLeg }: Bridge, stochasticity: number): Leg | undefined =>
  stochasticity === 1 ? paperLeg : undefined;

export const hasStepError = ({ weakOrder }: Integrator): boolean => weakOrder < Infinity;

/**
 * Moves `batch.x` by one step, whose row begins at `table[row]`. `noise` has a standard normal vector per particle,
 * laid out like `batch.x`, and must not be changed. `step` is its number.
 */
export type StepKernel = (table: Float64Array, row: number, noise: Float64Array, step: number) => void;

/** Plain data, so that the page can compile it without the code of any integrator. */
export interface IntegratorShader {
  /** In `src/wgsl/integrators`. It defines `take_step`, which `particles.wgsl` calls. */
  readonly file: string;
  /** The records that it reads, apart from those of a drift row or a pair list. */
  readonly records: readonly RecordLayout[];
  /** Whether it calls `drift_at`, from `drift.wgsl`. */
  readonly usesDrift: boolean;
}

export interface StabilityWarning {
  /**
   * `unstable`: paths blow up. `stiff`: steps overshoot the pull. `sharp`: the last step blurs a narrow ending. `spread`:
   * the cloud must open out faster than the steps can follow. `lagging`: with little noise, small errors add up.
   */
  readonly kind: "unstable" | "stiff" | "sharp" | "spread" | "lagging";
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
  readonly followsField: boolean;
  /** The most endings that any leg has. */
  readonly endingCount: number;
  /** How many components each group of the target has. */
  readonly groupSizes: Vector;
  /** Numbers per step. */
  readonly rowLength: number;
  /** What positions are relative to. */
  readonly origin: Vector;
}
