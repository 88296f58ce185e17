import type { Raster } from "../backend.ts";
import type { Frame } from "../frame.ts";
import { canvasSize, densityStyleOf, gridLattice, pointStylesOf, type CloudLook, type PointStyle } from "../style.ts";
import type { Sprites } from "../worker/sprites.ts";
import { rasterContours, rasterTints } from "./raster-density.ts";
import { createSurface, packColour, type Surface } from "./surface.ts";

/** The layers to paint, from the bottom up. `backdrop` and `grid` have four numbers per point of the density grid. */
interface Contents {
  readonly backdrop: Float32Array;
  readonly grid: Float32Array;
  readonly sprites?: Sprites;
}

/** Paints one frame on the CPU. `spare` is the pixel buffer of an earlier picture, which may be reused. */
export function rasterise(
  frame: Frame,
  look: CloudLook,
  { backdrop, grid, sprites }: Contents,
  spare?: ArrayBuffer,
): Raster {
  const surface = createSurface(...canvasSize(frame.viewport), spare);
  const { size } = gridLattice(frame.viewport, look.cell);
  const style = densityStyleOf(frame, look);
  rasterTints(surface, grid, backdrop, size[0], style);
  if (sprites) for (const points of pointStylesOf(frame, look.cloudArea)) rasterPoints(surface, sprites, points);
  if (style.line > 0) rasterContours(surface, grid, size, style);
  return { width: surface.width, height: surface.height, pixels: surface.bytes };
}

/** The CPU version of `draw-points.wgsl`. */
function rasterPoints({ words, width, height }: Surface, sprites: Sprites, style: PointStyle): void {
  const { colours } = sprites;
  const places = style.atLookUp ? sprites.lookUps : sprites.positions;
  const reach = style.radius + 0.5;
  for (let i = 0; i < style.count && 2 * i < places.length; i++) {
    const centreX = width / 2 + places[2 * i] * style.pixelsPerUnit[0] - 0.5;
    const centreY = height / 2 - places[2 * i + 1] * style.pixelsPerUnit[1] - 0.5;
    const right = Math.min(centreX + reach, width - 1);
    const bottom = Math.min(centreY + reach, height - 1);
    for (let y = Math.max(Math.ceil(centreY - reach), 0); y <= bottom; y++) {
      for (let x = Math.max(Math.ceil(centreX - reach), 0); x <= right; x++) {
        const radius = Math.sqrt((x - centreX) * (x - centreX) + (y - centreY) * (y - centreY));
        if (radius >= reach || radius + 0.5 <= style.hole) continue;
        const alpha = style.opacity * Math.min(reach - radius, 1) * Math.min(radius + 0.5 - style.hole, 1);
        const under = words[y * width + x];
        const kept = (1 - alpha) / 255;
        words[y * width + x] = packColour(
          alpha * colours[3 * i] + kept * (under & 255),
          alpha * colours[3 * i + 1] + kept * ((under >> 8) & 255),
          alpha * colours[3 * i + 2] + kept * ((under >> 16) & 255),
        );
      }
    }
  }
}
