import { scaleLinear } from "d3";
import { memo, type ReactNode } from "react";
import type { Plane } from "../geometry/plane.ts";
import { axisNames } from "../geometry/projection.ts";

const TICK_SPACING = 110;
/** Labels keep this far from the corners, where they would collide or be clipped. */
const CORNER = 44;

export const Axes = memo(function Axes({ plane }: { readonly plane: Plane }): ReactNode {
  const { width, height } = plane.viewport;
  const [[left, bottom], [right, top]] = [plane.fromPixel({ x: 0, y: height }), plane.fromPixel({ x: width, y: 0 })];
  const ticksOf = (domain: number[], range: number[]): { at: number; text: string }[] => {
    const [scale, count] = [scaleLinear(domain, range), Math.max(Math.abs(range[1] - range[0]) / TICK_SPACING, 4)];
    const format = scale.tickFormat(count, Math.max(...domain.map(Math.abs)) >= 1e6 ? "~e" : undefined);
    return scale.ticks(count).map((tick) => ({ at: scale(tick), text: format(tick) }));
  };
  const [across, up] = axisNames(plane.viewport.axes);
  const [columns, rows] = [ticksOf([left, right], [0, width]), ticksOf([bottom, top], [height, 0])];
  return (
    <g className="axes" aria-hidden>
      <path
        d={[...columns.map(({ at }) => `M${at} 0V${height}`), ...rows.map(({ at }) => `M0 ${at}H${width}`)].join("")}
      />
      {columns.map(
        ({ at, text }) =>
          at > CORNER &&
          at < width - CORNER && (
            <text key={at} x={at} y={height - 7} textAnchor="middle">
              {text}
            </text>
          ),
      )}
      {rows.map(
        ({ at, text }) =>
          at > CORNER &&
          at < height - CORNER && (
            <text key={at} x={7} y={at + 4}>
              {text}
            </text>
          ),
      )}
      {plane.viewport.axes[0].length !== 2 && (
        <g className="axis-names">
          <text x={width - 8} y={height - 7} textAnchor="end">
            {across}
          </text>
          <text x={7} y={20}>
            {up}
          </text>
        </g>
      )}
    </g>
  );
});
