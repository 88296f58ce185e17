import type { Vector } from "../math/linalg/vector.ts";
import type { StepTable, TableShape } from "../math/particles/step-table.ts";
import type { Scheme } from "../math/stepping/scheme.ts";

/**
 * Everything needed to schedule a simulation's steps, without the step table itself. It is plain data, so a worker can
 * post it.
 */
export interface Plan extends Pick<Scheme, "shader" | "needsEnd" | "memory"> {
  readonly shape: TableShape;
  readonly seed: number;
  /** The time grid. */
  readonly times: Vector;
  /** Steps per chunk of the table. */
  readonly chunkSteps: number;
  /** The cost of one step of one particle. */
  readonly stepCost: number;
}

export function planOf({ scheme, shape, grid, chunkSteps, stepCost }: StepTable, seed: number): Plan {
  const { shader, needsEnd, memory } = scheme;
  return { shader, needsEnd, memory, shape, seed, times: grid.times, chunkSteps, stepCost };
}
