/**
 * What particles follow, apart from how they are stepped. A process is the equation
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
 * A vector at every time and position. Row n holds the field at `times[n]`. If the last time is a break or a waypoint,
 * its row is the limit from the left. The shader declares `fn this_at(row: u32, x: Vector) -> Vector`.
 */
export interface ParticleField extends Tabulated {
  /** The float64 kernel, for one batch of particles. */
  createKernel(batch: ParticleBatch): FieldKernel;
}

/**
 * Evaluates the row that begins at `table[row]` at the positions `x`. It leaves `x` as it is, and overwrites `out`, which
 * is another batch vector and may hold anything before.
 */
export type FieldKernel = (table: Float64Array, row: number, x: Float64Array, out: Float64Array) => void;

export interface Process {
  readonly bridge: Bridge;
  /** γ scales the noise and leaves the marginals: 0 is an ODE, and 1 is the SDE of the problem. */
  readonly stochasticity: number;
  /** The law from which the particles' starts are drawn. */
  readonly starts: Mixture;
  /** The bridge whose exact density belongs beside the particles, and whether they follow its marginals. */
  readonly reference: Bridge;
  readonly isExact: boolean;
  /** The guidance that keeps the particles from being exact. */
  readonly guidance?: Guidance;
  readonly drift: ParticleField;
  /** The look-up, relative to the table's origin. It is the denoiser that the samplers of diffusion models follow. */
  readonly lookUp?: ParticleField;
  /** Steps that have no error at any length. Without them, the exact sampler refuses the process. */
  readonly exactSteps?: Scheme;
  /** Steps that begin before the time `until` are of this scheme, whatever the integrator, and do not use the drift. */
  readonly exactStart?: { readonly scheme: Scheme; readonly until: number };
  /** Whether a method that follows the drift has enough steps. */
  checkSteps(method: ExplicitMethod, steps: number): StepCheck;
  /** Whether an early error fades along the path, so that a draft may begin with longer steps. */
  readonly forgetsErrors: boolean;
  readonly shares: Shares;
}

/** What the check of the steps must know about a method. */
export interface ExplicitMethod {
  readonly weakOrder: number;
  /** Where a step takes a Gaussian of this covariance around `start.mean`. `noise` is the covariance that the step adds. */
  carry(covariance: Matrix, start: LinearDrift, end: LinearDrift, h: number, noise: Matrix): Moments;
}

/** An affine drift b + A (x − μ), as it is at one end of a step. */
export interface LinearDrift {
  readonly mean: Matrix;
  readonly b: Matrix;
  readonly A: Matrix;
}

/** Gives each particle its responsibilities and its look-up, from which a picture takes its colours and rings. */
export interface Shares {
  rowAt(time: number): ShareRow;
  createReader(batch: ParticleBatch): ShareReader;
  /** Of reading a row for one particle. */
  readonly cost: number;
  /** It declares a cursor over the row's components, as `fields/pair-list.wgsl` does. */
  readonly shader: Shader;
}

export interface ShareRow {
  readonly data: Float64Array<ArrayBuffer>;
  /** Per component of the row, its ending, and its look-up as `offset` + `gain` · the residual. */
  readonly components: readonly { readonly ending: number; readonly offset: Vector; readonly gain: Matrix }[];
}

export interface ShareReader {
  /** Takes up the particles that are now in the batch. Returns their residuals, as a batch vector. */
  read(row: Float64Array): Float64Array;
  /** Calls `add` for the components that count for particle i, with those of each ending together. */
  forShares(row: Float64Array, i: number, add: (component: number, share: number) => void): void;
}
