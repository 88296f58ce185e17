import type { Lattice } from "../frame.ts";
import type { Term } from "../studio/terms.ts";

/** The CPU twin of `fields.wgsl`. Both functions give four numbers per point. */

/** A term this far below the leading one cannot show in float32. */
const NEGLIGIBLE = 17;

type Accumulate = (out: Float32Array, at: number, term: Term, share: number, dx: number, dy: number) => void;

function blend(
  { corner, spacing, size }: Lattice,
  terms: readonly Term[],
  accumulate: Accumulate,
): { values: Float32Array; logTotals: Float32Array } {
  const [columns, rows] = size;
  const values = new Float32Array(4 * columns * rows);
  const logTotals = new Float32Array(columns * rows).fill(-1e30);
  const weights = new Float64Array(terms.length);
  const flat = Float64Array.from(
    terms.flatMap(({ centre, slope, curvature, level }) => [...centre, ...slope, ...curvature, level]),
  );

  for (let point = 0; terms.length > 0 && point < logTotals.length; point++) {
    const x = corner[0] + spacing[0] * (point % columns);
    const y = corner[1] + spacing[1] * Math.floor(point / columns);
    let top = -Infinity;
    for (let k = 0, at = 0; k < terms.length; k++, at += 9) {
      const dx = x - flat[at];
      const dy = y - flat[at + 1];
      const alongX = flat[at + 2] - 0.5 * flat[at + 4] * dx - flat[at + 5] * dy;
      weights[k] = flat[at + 8] + dx * alongX + dy * (flat[at + 3] - 0.5 * flat[at + 7] * dy);
      if (weights[k] > top) top = weights[k];
    }
    let total = 0;
    for (let k = 0; k < terms.length; k++) {
      const lag = top - weights[k];
      total += weights[k] = lag === 0 ? 1 : lag > NEGLIGIBLE ? 0 : Math.exp(-lag);
    }
    for (let k = 0; k < terms.length; k++) {
      if (weights[k] > 0)
        accumulate(values, 4 * point, terms[k], weights[k] / total, x - flat[9 * k], y - flat[9 * k + 1]);
    }
    logTotals[point] = top + Math.log(total);
  }
  return { values, logTotals };
}

const addColour: Accumulate = (out, at, { colour }, share) => {
  out[at] += share * colour[0];
  out[at + 1] += share * colour[1];
  out[at + 2] += share * colour[2];
};

const addArrows: Accumulate = (out, at, { control, controlGain, score, scoreGain }, share, dx, dy) => {
  for (let i = 0; i < 2; i++) {
    out[at + i] += share * (control[i] + controlGain[i] * dx + controlGain[2 + i] * dy);
    out[at + 2 + i] += share * (score[i] + scoreGain[i] * dx + scoreGain[2 + i] * dy);
  }
};

/** The responsibilities' colour, from `mapTerms` if they are given, and the log-density. */
export function fillGrid(lattice: Lattice, densityTerms: readonly Term[], mapTerms?: readonly Term[]): Float32Array {
  const density = blend(lattice, densityTerms, addColour);
  const { values } = mapTerms ? blend(lattice, mapTerms, addColour) : density;
  for (let point = 0; point < density.logTotals.length; point++) values[4 * point + 3] = density.logTotals[point];
  return values;
}

/** The control and the score. */
export function fillArrows(lattice: Lattice, terms: readonly Term[]): Float32Array {
  return blend(lattice, terms, addArrows).values;
}
