import type { DensityStyle } from "../style.ts";
import { firstPixel, packColour, stretchTints, type Surface } from "./surface.ts";

/**
 * Where the log-density is this far below its peak, the density's tint changes an 8-bit colour by less than half a
 * level.
 */
const INVISIBLE_DEPTH = 10;

/**
 * Paints the map of responsibilities and the density over the backdrop. On the GPU, `grid.wgsl` computes these tints
 * and `draw-tints.wgsl` paints them.
 */
export function rasterTints(
  surface: Surface,
  grid: Float32Array,
  backdrop: Float32Array,
  columns: number,
  style: DensityStyle,
): void {
  const tints = new Int32Array(grid.length / 4);
  for (let at = 0; at < grid.length; at += 4) {
    const level = grid[at + 3];
    const clear = (1 - style.map) * (level < -INVISIBLE_DEPTH ? 1 : 1 - style.fill * Math.exp(Math.min(level, 0) / 2));
    tints[at / 4] = packColour(
      grid[at] + clear * (backdrop[at] - grid[at]),
      grid[at + 1] + clear * (backdrop[at + 1] - grid[at + 1]),
      grid[at + 2] + clear * (backdrop[at + 2] - grid[at + 2]),
    );
  }
  stretchTints(surface, tints, columns, style.cellPixels);
}

/** The CPU version of `draw-contours.wgsl`. Only the cells that a contour may touch are shaded pixel by pixel. */
export function rasterContours(
  surface: Surface,
  grid: Float32Array,
  [columns, rows]: readonly number[],
  style: DensityStyle,
): void {
  const lineReach = (style.haloWidth + 1) / style.cellPixels;
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      const top = 4 * (row * columns + column);
      const bottom = top + 4 * columns;
      const highest = Math.max(grid[top + 3], grid[top + 7], grid[bottom + 3], grid[bottom + 7]);
      if (highest < -INVISIBLE_DEPTH) continue;
      const rise = highest - Math.min(grid[top + 3], grid[top + 7], grid[bottom + 3], grid[bottom + 7]);
      if (fromContour(rise / 2 - highest, style) < rise * (0.5 + lineReach))
        paintCell(surface, grid, { top, bottom, column, row }, style);
    }
  }
}

/**
 * The distance, in log-density, from `depth` to the nearest contour level. `depth` is how far the log-density is below
 * its peak.
 */
function fromContour(depth: number, { firstContour, contourGap, contours }: DensityStyle): number {
  let beyond = depth - firstContour;
  for (let n = 1; n < contours && beyond > contourGap / 2; n++) beyond -= contourGap;
  return Math.abs(beyond);
}

interface Cell {
  /** The offsets in the grid array of the cell's top left and bottom left corners. */
  readonly top: number;
  readonly bottom: number;
  readonly column: number;
  readonly row: number;
}

/**
 * Scratch space. For one row of pixels, `edges` holds the grid's four numbers at the cell's left edge, and then at its
 * right edge. `colour` holds one pixel's colour.
 */
const edges = new Float32Array(8);
const colour = new Float32Array(3);

/** How much of a pixel a line of this width covers, at this distance from its middle. */
const coverOf = (width: number, distance: number): number => Math.min(Math.max(0.5 * width + 0.5 - distance, 0), 1);

function paintCell(
  surface: Surface,
  grid: Float32Array,
  { top, bottom, column, row }: Cell,
  style: DensityStyle,
): void {
  const { words, width, height } = surface;
  const { cellPixels, background } = style;
  const left = firstPixel(column, cellPixels);
  const right = Math.min(firstPixel(column + 1, cellPixels), width);
  const end = Math.min(firstPixel(row + 1, cellPixels), height);
  const leftFall = grid[bottom + 3] - grid[top + 3];
  const rightFall = grid[bottom + 7] - grid[top + 7];
  const stride = 1 / cellPixels;

  for (let y = firstPixel(row, cellPixels); y < end; y++) {
    const down = (y + 0.5) * stride - row;
    for (let i = 0; i < 8; i++) edges[i] = grid[top + i] + down * (grid[bottom + i] - grid[top + i]);
    const rise = edges[7] - edges[3];
    for (let x = left; x < right; x++) {
      const across = (x + 0.5) * stride - column;
      const fall = leftFall + across * (rightFall - leftFall);
      const slope = Math.min(Math.max(Math.sqrt(rise * rise + fall * fall) * stride, 1e-6), 1);
      const distance = fromContour(-edges[3] - across * rise, style) / slope;
      const line = style.line * coverOf(style.lineWidth, distance);
      const halo = (1 - line) * style.halo * coverOf(style.haloWidth, distance);
      if (line + halo === 0) continue;
      const under = words[y * width + x];
      for (let i = 0; i < 3; i++) {
        const kept = ((1 - line - halo) * ((under >> (8 * i)) & 255)) / 255;
        colour[i] = line * (edges[i] + across * (edges[4 + i] - edges[i])) + halo * background[i] + kept;
      }
      words[y * width + x] = packColour(colour[0], colour[1], colour[2]);
    }
  }
}
