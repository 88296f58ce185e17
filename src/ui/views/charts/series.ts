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
  /** Whether to leave the series out of the legend, because another series of the same colour is already listed. */
  readonly unlisted?: boolean;
  /** The index of the series' colour. Chart colours differ from the colours of the endings. */
  readonly tone?: number;
  /** The default style is a line through the points. `beads` adds a dot at each point of that line. */
  readonly style?: "steps" | "dots" | "beads" | "band";
}

/** The point of the series at `x`, by linear interpolation. */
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
