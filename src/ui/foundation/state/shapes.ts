import { useShallow } from "zustand/react/shallow";
import { fromPrincipalAxes, principalAxes, type PrincipalAxes } from "../../../math/linalg/principal-axes.ts";
import type { Rows } from "../../../math/linalg/vector.ts";
import { midpointsOf } from "../../../math/model.ts";
import { midlineAt } from "../../../math/objective.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { changeIntervals } from "../../../problem/edits/intervals.ts";
import { useProblem } from "./document.ts";
import { leadInterval, rememberAngle, useView } from "./view.ts";

/** A symmetric 2 × 2 matrix as an angle and two values. The stage and the inspector share it, and so stay in step. */
export interface Shape {
  readonly axes: PrincipalAxes;
  reshape(change: Partial<PrincipalAxes>): Edit;
}

/** Twelve digits keep an axis that was not touched from drifting as the other is turned back and forth. */
function matrixOf({ angle, along, across }: PrincipalAxes): Rows {
  const tidy = (value: number): number => Math.max(Number(value.toPrecision(12)), 0);
  return fromPrincipalAxes({ angle, along: tidy(along), across: tidy(across) });
}

/** `key` names the matrix, so that its angle can be remembered while it is round. */
export function useShape(key: string, matrix: Rows, editWith: (matrix: Rows) => Edit): Shape {
  const axes = principalAxes(
    matrix,
    useView((view) => view.angles[key]),
  );
  return {
    axes,
    reshape(change) {
      const next = { ...axes, ...change };
      rememberAngle(key, next.angle);
      return editWith(matrixOf(next));
    },
  };
}

/**
 * The lead interval's stiffness. Changing one axis leaves each selected interval its own angle; a turn turns them all.
 */
export function useStiffnessShape(): Shape {
  const breaks = useProblem(({ protocol }) => protocol.breaks);
  const betas = useProblem(useShallow(({ protocol }) => protocol.intervals.map(({ beta }) => beta)));
  const corridor = useProblem((problem) => problem.objective.corridor);
  const selected = useView((view) => view.intervals);
  const angles = useView((view) => view.angles);
  const axesOf = (k: number): PrincipalAxes => {
    // Until the user has turned it, "along" is the side nearer to the corridor's direction, also while it is round.
    const corridorAngle = corridor ? midlineAt(corridor, midpointsOf(breaks)[k]).angle : 0;
    return principalAxes(betas[k], angles[`beta ${k}`] ?? corridorAngle);
  };
  const axes = axesOf(leadInterval({ intervals: selected }));
  return {
    axes,
    reshape({ angle = axes.angle, ...values }) {
      const shapes = new Map(
        selected.map((k) => [k, { ...axesOf(k), ...values, angle: angle + (axesOf(k).angle - axes.angle) }]),
      );
      for (const [k, shape] of shapes) rememberAngle(`beta ${k}`, shape.angle);
      return changeIntervals(selected, (_, k) => ({ beta: matrixOf(shapes.get(k) ?? axes) }));
    },
  };
}
