import type { Raster } from "../backend.ts";
import type { Frame } from "../frame.ts";
import { canvasSize, densityStyleOf, gridLattice, pointStylesOf, type CloudLook } from "../style.ts";
import type { Sprites } from "../worker/sprites.ts";
import { rasterContours, rasterTints } from "./raster-density.ts";
import { rasterPoints } from "./raster-points.ts";
import { createSurface } from "./surface.ts";

/** What is painted, from the bottom up. The first two have four numbers per point of the density's grid. */
interface Contents {
  readonly backdrop: Float32Array;
  readonly grid: Float32Array;
  readonly sprites?: Sprites;
}

/** `spare` is memory to use again. */
export function rasterise(
  frame: Frame,
  look: CloudLook,
  { backdrop, grid, sprites }: Contents,
  spare?: ArrayBuffer,
): Raster {
  const surface = createSurface(...canvasSize(frame.viewport), spare);
  const [{ size }, style] = [gridLattice(frame.viewport, look.cell), densityStyleOf(frame, look)];
  rasterTints(surface, grid, backdrop, size[0], style);
  if (sprites) for (const points of pointStylesOf(frame, look.cloudArea)) rasterPoints(surface, sprites, points);
  if (style.line > 0) rasterContours(surface, grid, size, style);
  return { width: surface.width, height: surface.height, pixels: surface.bytes };
}
