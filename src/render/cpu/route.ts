/** The CPU version of `route.wgsl`, and of the part of `grid.wgsl` that draws the route under the density. */

import type { Vector } from "../../math/linalg/vector.ts";
import type { Frame, Palette } from "../frame.ts";
import { backdropPalette, Ranking } from "../ranking.ts";
import { densityStyleOf, gridLattice, MAX_ROUTE_DENSITY, routeOpacity, TILE, type CloudLook } from "../style.ts";
import { routeTermAt, type RouteTerms } from "../worker/route-terms.ts";

/**
 * Returns four numbers per point of the route's grid: red, green, blue, and the route's density relative to its typical
 * level.
 */
export function fillRoute({ cell, size: [columns, rows], terms, tiles }: RouteTerms, palette: Palette): Float32Array {
  const values = new Float32Array(4 * columns * rows);
  const ranking = new Ranking();
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, at += 4) {
      const tile = Math.floor(row / TILE) * Math.ceil(columns / TILE) + Math.floor(column / TILE);
      ranking.clear();
      for (let n = tiles[tile]; n < tiles[tile + 1]; n++) {
        const term = terms[tiles[n]];
        ranking.add(term.ending, routeTermAt(term, column * cell, -row * cell));
      }
      ranking.writeColour(values, at, palette);
      values[at + 3] = Math.min(ranking.total, MAX_ROUTE_DENSITY);
    }
  }
  return values;
}

/**
 * The backdrop is what lies under the density: the background and the route. It is the same for most frames, so it is
 * cached.
 */
export class Backdrop {
  private filled?: { route: RouteTerms; values: Float32Array };
  private latest?: { route?: RouteTerms; key: string; colours: Float32Array };

  /** Returns four numbers per point of the density grid. The first three are the backdrop's colour at that point. */
  under(frame: Frame, look: CloudLook, route?: RouteTerms): Float32Array {
    const { cell } = look;
    const { size } = gridLattice(frame.viewport, cell);
    const style = densityStyleOf(frame, look);
    const key = [size, cell, style.background].join();
    if (this.latest?.key === key && this.latest.route === route) return this.latest.colours;

    const colours = new Float32Array(4 * size[0] * size[1]);
    if (route && this.filled?.route !== route)
      this.filled = { route, values: fillRoute(route, backdropPalette(frame)) };
    if (route && this.filled) resample(this.filled.values, route.size, cell / route.cell, colours, size);
    for (let at = 0; at < colours.length; at += 4) {
      const opacity = colours[at + 3] > 1e-4 ? style.route * routeOpacity(colours[at + 3]) : 0;
      for (let i = 0; i < 3; i++)
        colours[at + i] = style.background[i] + opacity * (colours[at + i] - style.background[i]);
    }
    this.latest = { route, key, colours };
    return colours;
  }
}

/**
 * Resamples the grid `from` into the grid `to` by bilinear interpolation. The points of `to` lie `stride` cells of
 * `from` apart.
 */
function resample(
  from: Float32Array,
  [width, height]: Vector,
  stride: number,
  to: Float32Array,
  [columns, rows]: Vector,
): void {
  for (let row = 0, at = 0; row < rows; row++) {
    const y = Math.min(row * stride, height - 1.001);
    for (let column = 0; column < columns; column++) {
      const x = Math.min(column * stride, width - 1.001);
      const across = x - Math.floor(x);
      const down = y - Math.floor(y);
      for (let top = 4 * (Math.floor(y) * width + Math.floor(x)), end = top + 4; top < end; top++, at++) {
        const bottom = top + 4 * width;
        const upper = from[top] + across * (from[top + 4] - from[top]);
        to[at] = upper + down * (from[bottom] + across * (from[bottom + 4] - from[bottom]) - upper);
      }
    }
  }
}
