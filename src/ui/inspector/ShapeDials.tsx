import type { ReactNode } from "react";
import type { Rows } from "../../math/linalg/vector.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import { Dial } from "../controls/Dial.tsx";
import { TINY } from "../controls/NumberField.tsx";
import { linearTravel, logTravel, type Travel } from "../controls/Slider.tsx";
import { useShape, type Shape } from "../state/shapes.ts";
import { degrees, radians } from "../text/format.ts";

interface ShapeDialsProps {
  readonly label: string;
  readonly shape: Shape;
  readonly least: number;
  readonly travel: Travel;
}

/** Rounding leaves an eigenvalue of zero a hair above or below it. */
const tidy = (value: number, scale: number): number => (Math.abs(value) < 1e-13 * scale ? 0 : value);

export function ShapeDials({ label, shape: { axes, reshape }, least, travel }: ShapeDialsProps): ReactNode {
  const size = Math.max(axes.along, axes.across);
  return (
    <>
      {(["along", "across"] as const).map((axis) => (
        <Dial
          key={axis}
          name={
            <>
              {axis === "along" ? "Along" : "Across"} <i className={`handle-key ${axis}`} />
            </>
          }
          label={`${label} ${axis}`}
          value={tidy(axes[axis], size)}
          min={least && Math.max(least, 1e-12 * size)}
          travel={travel}
          edit={(value) => reshape({ [axis]: value })}
        />
      ))}
      <Dial
        name="Angle (°)"
        label={`${label} angle`}
        value={tidy(degrees(axes.angle), 1e3)}
        step={5}
        travel={linearTravel(-180, 180)}
        edit={(value) => reshape({ angle: radians(value) })}
      />
    </>
  );
}

export const VARIANCE_TRAVEL = logTravel(1e-3, 4);

interface VarianceDialsProps {
  /** Under which the ellipse's angle is remembered. */
  readonly name: string;
  readonly covariance: Rows;
  readonly edit: (rows: Rows) => Edit;
}

export function VarianceDials({ name, covariance, edit }: VarianceDialsProps): ReactNode {
  return <ShapeDials label="Variance" shape={useShape(name, covariance, edit)} least={TINY} travel={VARIANCE_TRAVEL} />;
}

interface LineDialProps {
  readonly name: string;
  readonly value: Rows;
  readonly min?: number;
  readonly travel: Travel;
  readonly edit: (rows: Rows) => Edit;
}

/** On a line a matrix is one number, and gets a slider like any other. */
export function LineDial({ name, value, edit, ...range }: LineDialProps): ReactNode {
  return <Dial name={name} label={name} value={value[0][0]} edit={(entry) => edit([[entry]])} {...range} />;
}
