import { scaleLinear, type ScaleLinear } from "d3";
import type { ReactNode } from "react";
import type { Scatter } from "../../../formats/import/tables/preview.ts";
import { counted } from "../../../problem/input-error.ts";
import { fieldText } from "../../foundation/text/format.ts";
import { useColours } from "../../foundation/theme/palette.ts";

const BOX = { width: 260, height: 200, left: 40, bottom: 30, top: 16, right: 8 };

/**
 * The range of the values, without outliers that lie far beyond the middle 90%. One outlier would squash the rest of
 * the plot.
 */
export function usualExtent(values: readonly number[]): [number, number] {
  const sorted = values.toSorted((a, b) => a - b);
  const tail = values.length < 8 ? 0 : Math.ceil(values.length / 20);
  const span = sorted[sorted.length - 1 - tail] - sorted[tail];
  const usual = sorted.filter(
    (value) => span === 0 || (value >= sorted[tail] - 2 * span && value <= sorted[sorted.length - 1 - tail] + 2 * span),
  );
  return [usual.at(0) ?? 0, usual.at(-1) ?? 1];
}

/**
 * A preview of the points that will be imported. Each axis has its own scale, because columns may have different units.
 */
export function ScatterPlot({ scatter: { points, axes, groups } }: { readonly scatter: Scatter }): ReactNode {
  const colours = useColours(groups.length);
  const scaleOf = (key: "x" | "y", range: number[]): ScaleLinear<number, number> => {
    return scaleLinear(usualExtent(points.map((point) => point[key])), range).clamp(true);
  };
  const x = scaleOf("x", [BOX.left + 4, BOX.width - BOX.right - 4]);
  const y = scaleOf("y", [BOX.height - BOX.bottom - 4, BOX.top + 4]);
  const outside = points.filter((point) =>
    [x, y].some((scale, axis) => {
      const [low, high] = scale.domain();
      const value = axis === 0 ? point.x : point.y;
      return value < low || value > high;
    }),
  ).length;
  const dotsOf = (group: number): string =>
    points
      .flatMap((point) => (point.group === group ? `M${x(point.x).toFixed(1)} ${y(point.y).toFixed(1)}h0` : []))
      .join("");
  return (
    <figure className="scatter">
      <svg
        viewBox={`0 0 ${BOX.width} ${BOX.height}`}
        role="img"
        aria-label={`Scatter plot of ${axes[1]} against ${axes[0]}`}
      >
        <rect
          x={BOX.left}
          y={BOX.top}
          width={BOX.width - BOX.left - BOX.right}
          height={BOX.height - BOX.top - BOX.bottom}
        />
        <path d={dotsOf(-1)} stroke="var(--ink)" />
        {colours.map((colour, group) => (
          <path key={group} d={dotsOf(group)} stroke={colour} />
        ))}
        {x.ticks(3).map((tick) => (
          <text key={tick} x={x(tick)} y={BOX.height - BOX.bottom + 12} textAnchor="middle">
            {fieldText(tick)}
          </text>
        ))}
        {y.ticks(3).map((tick) => (
          <text key={tick} x={BOX.left - 4} y={y(tick) + 3} textAnchor="end">
            {fieldText(tick)}
          </text>
        ))}
        <text className="name" x={BOX.width - BOX.right} y={BOX.height - 4} textAnchor="end">
          {axes[0]}
        </text>
        <text className="name" x={BOX.left} y={10}>
          {axes[1]}
        </text>
      </svg>
      <figcaption>
        {groups.map((group, n) => (
          <span key={group}>
            <i style={{ background: colours[n] }} />
            {group}
          </span>
        ))}
        {outside > 0 && <span className="muted">{counted(outside, "far point")} drawn at the edge</span>}
      </figcaption>
    </figure>
  );
}
