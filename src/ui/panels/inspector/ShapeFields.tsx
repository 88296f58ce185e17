import type { ReactNode } from "react";
import type { Rows } from "../../../math/linalg/vector.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { TINY } from "../../foundation/controls/NumberField.tsx";
import { linearScale, logScale, SliderField, type SliderScale } from "../../foundation/controls/Slider.tsx";
import { useShape, type Shape } from "../../foundation/state/shapes.ts";
import { degrees, radians } from "../../foundation/text/format.ts";

interface ShapeFieldsProps {
  readonly label: string;
  readonly shape: Shape;
  readonly least: number;
  readonly scale: SliderScale;
}

/** Rounding leaves an eigenvalue of zero slightly above or below it. This shows it as zero. */
const tidy = (value: number, scale: number): number => (Math.abs(value) < 1e-13 * scale ? 0 : value);

export function ShapeFields({ label, shape: { axes, reshape }, least, scale }: ShapeFieldsProps): ReactNode {
  const size = Math.max(axes.along, axes.across);
  return (
    <>
      {(["along", "across"] as const).map((axis) => (
        <SliderField
          key={axis}
          name={
            <>
              {axis === "along" ? "Along" : "Across"} <i className={`handle-key ${axis}`} />
            </>
          }
          label={`${label} ${axis}`}
          value={tidy(axes[axis], size)}
          min={least && Math.max(least, 1e-12 * size)}
          scale={scale}
          edit={(value) => reshape({ [axis]: value })}
        />
      ))}
      <SliderField
        name="Angle (°)"
        label={`${label} angle`}
        value={tidy(degrees(axes.angle), 1e3)}
        step={5}
        scale={linearScale(-180, 180)}
        edit={(value) => reshape({ angle: radians(value) })}
      />
    </>
  );
}

export const VARIANCE_SCALE = logScale(1e-3, 4);

interface VarianceFieldsProps {
  /** The key under which the ellipse's angle is remembered. */
  readonly name: string;
  readonly covariance: Rows;
  readonly edit: (rows: Rows) => Edit;
}

export function VarianceFields({ name, covariance, edit }: VarianceFieldsProps): ReactNode {
  return <ShapeFields label="Variance" shape={useShape(name, covariance, edit)} least={TINY} scale={VARIANCE_SCALE} />;
}

interface ScalarMatrixFieldProps {
  readonly name: string;
  readonly value: Rows;
  readonly min?: number;
  readonly scale: SliderScale;
  readonly edit: (rows: Rows) => Edit;
}

/** In one dimension a matrix is a single number, so it is edited with an ordinary slider. */
export function ScalarMatrixField({ name, value, edit, ...range }: ScalarMatrixFieldProps): ReactNode {
  return <SliderField name={name} label={name} value={value[0][0]} edit={(entry) => edit([[entry]])} {...range} />;
}
