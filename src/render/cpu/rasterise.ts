import type { Cloud } from "../../math/particles/cloud.ts";
import { showsParticles, type Arrows, type Frame } from "../frame.ts";
import { arrowLattice, canvasSize, densityStyleOf, gridLattice, pointStylesOf } from "../style.ts";
import type { FrameData } from "../worker/frame-data.ts";
import { spritesOf } from "../worker/sprites.ts";
import { fillArrows, fillGrid } from "./fields.ts";
import { rasterDensity } from "./raster-density.ts";
import { rasterPoints } from "./raster-points.ts";
import { createSurface } from "./surface.ts";

export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  readonly arrows: Arrows | null;
}

export function rasterise(frame: Frame, frameData: FrameData, cloud?: Cloud, spare?: ArrayBuffer): Raster {
  const { cell, mapped } = frameData;
  const surface = createSurface(...canvasSize(frame.viewport), spare);
  const lattice = gridLattice(frame.viewport, cell);
  const grid = fillGrid(lattice, frameData, mapped);
  rasterDensity(surface, grid, lattice.size, densityStyleOf(frame, cell, mapped));

  if (cloud && showsParticles(frame)) {
    const sprites = spritesOf(cloud, frame.time, frameData, frame.layers.lookUp);
    for (const style of pointStylesOf(frame)) rasterPoints(surface, sprites, style);
  }

  const coarse = arrowLattice(frame.viewport);
  const arrows = frameData.hasArrows ? { lattice: coarse, values: fillArrows(coarse, frameData) } : null;
  return { width: surface.width, height: surface.height, pixels: surface.bytes, arrows };
}
