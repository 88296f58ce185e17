import { clamp } from "../../math/linalg/vector.ts";
import { horizonOf } from "../../math/model.ts";
import type { Aim } from "../../math/objective.ts";
import { withFields } from "../decode.ts";
import type { Edit } from "./edit.ts";

/**
 * The cloud is fixed at time 0 and at the horizon, so an aim's time is kept this share of the horizon away from both.
 */
const MARGIN = 0.005;

/** A new aim's weight, which is enough to outweigh the default penalties. */
export const AIM_WEIGHTS: Record<Aim["kind"], number> = { pass: 30, variance: 100, branching: 1000, commitment: 1000 };

const changeAims =
  (change: (aims: readonly Aim[]) => readonly Aim[]): Edit =>
  (problem) =>
    withFields(problem, { objective: { aims: change(problem.objective.aims) } });

export const addAim = (aim: Aim): Edit => changeAims((aims) => [...aims, aim]);

/** Changes some fields of one aim. `change` may only have fields that this kind of aim has. */
export const changeAim = (index: number, change: Partial<Aim>): Edit =>
  changeAims((aims) => aims.with(index, { ...aims[index], ...change } as Aim));

export const removeAim = (index: number): Edit => changeAims((aims) => aims.toSpliced(index, 1));

export const aimTimeRange = (horizon: number): [number, number] => [MARGIN * horizon, (1 - MARGIN) * horizon];

export const moveAim =
  (index: number, time: number): Edit =>
  (problem) =>
    changeAim(index, { time: clamp(time, ...aimTimeRange(horizonOf(problem.protocol))) })(problem);
