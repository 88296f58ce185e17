/**
 * The equations that particles follow, independently of the method that integrates them. A process is the equation
 *
 *     dX = f(t, X) dt + √(γ κ) dW        for the stochasticity γ
 *
 * and its drift f is a field. An integrator (`../integrators`) sees only these interfaces, so any field works with it.
 */

import type { Bridge } from "../bridge/bridge.ts";
import type { Mixture, Moments } from "../bridge/mixture.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Vector } from "../linalg/vector.ts";
import type { ParticleBatch } from "../stepping/batch.ts";
import type { Guidance } from "./guidance.ts";
import type { Scheme, Shader, StepCheck, Tabulated } from "../stepping/scheme.ts";

/**
 * A vector field over time and position, tabulated for the particle kernels. Row n holds the field at `times[n]`. If
 * the last time is a break or a waypoint, its row holds the limit from the left. The shader must declare
 * `fn this_at(row: u32, x: Vector) -> Vector`.
 */
export interface ParticleField extends Tabulated {
  /** The float64 kernel, for one batch of particles. */
  createKernel(batch: ParticleBatch): FieldKernel;
}

/**
 * Evaluates the field at the positions `x`, using the row that begins at `table[row]`, and writes the result to `out`.
 * `x` is not changed. `out` must be a different batch vector, and need not be cleared first.
 */
export type FieldKernel = (table: Float64Array, row: number, x: Float64Array, out: Float64Array) => void;

export interface Process {
  readonly bridge: Bridge;
  /**
   * γ, the factor on the noise variance. The drift compensates, so the marginals do not depend on γ. At 0 the process
   * is an ODE, and at 1 it is the problem's own SDE.
   */
  readonly stochasticity: number;
  /** The law from which the particles' starts are drawn. */
  readonly starts: Mixture;
  /**
   * `reference` is the bridge whose exact density is shown with the particles. `isExact` says whether the particles
   * should have that density, apart from step error.
   */
  readonly reference: Bridge;
  readonly isExact: boolean;
  /**
   * The settings of classifier-free guidance. Present only when the guidance makes the particles depart from the exact
   * marginals.
   */
  readonly guidance?: Guidance;
  readonly drift: ParticleField;
  /** The look-up, relative to the table's origin. It is the denoiser that the samplers of diffusion models follow. */
  readonly lookUp?: ParticleField;
  /**
   * A scheme whose steps are exact at any step length. If it is absent, the exact sampler cannot be used with this
   * process.
   */
  readonly exactSteps?: Scheme;
  /**
   * If present, every step that begins before the time `until` is taken by this exact scheme, whichever integrator was
   * chosen. Those steps do not use `drift`.
   */
  readonly exactStart?: { readonly scheme: Scheme; readonly until: number };
  /** Checks whether `steps` steps are enough for a method that integrates the drift, such as Euler's. */
  checkSteps(method: ExplicitMethod, steps: number): StepCheck;
  /**
   * Whether an error made early in a path fades later on. If so, a preview during a drag may begin with longer steps.
   */
  readonly forgetsErrors: boolean;
  readonly shares: Shares;
}

/** What the check for too few steps needs to know about an integration method. */
export interface ExplicitMethod {
  readonly weakOrder: number;
  /**
   * Returns the mean and covariance after one step of length h, starting from a Gaussian with mean `start.mean` and
   * this covariance. `start` and `end` give the drift at the two ends of the step, and `noise` is the covariance of the
   * step's noise.
   */
  carry(covariance: Matrix, start: LinearDrift, end: LinearDrift, h: number, noise: Matrix): Moments;
}

/** The affine drift b + A (x − mean) at the start or the end of a step. */
export interface LinearDrift {
  readonly mean: Matrix;
  readonly b: Matrix;
  readonly A: Matrix;
}

/**
 * Computes each particle's responsibilities (its "shares") and its look-up. Pictures colour the particle by the
 * responsibilities, and draw a ring at the look-up.
 */
export interface Shares {
  rowAt(time: number): ShareRow;
  createReader(batch: ParticleBatch): ShareReader;
  /** The cost, in operations, of reading a row for one particle. */
  readonly cost: number;
  /** The shader must declare a cursor that iterates over the row's components, as `fields/pair-list.wgsl` does. */
  readonly shader: Shader;
}

export interface ShareRow {
  readonly data: Float64Array<ArrayBuffer>;
  /**
   * For each component of the row, its ending and its look-up. The look-up is `offset` + `gain` · r, where r is the
   * residual that `ShareReader.read` returns.
   */
  readonly components: readonly { readonly ending: number; readonly offset: Vector; readonly gain: Matrix }[];
}

export interface ShareReader {
  /**
   * Prepares `forShares` for the particles that are currently in the batch. Returns their residuals (their positions
   * measured from the row's reference point), as a batch vector.
   */
  read(row: Float64Array): Float64Array;
  /**
   * Calls `add` with each component's responsibility for particle i. Negligible components may be skipped. Components
   * that have the same ending are visited consecutively.
   */
  forShares(row: Float64Array, i: number, add: (component: number, share: number) => void): void;
}
