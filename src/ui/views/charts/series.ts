import { intervalAt } from "../../../math/model.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
  /**
   * Half the height of a band around the line: the standard error of a sampled value, unless the chart says otherwise.
   */
  readonly error?: number;
}

export interface Series {
  readonly name: string;
  readonly points: readonly Point[];
  readonly dashed?: boolean;
  /** Left out of the legend, because its twin is there. */
  readonly unlisted?: boolean;
  /** Which of the chart colours it takes. These are never an ending's colour. */
  readonly tone?: number;
  /** By default a line through the points. `beads` is that line with a dot on each. */
  readonly style?: "steps" | "dots" | "beads" | "band";
}

/** Between two points, the straight line that is drawn there. */
export function pointAt({ points }: Series, x: number): Point {
  const index = intervalAt(
    points.map((point) => point.x),
    x,
  );
  const from = points[index];
  const to = points[index + 1];
  const share = Math.min((x - from.x) / (to.x - from.x), 1);
  return { x, y: from.y + share * (to.y - from.y), error: to.error };
}
