import type { Wash } from "../look.ts";
import { packColour, type Surface } from "./surface.ts";

/** At this depth below the peak, the density's tint is less than half a level of an 8-bit colour. */
const INVISIBLE_DEPTH = 10;

/** The CPU twin of `draw-wash.wgsl`. It goes cell by cell, so that the empty ones cost nothing. */
export function rasterWash(surface: Surface, grid: Float32Array, [columns, rows]: readonly number[], wash: Wash): void {
  const [red, green, blue] = wash.background;
  surface.words.fill(packColour(red, green, blue));
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      const top = 4 * (row * columns + column);
      const bottom = top + 4 * columns;
      const highest = Math.max(grid[top + 3], grid[top + 7], grid[bottom + 3], grid[bottom + 7]);
      if (wash.map > 0 || highest > -INVISIBLE_DEPTH) paintCell(surface, grid, top, bottom, column, row, wash);
    }
  }
}

function paintCell(
  surface: Surface,
  grid: Float32Array,
  top: number,
  bottom: number,
  column: number,
  row: number,
  wash: Wash,
): void {
  const { words, width, height } = surface;
  const { background, cellPixels, firstContour, contourGap } = wash;
  const firstPixel = (cell: number): number => Math.ceil(cell * cellPixels - 0.5);
  const [left, right] = [firstPixel(column), Math.min(firstPixel(column + 1), width)];
  const end = Math.min(firstPixel(row + 1), height);

  for (let y = firstPixel(row); y < end; y++) {
    const down = (y + 0.5) / cellPixels - row;
    const edge = (at: number): number => grid[top + at] + down * (grid[bottom + at] - grid[top + at]);
    const [red, green, blue, level] = [edge(0), edge(1), edge(2), edge(3)];
    const [redRise, greenRise, blueRise, rise] = [edge(4) - red, edge(5) - green, edge(6) - blue, edge(7) - level];
    const fall = (grid[bottom + 3] - grid[top + 3] + grid[bottom + 7] - grid[top + 7]) / 2;
    const pixelsPerDepth = 1 / Math.min(Math.max(Math.sqrt(rise * rise + fall * fall) / cellPixels, 1e-6), 1);
    // The density is geometric along a row of a cell, which spares an exponential per pixel.
    let across = (left + 0.5) / cellPixels - column;
    let root = Math.exp(Math.max(level + across * rise, -200) / 2);
    const ratio = Math.exp(Math.min(rise / cellPixels, 20) / 2);

    for (let x = left; x < right; x++, across += 1 / cellPixels, root *= ratio) {
      const beyondFirst = -(level + across * rise) - firstContour;
      const nearest = Math.min(Math.max(Math.floor(beyondFirst / contourGap + 0.5), 0), wash.contours - 1);
      const cover = 0.5 * wash.lineWidth + 0.5 - Math.abs(beyondFirst - nearest * contourGap) * pixelsPerDepth;
      const line = cover > 0 ? wash.line * Math.min(cover, 1) : 0;
      const clear = (1 - wash.map) * (1 - wash.fill * Math.min(root, 1)) * (1 - line);
      words[y * width + x] = packColour(
        (red + across * redRise) * (1 - clear) + background[0] * clear,
        (green + across * greenRise) * (1 - clear) + background[1] * clear,
        (blue + across * blueRise) * (1 - clear) + background[2] * clear,
      );
    }
  }
}
