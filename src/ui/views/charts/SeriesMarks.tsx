import {
  area,
  curveLinear,
  curveStepAfter,
  extent,
  line,
  scaleLinear,
  scaleLog,
  type ScaleContinuousNumeric,
} from "d3";
import type { ReactNode } from "react";
import { largest, smallest, type Vector } from "../../../math/linalg/vector.ts";
import { fieldText } from "../../foundation/text/format.ts";
import { timeTicks, type Tick, type TimeScale } from "../../foundation/text/time-scale.ts";
import type { ChartData } from "./figure-request.ts";
import type { Point, Series } from "./series.ts";
import "./chart.css";

export type Scale = ScaleContinuousNumeric<number, number>;

/**
 * The vertical scale. By default it runs from zero to a round number above the data. If `fromZero` is false, or a value
 * is negative, it starts near the smallest value.
 */
export function valueScale(
  series: readonly Series[],
  range: [number, number],
  { top, logFrom, fromZero = true }: Pick<ChartData, "top" | "logFrom" | "fromZero"> = {},
): Scale {
  if (logFrom && top) return scaleLog([logFrom, top], range).clamp(true);
  const values = series
    .flatMap(({ points }) => points.flatMap(({ y, error = 0 }) => [y - error, y + error]))
    .filter(Number.isFinite);
  if (top !== undefined || values.length === 0) return scaleLinear([0, top ?? 1], range).clamp(true);
  const high = largest(values);
  // A value that is negative only through rounding error must not extend the axis below zero.
  const low = fromZero && smallest(values) > -1e-9 * Math.abs(high) ? 0 : smallest(values);
  return scaleLinear([low, high > low ? high : low + 1], range).nice(3);
}

/** About `count` round tick values. A logarithmic scale gets only powers of ten, so it may get no ticks at all. */
export const ticksOn = (scale: Scale, count: number): number[] =>
  scale.ticks(count).filter((tick) => !("base" in scale) || Number.isInteger(Number(Math.log10(tick).toFixed(9))));

export function SeriesMarks({ series, x, y }: { series: readonly Series[]; x: Scale; y: Scale }): ReactNode {
  const trace = line<Point>(
    (point) => x(point.x),
    (point) => y(point.y),
  ).digits(1);
  const band = area<Point>(
    (point) => x(point.x),
    (point) => y(point.y - (point.error ?? 0)),
    (point) => y(point.y + (point.error ?? 0)),
  ).digits(1);
  return series.map(({ name, points, dashed, tone = 0, style }) => (
    <g key={name} className={`series tone-${tone % 4} ${dashed ? "dashed" : ""}`}>
      {points.some(({ error }) => error) && <path className="band" d={band(points) ?? ""} />}
      {(style === "dots" || style === "beads") &&
        points.map((point, i) => <circle key={i} cx={x(point.x)} cy={y(point.y)} r={2.5} />)}
      {style !== "dots" && style !== "band" && (
        <path className="trace" d={trace.curve(style === "steps" ? curveStepAfter : curveLinear)(points) ?? ""} />
      )}
    </g>
  ));
}

/** The horizontal scale, which spans all the series. It is logarithmic if `ticks` are given. */
export function horizontalScale(series: readonly Series[], range: [number, number], ticks?: Vector): Scale {
  const [left = 0, right = 1] = extent(series.flatMap(({ points }) => points.map((point) => point.x)));
  return (ticks ? scaleLog() : scaleLinear()).domain([left, right]).range(range);
}

/** A sample of the series' style, 14 pixels wide, for a legend. */
export function SeriesKey({ of }: { readonly of: Series }): ReactNode {
  const points = (of.style === "dots" ? [7] : [0, 14]).map((x) => ({ x, y: 0, error: of.style === "band" ? 4 : 0 }));
  return <SeriesMarks series={[{ ...of, points }]} x={scaleLinear()} y={scaleLinear()} />;
}

/**
 * The ticks of the horizontal axis. They are the `given` values if there are any. Otherwise they are round times or
 * round numbers, about `spacing` pixels apart.
 */
export function ticksAlong(x: Scale, spacing: number, given?: Vector, times?: TimeScale): Tick[] {
  if (times && !given) return timeTicks(times, x, spacing);
  return (given ?? x.ticks(Math.max((x.range()[1] - x.range()[0]) / spacing, 3))).map((value) => ({
    at: x(value),
    text: fieldText(value),
  }));
}
