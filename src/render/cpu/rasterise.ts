import type { Cloud } from "../../math/particles/cloud.ts";
import { showsParticles, type Arrows, type Frame } from "../frame.ts";
import { arrowLattice, canvasSize, gridLattice, marksOf, washOf } from "../style.ts";
import type { Moment } from "../worker/frame-data.ts";
import { spritesOf } from "../worker/sprites.ts";
import { fillArrows, fillGrid } from "./fields.ts";
import { rasterWash } from "./raster-density.ts";
import { rasterMarks } from "./raster-points.ts";
import { createSurface } from "./surface.ts";

export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  readonly arrows: Arrows | null;
}

export function rasterise(frame: Frame, moment: Moment, cloud?: Cloud, spare?: ArrayBuffer): Raster {
  const { cell, mapped } = moment;
  const surface = createSurface(...canvasSize(frame.view), spare);
  const lattice = gridLattice(frame.view, cell);
  const grid = fillGrid(lattice, moment, mapped);
  rasterWash(surface, grid, lattice.size, washOf(frame, cell, mapped));

  if (cloud && showsParticles(frame)) {
    const sprites = spritesOf(cloud, frame.time, moment, frame.layers.lookUp);
    for (const mark of marksOf(frame)) rasterMarks(surface, sprites, mark);
  }

  const coarse = arrowLattice(frame.view);
  const arrows = moment.hasArrows ? { lattice: coarse, values: fillArrows(coarse, moment) } : null;
  return { width: surface.width, height: surface.height, pixels: surface.bytes, arrows };
}
