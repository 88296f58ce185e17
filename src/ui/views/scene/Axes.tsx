import { scaleLinear } from "d3";
import { memo, type ReactNode } from "react";
import { isTimePlot } from "../../../render/frame.ts";
import type { Plane } from "../../foundation/geometry/plane.ts";
import { axisNames } from "../../foundation/geometry/projection.ts";
import { timeTicks, type Tick, type TimeScale } from "../../foundation/text/time-scale.ts";

const TICK_SPACING = 110;
/** Labels keep this far from the corners, where they would collide or be clipped. */
const CORNER = 44;
/**
 * A user's coordinate name may be long, so it is rotated along the vertical axis. The tick labels then start this many
 * pixels from the left edge, to leave room for it.
 */
const NAME_ROOM = 24;
/** The approximate width of a letter, in pixels. */
const LETTER_WIDTH = 7;

/** Round values along the bottom edge and along the left, about `spacing` pixels apart. */
export function ticksOver(plane: Plane, spacing: number, times: TimeScale): { columns: Tick[]; rows: Tick[] } {
  const { width, height } = plane.viewport;
  const [left, bottom] = plane.fromPixel({ x: 0, y: height });
  const [right, top] = plane.fromPixel({ x: width, y: 0 });
  const ticksOf = (domain: number[], range: number[]): Tick[] => {
    const scale = scaleLinear(domain, range);
    const count = Math.max(Math.abs(range[1] - range[0]) / spacing, 3);
    const format = scale.tickFormat(count, Math.max(...domain.map(Math.abs)) >= 1e6 ? "~e" : undefined);
    return scale.ticks(count).map((tick) => ({ at: scale(tick), text: format(tick) }));
  };
  const columns = isTimePlot(plane.viewport.axes)
    ? timeTicks(times, scaleLinear([left, right], [0, width]), spacing)
    : ticksOf([left, right], [0, width]);
  return { columns, rows: ticksOf([bottom, top], [height, 0]) };
}

interface AxesProps {
  readonly times: TimeScale;
  readonly plane: Plane;
  /** The names of the coordinates, if the problem gives any. */
  readonly names?: readonly string[];
  /**
   * For a cell of the filmstrip: whether it is in the bottom row, and whether it is in the left column. Only those
   * cells have tick labels.
   */
  readonly edges?: readonly [boolean, boolean];
}

export const Axes = memo(function Axes({ plane, times, names, edges }: AxesProps): ReactNode {
  const { width, height } = plane.viewport;
  const [across, up] = axisNames(plane.viewport.axes, names, times.name);
  const { columns, rows } = ticksOver(plane, edges ? TICK_SPACING / 2 : TICK_SPACING, times);
  const [atBottom, atLeft] = edges ?? [true, true];
  const corner = edges ? CORNER / 2 : CORNER;
  const nameRoom = names ? LETTER_WIDTH * across.length : 0;
  return (
    <g className="axes" aria-hidden>
      <path
        d={[...columns.map(({ at }) => `M${at} 0V${height}`), ...rows.map(({ at }) => `M0 ${at}H${width}`)].join("")}
      />
      {columns.map(
        ({ at, text }) =>
          atBottom &&
          at > corner &&
          at < width - corner - nameRoom && (
            <text key={at} x={at} y={height - 7} textAnchor="middle">
              {text}
            </text>
          ),
      )}
      {rows.map(
        ({ at, text }) =>
          atLeft &&
          at > corner + 6 &&
          at < height - corner && (
            <text key={at} x={names ? NAME_ROOM : 7} y={at + 4}>
              {text}
            </text>
          ),
      )}
      {(names || plane.viewport.axes[0].length !== 2) && !edges && (
        <g className="axis-names">
          <text x={width - 8} y={height - 7} textAnchor="end">
            {across}
          </text>
          <text
            {...(names
              ? { transform: `translate(16 ${height / 2}) rotate(-90)`, textAnchor: "middle" }
              : { x: 7, y: 20 })}
          >
            {up}
          </text>
        </g>
      )}
    </g>
  );
});
