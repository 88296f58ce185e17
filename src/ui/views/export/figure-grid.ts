import { range, type Vector } from "../../../math/linalg/vector.ts";
import type { Box } from "./FigureParts.tsx";

/** The gap between plots, in CSS pixels. */
const GAP = 8;
/** The height of one line of a plot's caption, in CSS pixels. */
export const CAPTION_LINE = 14;

export interface Cell extends Box {
  readonly column: number;
  readonly row: number;
}

/**
 * The candidate grids, each a list of the [column, row] of every plot. In a comparison, the plots of A and B for the
 * same time share a column or a row.
 */
function arrangements(subjects: number, times: number): Vector[][] {
  const plots = range(subjects * times);
  const inRows = (columns: number): Vector[] => plots.map((n) => [n % columns, Math.floor(n / columns)]);
  if (subjects > 1) return [inRows(times), inRows(times).map((place) => place.toReversed())];
  const counts = range(times).map((n) => n + 1);
  return counts.filter((columns) => times % columns === 0 || columns === Math.ceil(Math.sqrt(times))).map(inRows);
}

/**
 * The box of every plot, ordered by subject and then by time. It picks the grid in which a scene of size `span` is
 * drawn largest.
 */
export function cellsFor(
  subjects: number,
  times: number,
  room: Box,
  span: Vector,
  captionLines: (width: number) => number,
): Cell[] {
  const grids = arrangements(subjects, times).map((places) => {
    const [columns, rows] = [0, 1].map((axis) => 1 + Math.max(...places.map((place) => place[axis])));
    const width = Math.max((room.width + GAP) / columns - GAP, 1);
    const caption = CAPTION_LINE * captionLines(width);
    const height = Math.max((room.height + GAP) / rows - GAP - caption, 1);
    return places.map(([column, row]) => ({
      ...{ column, row, width, height },
      x: room.x + column * (width + GAP),
      y: room.y + caption + row * (height + GAP + caption),
    }));
  });
  const scaleOf = ([{ width, height }]: Cell[]): number => Math.min(width / span[0], height / span[1]);
  return grids.reduce((best, grid) => (scaleOf(grid) > scaleOf(best) ? grid : best));
}
