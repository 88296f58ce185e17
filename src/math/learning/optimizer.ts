import type { Vector } from "../linalg/vector.ts";

export interface Slope {
  readonly total: number;
  readonly gradient: Vector;
}

export type Iterate<Value extends Slope> = Value & { readonly point: Vector };

export type Evaluate<Value extends Slope> = (point: Vector) => Value;

/** An optimiser never steps to a point that fails this. */
export const isUsable = ({ total, gradient }: Slope): boolean =>
  Number.isFinite(total) && gradient.every(Number.isFinite);
