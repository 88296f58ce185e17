import type { Cloud } from "../../math/particles/cloud.ts";
import { showsParticles, type Arrows, type Frame } from "../frame.ts";
import { backdropPalette } from "../ranking.ts";
import { arrowLattice, canvasSize, densityStyleOf, gridLattice, pointStylesOf } from "../style.ts";
import type { FrameData } from "../worker/frame-data.ts";
import { spritesOf } from "../worker/sprites.ts";
import { fillArrows, fillGrid } from "./fields.ts";
import { rasterContours, rasterTints } from "./raster-density.ts";
import { rasterPoints } from "./raster-points.ts";
import { createSurface } from "./surface.ts";

export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  readonly arrows: Arrows | null;
  readonly tallies: Uint32Array;
}

/** No point further below the peak has a tint, or shares a cell with a contour. That is most of a small cloud's grid. */
const PAINTED_DEPTH = 16;

/** `backdrop` comes from a `Backdrop`, and `spare` is memory to use again. */
export function rasterise(
  frame: Frame,
  frameData: FrameData,
  backdrop: Float32Array,
  cloud?: Cloud,
  spare?: ArrayBuffer,
): Raster {
  const { cell, mapped, cloudArea } = frameData;
  const surface = createSurface(...canvasSize(frame.viewport), spare);
  const lattice = gridLattice(frame.viewport, cell);
  const grid = fillGrid(lattice, frameData, mapped, backdropPalette(frame), PAINTED_DEPTH);
  const style = densityStyleOf(frame, frameData);
  rasterTints(surface, grid, backdrop, lattice.size[0], style);
  const sprites = cloud && showsParticles(frame) ? spritesOf(cloud, frame, frameData) : undefined;
  if (sprites) for (const points of pointStylesOf(frame, cloudArea)) rasterPoints(surface, sprites, points);
  if (style.line > 0) rasterContours(surface, grid, lattice.size, style);

  const coarse = arrowLattice(frame.viewport);
  const arrows = frameData.hasArrows ? { lattice: coarse, values: fillArrows(coarse, frameData) } : null;
  return {
    width: surface.width,
    height: surface.height,
    pixels: surface.bytes,
    arrows,
    tallies: sprites?.tallies ?? new Uint32Array(),
  };
}
