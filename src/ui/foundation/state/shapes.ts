import { useShallow } from "zustand/react/shallow";
import { fromPrincipalAxes, principalAxes, type PrincipalAxes } from "../../../math/linalg/principal-axes.ts";
import type { Rows } from "../../../math/linalg/vector.ts";
import { midpointsOf } from "../../../math/model.ts";
import { midlineAt } from "../../../math/objective.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { changeIntervals } from "../../../problem/edits/intervals.ts";
import { useProblem } from "./document.ts";
import { leadInterval, rememberAngle, useView } from "./view.ts";

/**
 * A symmetric 2 × 2 matrix, described by an angle and two eigenvalues. The stage's handles and the inspector's fields
 * both use this description, so they always agree.
 */
export interface Shape {
  readonly axes: PrincipalAxes;
  reshape(change: Partial<PrincipalAxes>): Edit;
}

/**
 * Builds the matrix. The eigenvalues are rounded to twelve digits, so that repeated edits do not accumulate rounding
 * errors in a value that the user did not change.
 */
function matrixOf({ angle, along, across }: PrincipalAxes): Rows {
  const tidy = (value: number): number => Math.max(Number(value.toPrecision(12)), 0);
  return fromPrincipalAxes({ angle, along: tidy(along), across: tidy(across) });
}

/** `key` identifies the matrix, so that its angle can be remembered while its two eigenvalues are equal. */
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
 * The shape of the stiffness of the interval that was selected last. A change applies to all selected intervals: a new
 * eigenvalue leaves each interval's angle as it is, and a new angle rotates them all by the same amount.
 */
export function useStiffnessShape(): Shape {
  const breaks = useProblem(({ protocol }) => protocol.breaks);
  const betas = useProblem(useShallow(({ protocol }) => protocol.intervals.map(({ beta }) => beta)));
  const corridor = useProblem((problem) => problem.objective.corridor);
  const selected = useView((view) => view.intervals);
  const angles = useView((view) => view.angles);
  const axesOf = (k: number): PrincipalAxes => {
    // Until the user rotates the ellipse, "along" is the axis nearest to the corridor's direction, even for a circle.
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
