import type { ReactNode } from "react";
import { Dial } from "../controls/Dial.tsx";
import { degrees } from "../controls/format.ts";
import { linearTravel, type Travel } from "../controls/Slider.tsx";
import type { Shape } from "../state/shapes.ts";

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
        edit={(value) => reshape({ angle: (value * Math.PI) / 180 })}
      />
    </>
  );
}
