/**
 * What the optimisers share. Each is a generator that takes a function and a start, and yields one iterate per step.
 */

import type { Vector } from "../linalg/vector.ts";

export interface ValueAndGradient {
  readonly total: number;
  readonly gradient: Vector;
}

/** A point that an optimiser has reached, with what the function gave there. */
export type Iterate<Value extends ValueAndGradient> = Value & { readonly point: Vector };

export type Evaluate<Value extends ValueAndGradient> = (point: Vector) => Value;

/** An optimiser never steps to a point that fails this. */
export const isUsable = ({ total, gradient }: ValueAndGradient): boolean =>
  Number.isFinite(total) && gradient.every(Number.isFinite);
