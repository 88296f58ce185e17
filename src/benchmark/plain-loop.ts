import type { Chunk } from "../math/particles/step-table.ts";
import { threefry } from "../math/sampling/noise.ts";

/**
 * The benchmark's baseline: a straightforward Euler loop written only for experiment E1 (two coordinates, two
 * components, one covariance). Its offsets into E1's step table are hard-coded, so the benchmark first checks that it
 * gives the same paths as the real code.
 */
export function plainLoop({ data: table, count: steps }: Chunk, particles: number): Float64Array {
  const positions = new Float64Array(2 * particles);
  for (let particle = 0; particle < particles; particle++) {
    let x = 0;
    let y = 0;
    for (let step = 0, at = 0; step < steps; step++, at += 20) {
      const h = table[at];
      const rx = x - table[at + 6];
      const ry = y - table[at + 7];
      const lead =
        table[at + 16] -
        table[at + 8] +
        rx * (table[at + 18] - table[at + 10]) +
        ry * (table[at + 19] - table[at + 11]);
      const first = 1 / (1 + Math.exp(lead));
      const bits = threefry(0, 0, particle, step);
      const radius = Math.sqrt(-2 * h * Math.log(((bits[0] >>> 9) + 0.5) / 2 ** 23));
      const angle = (2 * Math.PI * ((bits[1] >>> 9) + 0.5)) / 2 ** 23;
      x +=
        h * (first * table[at + 10] + (1 - first) * table[at + 18] - table[at + 12] * rx - table[at + 14] * ry) +
        radius * Math.cos(angle);
      y +=
        h * (first * table[at + 11] + (1 - first) * table[at + 19] - table[at + 13] * rx - table[at + 15] * ry) +
        radius * Math.sin(angle);
    }
    positions.set([x, y], 2 * particle);
  }
  return positions;
}
