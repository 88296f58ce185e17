import { least } from "d3";
import { useState, type KeyboardEvent, type MouseEvent, type ReactNode } from "react";
import { clamp } from "../../../math/linalg/vector.ts";
import { arrowStep } from "../../foundation/controls/use-drag.ts";
import type { Point } from "../../views/charts/series.ts";
import type { Scale } from "../../views/charts/SeriesMarks.tsx";

/** A point of the chart, with the value of the swept setting that produced it. */
export type SweepPoint = Point & { readonly value: number };

interface PointPickerProps {
  readonly points: readonly SweepPoint[];
  readonly x: Scale;
  readonly y: Scale;
  /** The value of the swept setting that the stage is showing, if any. */
  readonly shown?: number;
  readonly describe: (point: SweepPoint) => string;
  readonly onOpen: (value: number) => void;
}

const RADIUS = 6;

/**
 * Lets the user open a point of the sweep. Points may overlap, so the whole plot is one control: a click opens the
 * nearest point, and the arrow keys open the next or previous point.
 */
export function PointPicker({ points, x, y, shown, describe, onOpen }: PointPickerProps): ReactNode {
  const [hovered, setHovered] = useState<number>();
  const index = points.findIndex(({ value }) => value === shown);
  const nearestTo = ({ clientX, clientY, currentTarget }: MouseEvent<SVGElement>): number | undefined => {
    const { left = 0, top = 0 } = currentTarget.ownerSVGElement?.getBoundingClientRect() ?? {};
    return least(points, (point) => Math.hypot(left + x(point.x) - clientX, top + y(point.y) - clientY))?.value;
  };
  const step = (event: KeyboardEvent): void => {
    const arrow = arrowStep(event, 1);
    if (!arrow) return;
    event.preventDefault();
    event.stopPropagation();
    onOpen(points[clamp(index + arrow.x - arrow.y, 0, points.length - 1)].value);
  };
  if (points.length === 0) return null;
  const [left, right] = x.range();
  const [bottom, top] = y.range();
  const titled = points.find(({ value }) => value === hovered);
  return (
    <g
      className="point-picker"
      role="slider"
      tabIndex={0}
      aria-label="Point to open"
      aria-valuemin={0}
      aria-valuemax={points.length}
      aria-valuenow={index + 1}
      aria-valuetext={index < 0 ? "None" : describe(points[index])}
      onPointerMove={(event) => setHovered(nearestTo(event))}
      onPointerLeave={() => setHovered(undefined)}
      onClick={(event) => onOpen(nearestTo(event) ?? points[0].value)}
      onKeyDown={step}
    >
      {titled && <title>{describe(titled)}</title>}
      <rect
        x={left - RADIUS}
        y={top - RADIUS}
        width={right - left + 2 * RADIUS}
        height={bottom - top + 2 * RADIUS}
        rx={4}
      />
      {points.map((point, n) => (
        <circle
          key={n}
          className={n === index ? "shown" : point === titled ? "hovered" : ""}
          cx={x(point.x)}
          cy={y(point.y)}
          r={RADIUS}
        />
      ))}
    </g>
  );
}
