import type { DensityStyle } from "../style.ts";
import { packColour, stretchTints, type Surface } from "./surface.ts";

/** At this depth below the peak, the density's tint is less than half a level of an 8-bit colour. */
const INVISIBLE_DEPTH = 10;
/**
 * Where the log-density changes by less than this across a cell, interpolating the tint errs by under one 8-bit level.
 */
const GENTLE_RISE = 0.7;

/**
 * The CPU twin of `draw-density.wgsl`. Only contours, and cells where the density is steep, are shaded pixel by pixel.
 */
export function rasterDensity(
  surface: Surface,
  grid: Float32Array,
  [columns, rows]: readonly number[],
  style: DensityStyle,
): void {
  stretchTints(surface, tintsOf(grid, style), columns, style.cellPixels);
  const lineReach = (style.lineWidth + 1) / style.cellPixels;
  for (let row = 0; style.fill > 0 && row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      const top = 4 * (row * columns + column);
      const bottom = top + 4 * columns;
      const highest = Math.max(grid[top + 3], grid[top + 7], grid[bottom + 3], grid[bottom + 7]);
      if (highest < -INVISIBLE_DEPTH) continue;
      const rise = highest - Math.min(grid[top + 3], grid[top + 7], grid[bottom + 3], grid[bottom + 7]);
      const steep = rise > GENTLE_RISE * (1 - highest / 4);
      if (steep || fromContour(rise / 2 - highest, style) < rise * (0.5 + lineReach))
        paintCell(surface, grid, { top, bottom, column, row, steep }, style);
    }
  }
}

/** How far a depth below the peak is from that of the nearest contour. */
function fromContour(depth: number, { firstContour, contourGap, contours }: DensityStyle): number {
  let beyond = depth - firstContour;
  for (let n = 1; n < contours && beyond > contourGap / 2; n++) beyond -= contourGap;
  return Math.abs(beyond);
}

/** How much of the background shows at a level of the log-density, apart from contours. */
function clearAt(level: number, { map, fill }: DensityStyle): number {
  return (1 - map) * (level < -INVISIBLE_DEPTH ? 1 : 1 - fill * Math.exp(Math.min(level, 0) / 2));
}

function shade(colour: Float32Array, at: number, clear: number, { background }: DensityStyle): number {
  return packColour(
    colour[at] + clear * (background[0] - colour[at]),
    colour[at + 1] + clear * (background[1] - colour[at + 1]),
    colour[at + 2] + clear * (background[2] - colour[at + 2]),
  );
}

function tintsOf(grid: Float32Array, style: DensityStyle): Int32Array {
  const tints = new Int32Array(grid.length / 4);
  for (let at = 0; at < grid.length; at += 4) tints[at / 4] = shade(grid, at, clearAt(grid[at + 3], style), style);
  return tints;
}

interface Cell {
  /** Where its two left corners are in the grid. */
  readonly top: number;
  readonly bottom: number;
  readonly column: number;
  readonly row: number;
  readonly steep: boolean;
}

/** For one row of pixels, the grid's four numbers at a cell's left edge and at its right; and one pixel's colour. */
const edges = new Float32Array(8);
const colour = new Float32Array(3);

const firstPixel = (cell: number, cellPixels: number): number => Math.ceil(cell * cellPixels - 0.5);

function paintCell(
  surface: Surface,
  grid: Float32Array,
  { top, bottom, column, row, steep }: Cell,
  style: DensityStyle,
): void {
  const { words, width, height } = surface;
  const { cellPixels } = style;
  const left = firstPixel(column, cellPixels);
  const right = Math.min(firstPixel(column + 1, cellPixels), width);
  const end = Math.min(firstPixel(row + 1, cellPixels), height);
  const fall = (grid[bottom + 3] - grid[top + 3] + grid[bottom + 7] - grid[top + 7]) / 2;
  const stride = 1 / cellPixels;

  for (let y = firstPixel(row, cellPixels); y < end; y++) {
    const down = (y + 0.5) * stride - row;
    for (let i = 0; i < 8; i++) edges[i] = grid[top + i] + down * (grid[bottom + i] - grid[top + i]);
    const rise = edges[7] - edges[3];
    const pixelsPerDepth = 1 / Math.min(Math.max(Math.sqrt(rise * rise + fall * fall) * stride, 1e-6), 1);
    for (let x = left; x < right; x++) {
      const across = (x + 0.5) * stride - column;
      const level = edges[3] + across * rise;
      const cover = 0.5 * style.lineWidth + 0.5 - fromContour(-level, style) * pixelsPerDepth;
      if (cover <= 0 && !steep) continue;
      for (let i = 0; i < 3; i++) colour[i] = edges[i] + across * (edges[4 + i] - edges[i]);
      const line = style.line * Math.min(Math.max(cover, 0), 1);
      words[y * width + x] = shade(colour, 0, clearAt(level, style) * (1 - line), style);
    }
  }
}
