/**
 * Particles are moved in two stages. First, everything that is the same for all particles at one step is written to a
 * row of the step table. This stage does all the O(d³) work. Then a kernel moves each particle through the rows. Each
 * kernel exists in TypeScript and in WGSL, and both versions read the same rows and the same noise.
 *
 * Each field (see `../fields`) and each stepping scheme defines its own part of a row, its TypeScript and WGSL kernels,
 * and its cost.
 */

import type { Vector } from "../linalg/vector.ts";
import type { ParticleBatch } from "./batch.ts";
import type { RecordLayout, TableWriter } from "./table-layout.ts";

/** Something that writes rows of the step table and has a shader to read them. Both fields and schemes do this. */
export interface Tabulated {
  /** How many numbers one row has. */
  readonly rowLength: number;
  /**
   * Returns a writer of the rows for `times`, which must be evenly spaced with no break or waypoint between them.
   * Positions in a row are relative to `originOf(bridge)`. If `draft` is true, the rows are only for a preview during a
   * drag, and may leave out contributions that are barely visible.
   */
  rowsAt(times: Vector, draft: boolean): RowWriter;
  readonly cost: Cost;
  /** The kernel for the GPU, which works in float32. */
  readonly shader: Shader;
}

/** Writes exactly `rowLength` numbers: the row that belongs to `times[n]`. */
export type RowWriter = (table: TableWriter, n: number) => void;

/** Estimated costs, counted in the operations that `../cost.ts` defines. */
export interface Cost {
  /** The cost of running the kernel once for one particle. */
  readonly perParticle: number;
  /** The cost of building one row of the step table. */
  readonly perRow: number;
}

/**
 * A WGSL file, with the records, constants and other shaders that it uses. This is plain data, so that a worker can
 * post it to the page that compiles it.
 *
 * Every name that the WGSL file declares begins with `this_`. The linker replaces that prefix, so one shader can
 * include the same file twice. For example, if `parts.first` declares `this_at`, the file calls that function as
 * `this_first_at`.
 */
export interface Shader {
  /** The path of the WGSL file, relative to `src/wgsl`. */
  readonly file: string;
  /** The records that the file reads. */
  readonly records?: readonly RecordLayout[];
  /**
   * Compile-time constants, as WGSL expressions by name. The file reads the constant `N` as `this_N`. Changing a value
   * causes the shader to be recompiled.
   */
  readonly constants?: Readonly<Record<string, string>>;
  readonly parts?: Readonly<Record<string, Shader>>;
}

/**
 * A time-stepping method, set up for one problem. Row n of its table describes the step from `times[n]` to
 * `times[n + 1]`. Its shader must declare `fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector`.
 */
export interface Scheme extends Tabulated {
  /** Whether the kernels need each particle's final position X_T, which is then drawn before the first step. */
  readonly needsEnd: boolean;
  /**
   * How many vectors each particle keeps from one step to the next: `batch.memory` on the CPU, and `memory` in WGSL.
   */
  readonly memory: number;
  /** The float64 kernel, for one batch of particles. */
  createKernel(batch: ParticleBatch): StepKernel;
  checkSteps(steps: number): StepCheck;
}

/**
 * Moves `batch.x` by one step, whose row begins at `table[row]`. `noise` has a standard normal vector per particle,
 * laid out like `batch.x`, and must not be changed. `step` is the number of the step.
 */
export type StepKernel = (table: Float64Array, row: number, noise: Float64Array, step: number) => void;

export interface StepCheck {
  /** What would make a simulation with this many steps inaccurate, or null if there are enough steps. */
  readonly fault: StepFault | null;
  /**
   * How many consecutive steps a preview may merge into one, while keeping each path within about a tenth of the
   * cloud's width of its unmerged position.
   */
  readonly mergeable: number;
}

export interface StepFault {
  /**
   * What goes wrong with the steps.
   *
   * - `unstable`: the paths blow up.
   * - `stiff`: the pull is so strong that a step overshoots.
   * - `sharp`: the noise of the last step blurs a narrow ending.
   * - `spread`: the cloud must widen faster than the steps can follow.
   * - `lagging`: there is too little noise to wash out small errors, so they add up.
   * - `few`: a leg has too few steps for the particles to choose between its endings.
   */
  readonly kind: "unstable" | "stiff" | "sharp" | "spread" | "lagging" | "few";
  /** The index of the protocol interval in which the problem occurs, counted from 0. */
  readonly interval: number;
  /** About how many steps would be enough. */
  readonly stepsNeeded: number;
}
