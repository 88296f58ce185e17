/** Computes averages over a frame's Gaussian terms, weighted by their responsibilities, at each point of a lattice. */

import type { Columns, Lattice } from "../frame.ts";
import type { Term } from "./terms.ts";

/** A term whose logit is this far below the largest cannot show in float32. */
const NEGLIGIBLE = 17;

/**
 * Accumulates the output at one point. `add` is called for each term that is not negligible there, and then `finish` is
 * called.
 */
export interface Blender {
  /** How many output numbers each point has. */
  readonly stride: number;
  /**
   * `index` is the term's index in the list, `share` is its responsibility, and (dx, dy) is the point's offset from the
   * term's centre.
   */
  add(index: number, share: number, dx: number, dy: number, out: Float32Array, at: number): void;
  finish?(out: Float32Array, at: number): void;
}

/**
 * Returns the blended values at each lattice point, and the logarithm of the sum of the terms. Where every term's logit
 * is below `faintest`, the values are left at zero, and the largest logit approximates that logarithm.
 */
export function blend(
  { corner, spacing, size }: Lattice,
  layout: Columns,
  terms: readonly Term[],
  blender: Blender,
  faintest = -Infinity,
): { values: Float32Array; logTotals: Float32Array } {
  const [width, height] = size;
  const values = new Float32Array(blender.stride * width * height);
  const logTotals = new Float32Array(width * height).fill(Math.max(faintest, -1e30));
  const count = terms.length / layout.columns;
  const weights = new Float64Array(count);
  const near = new Int32Array(count);
  const flat = new Float64Array(9 * terms.length);
  terms.forEach(({ centre, slope, curvature, logWeight }, k) => {
    flat.set(centre, 9 * k);
    flat.set(slope, 9 * k + 2);
    flat.set(curvature, 9 * k + 4);
    flat[9 * k + 8] = logWeight;
  });

  for (let column = 0; count > 0 && column < width; column++) {
    const x = corner[0] + spacing[0] * column;
    const first =
      count * Math.min(Math.max(Math.round((x - layout.firstColumn) / layout.columnWidth), 0), layout.columns - 1);
    let used = 0;
    for (let k = first; k < first + count; k++) if (!(peakAlong(x, flat, 9 * k) < faintest)) near[used++] = k;
    for (let row = 0, point = column; used > 0 && row < height; row++, point += width) {
      const y = corner[1] + spacing[1] * row;
      let top = -Infinity;
      for (let k = 0; k < used; k++) {
        const at = 9 * near[k];
        const dx = x - flat[at];
        const dy = y - flat[at + 1];
        const alongX = flat[at + 2] - 0.5 * flat[at + 4] * dx - flat[at + 5] * dy;
        weights[k] = flat[at + 8] + dx * alongX + dy * (flat[at + 3] - 0.5 * flat[at + 7] * dy);
        if (weights[k] > top) top = weights[k];
      }
      logTotals[point] = top;
      if (top < faintest) continue;
      let total = 0;
      for (let k = 0; k < used; k++) {
        const lag = top - weights[k];
        total += weights[k] = lag === 0 ? 1 : lag > NEGLIGIBLE ? 0 : Math.exp(-lag);
      }
      for (let k = 0; k < used; k++) {
        const at = 9 * near[k];
        if (weights[k] > 0)
          blender.add(near[k], weights[k] / total, x - flat[at], y - flat[at + 1], values, blender.stride * point);
      }
      blender.finish?.(values, blender.stride * point);
      logTotals[point] = top + Math.log(total);
    }
  }
  return { values, logTotals };
}

/** The largest logit that one term of the density has on the vertical line at x. */
function peakAlong(x: number, flat: Float64Array, at: number): number {
  return flat[at + 8] - 0.5 * (flat[at + 4] - flat[at + 5] ** 2 / flat[at + 7]) * (x - flat[at]) ** 2;
}
