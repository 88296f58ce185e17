import type { Wash } from "../look.ts";
import { stretchTints } from "./stretch.ts";
import { packColour, type Surface } from "./surface.ts";

/** At this depth below the peak, the density's tint is less than half a level of an 8-bit colour. */
const INVISIBLE_DEPTH = 10;
/** Across a smaller rise of the log-density, the tint is linear to a level at the peak, and more so below it. */
const GENTLE_RISE = 0.7;

/** The CPU twin of `draw-wash.wgsl`. Only cells that are steep or near a contour are worked out pixel by pixel. */
export function rasterWash(surface: Surface, grid: Float32Array, [columns, rows]: readonly number[], wash: Wash): void {
  stretchTints(surface, tintsOf(grid, wash), columns, wash.cellPixels);
  const lineReach = (wash.lineWidth + 1) / wash.cellPixels;
  for (let row = 0; wash.fill > 0 && row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      const top = 4 * (row * columns + column);
      const bottom = top + 4 * columns;
      const highest = Math.max(grid[top + 3], grid[top + 7], grid[bottom + 3], grid[bottom + 7]);
      if (highest < -INVISIBLE_DEPTH) continue;
      const rise = highest - Math.min(grid[top + 3], grid[top + 7], grid[bottom + 3], grid[bottom + 7]);
      const steep = rise > GENTLE_RISE * (1 - highest / 4);
      if (steep || fromContour(rise / 2 - highest, wash) < rise * (0.5 + lineReach))
        paintCell(surface, grid, top, bottom, column, row, wash);
    }
  }
}

/** How far a depth below the peak is from that of the nearest contour. */
function fromContour(depth: number, { firstContour, contourGap, contours }: Wash): number {
  const nearest = Math.min(Math.max(Math.floor((depth - firstContour) / contourGap + 0.5), 0), contours - 1);
  return Math.abs(depth - firstContour - nearest * contourGap);
}

/** `root` is the square root of the density over its peak, and `line` the opacity of a contour. */
function shade(red: number, green: number, blue: number, root: number, line: number, wash: Wash): number {
  const { background } = wash;
  const clear = (1 - wash.map) * (1 - wash.fill * Math.min(root, 1)) * (1 - line);
  return packColour(
    red + clear * (background[0] - red),
    green + clear * (background[1] - green),
    blue + clear * (background[2] - blue),
  );
}

function tintsOf(grid: Float32Array, wash: Wash): Int32Array {
  const tints = new Int32Array(grid.length / 4);
  for (let at = 0; at < grid.length; at += 4) {
    const root = grid[at + 3] < -INVISIBLE_DEPTH ? 0 : Math.exp(grid[at + 3] / 2);
    tints[at / 4] = shade(grid[at], grid[at + 1], grid[at + 2], root, 0, wash);
  }
  return tints;
}

/** The grid's four numbers at the left edge of a cell, then at the right, for one row of pixels. */
const edges = new Float64Array(8);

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
  const { cellPixels } = wash;
  const firstPixel = (cell: number): number => Math.ceil(cell * cellPixels - 0.5);
  const left = firstPixel(column);
  const right = Math.min(firstPixel(column + 1), width);
  const end = Math.min(firstPixel(row + 1), height);
  const fall = (grid[bottom + 3] - grid[top + 3] + grid[bottom + 7] - grid[top + 7]) / 2;

  for (let y = firstPixel(row); y < end; y++) {
    const down = (y + 0.5) / cellPixels - row;
    for (let i = 0; i < 8; i++) edges[i] = grid[top + i] + down * (grid[bottom + i] - grid[top + i]);
    const rise = edges[7] - edges[3];
    const pixelsPerDepth = 1 / Math.min(Math.max(Math.sqrt(rise * rise + fall * fall) / cellPixels, 1e-6), 1);
    // The density is geometric along a row of a cell, which spares an exponential per pixel.
    let across = (left + 0.5) / cellPixels - column;
    let root = Math.exp(Math.max(edges[3] + across * rise, -200) / 2);
    const ratio = Math.exp(Math.min(rise / cellPixels, 20) / 2);

    for (let x = left; x < right; x++, across += 1 / cellPixels, root *= ratio) {
      const cover = 0.5 * wash.lineWidth + 0.5 - fromContour(-edges[3] - across * rise, wash) * pixelsPerDepth;
      words[y * width + x] = shade(
        edges[0] + across * (edges[4] - edges[0]),
        edges[1] + across * (edges[5] - edges[1]),
        edges[2] + across * (edges[6] - edges[2]),
        root,
        cover > 0 ? wash.line * Math.min(cover, 1) : 0,
        wash,
      );
    }
  }
}
