import type { PointStyle } from "../style.ts";
import type { Sprites } from "../worker/sprites.ts";
import { packColour, type Surface } from "./surface.ts";

/** The CPU twin of `draw-points.wgsl`. */
export function rasterPoints({ words, width, height }: Surface, sprites: Sprites, style: PointStyle): void {
  const { colours } = sprites;
  const places = style.atLookUp ? sprites.lookUps : sprites.positions;
  const reach = style.radius + 0.5;
  for (let i = 0; 2 * i < places.length; i++) {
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
