import { extent } from "d3";
import { Matrix } from "../../../math/linalg/matrix.ts";
import { principalAxes } from "../../../math/linalg/principal-axes.ts";
import { plus, weightedSum, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { atomsOf, horizonOf, MANY_INTERVALS, midpointsOf } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import { isTimePlot } from "../../../render/frame.ts";
import { restrictTo } from "../../foundation/geometry/plane.ts";
import { degrees } from "../../foundation/text/format.ts";

/** A sketch of a problem, as SVG paths within `THUMBNAIL_SIZE`. It has no colours, so it suits either theme. */
export interface Thumbnail {
  /** The starting points, as lines of zero length that a round line cap draws as dots. */
  readonly starts: string;
  /** A line from the start through the guide points. */
  readonly guides: string;
  readonly endings: readonly string[];
}

export const THUMBNAIL_SIZE = { width: 72, height: 48 };
const MARGIN = 5;
/** A thumbnail shows at most this many starts and this many endings. */
export const MOST_SKETCHED = 16;

/** Sketches the problem in the plane of `axes`. For a 1-D problem, the horizontal axis is time. */
export function thumbnailOf({ protocol, source, target }: Problem, axes: Rows): Thumbnail {
  const projection = Matrix.fromRows(axes);
  const overTime = isTimePlot(axes);
  const project = (point: Vector, time: number): Vector => (overTime ? [time, point[0]] : projection.apply(point));
  const times = midpointsOf(protocol.breaks);
  const starts = atomsOf({ source, target })
    .slice(0, MOST_SKETCHED)
    .map(({ mean }) => project(mean, 0));
  const middle = weightedSum(
    starts,
    starts.map(() => 1 / starts.length),
  );
  const intervals = protocol.intervals.length > MANY_INTERVALS ? [] : protocol.intervals;
  const guides = [middle, ...intervals.map(({ nu }, k) => project(nu, times[k]))];
  const endings = target.components.slice(0, MOST_SKETCHED).map(({ mean, covariance }) => ({
    centre: project(mean, horizonOf(protocol)),
    covariance: restrictTo(axes, covariance),
  }));

  const corners = endings.flatMap(({ centre, covariance }) =>
    [-2, 2].map((deviations) =>
      plus(
        centre,
        covariance.map((row, i) => Math.sqrt(row[i])),
        deviations,
      ),
    ),
  );
  const { scale, place } = fit([...starts, ...guides, ...corners], !overTime);
  return {
    starts: starts.map((point) => `M${place(point)}h0`).join(""),
    guides: `M${guides.map(place).join("L")}`,
    endings: endings.map(({ centre, covariance }) => ellipsePath(place(centre), covariance, scale)),
  };
}

function fit(points: Rows, equalScales: boolean): { scale: number; place: (point: Vector) => Vector } {
  const { width, height } = THUMBNAIL_SIZE;
  const [[left = 0, right = 0], [bottom = 0, top = 0]] = [0, 1].map((axis) => extent(points, (point) => point[axis]));
  const wide = (width - 2 * MARGIN) / (right - left);
  const high = (height - 2 * MARGIN) / (top - bottom);
  const [across, up] = equalScales ? [Math.min(wide, high), Math.min(wide, high)] : [wide, high];
  return {
    scale: up,
    place: ([x, y]) =>
      [width / 2 + across * (x - (left + right) / 2), height / 2 - up * (y - (bottom + top) / 2)].map(rounded),
  };
}

const rounded = (value: number): number => Math.round(10 * value) / 10;

/**
 * The SVG path of the ellipse at two standard deviations. Each radius is at least 1.5 pixels, so that it stays visible.
 */
function ellipsePath([x, y]: Vector, covariance: Rows, scale: number): string {
  const { angle, along, across } = principalAxes(covariance);
  const [a, b] = [along, across].map((variance) => Math.max(2 * scale * Math.sqrt(Math.max(variance, 0)), 1.5));
  const arc = `${[a, b, -degrees(angle)].map(rounded).join(" ")} 0 0`;
  const dx = a * Math.cos(angle);
  const dy = -a * Math.sin(angle);
  const [from, to] = [-1, 1].map((side) => [x + side * dx, y + side * dy].map(rounded));
  return `M${from}A${arc} ${to}A${arc} ${from}z`;
}
