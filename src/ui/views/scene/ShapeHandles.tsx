import type { ReactNode } from "react";
import type { PrincipalAxes } from "../../../math/linalg/principal-axes.ts";
import type { Rows } from "../../../math/linalg/vector.ts";
import type { Component } from "../../../math/model.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import type { Pixel } from "../../foundation/geometry/plane.ts";
import { useShape } from "../../foundation/state/shapes.ts";
import { degrees, fieldText, radians } from "../../foundation/text/format.ts";
import { covarianceSizing, type Sizing } from "./Ellipse.tsx";
import { Handle } from "./Handle.tsx";
import { useScene } from "./scene.ts";

interface ShapeHandlesProps {
  readonly label: string;
  readonly centre: Pixel;
  readonly axes: PrincipalAxes;
  readonly sizing: Sizing;
  readonly reshape: (change: Partial<PrincipalAxes>) => Edit;
}

/** However thin its ellipse, a handle stays this far from the centre, clear of the centre's own handle. */
const CLEARANCE = 20;

/** One handle on each axis of an ellipse. Dragging a handle changes the length of its axis, and rotates the ellipse. */
export function ShapeHandles({ label, centre, axes, sizing, reshape }: ShapeHandlesProps): ReactNode {
  return (["along", "across"] as const).map((axis, quarter) => {
    const offset = (quarter * Math.PI) / 2;
    const pointAt = (radius: number): Pixel => ({
      x: centre.x + radius * Math.cos(axes.angle + offset),
      y: centre.y - radius * Math.sin(axes.angle + offset),
    });
    const radius = sizing.radiusOf(axes[axis]);
    const foot = pointAt(radius);
    const tip = pointAt(Math.hypot(radius, CLEARANCE));
    const move = ({ x, y }: Pixel): Edit => {
      const wholeDegrees = Math.round(degrees(Math.atan2(centre.y - y, x - centre.x) - offset));
      const value = sizing.valueOf(Math.sqrt(Math.max((x - centre.x) ** 2 + (y - centre.y) ** 2 - CLEARANCE ** 2, 0)));
      return reshape({ angle: radians(wholeDegrees), [axis]: Number(value.toPrecision(3)) });
    };
    return (
      <g key={axis}>
        <line className="stem" x1={foot.x} y1={foot.y} x2={tip.x} y2={tip.y} />
        <Handle
          className="shape"
          label={`${label} ${axis}: ${fieldText(axes[axis])}, turned ${Math.round(degrees(axes.angle))}°`}
          at={tip}
          move={move}
        >
          {axis === "along" ? <circle r={5} /> : <rect x={-4.5} y={-4.5} width={9} height={9} rx={1} />}
        </Handle>
      </g>
    );
  });
}

interface VarianceHandlesProps extends Pick<Component, "mean" | "covariance"> {
  readonly of: string;
  /** The key under which the ellipse's angle is remembered. */
  readonly name: string;
  readonly edit: (covariance: Rows) => Edit;
}

export function VarianceHandles({ of, name, mean, covariance, edit }: VarianceHandlesProps): ReactNode {
  const { plane } = useScene();
  const shape = useShape(name, covariance, edit);
  return (
    <ShapeHandles label={`Variance of ${of}`} centre={plane.place(mean)} sizing={covarianceSizing(plane)} {...shape} />
  );
}
