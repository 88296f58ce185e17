import { ARROW_STRIDE, type Columns, type Lattice, type Palette } from "../frame.ts";
import { Ranking } from "../ranking.ts";
import type { TermSet } from "../worker/term-set.ts";
import type { Term } from "../worker/terms.ts";

/** The CPU twin of `fields.wgsl`. */

/** A term whose logit is this far below the largest cannot show in float32. */
const NEGLIGIBLE = 17;

/** Told of each term that counts at a point, and then that the point is done. */
interface Blender {
  /** Numbers per point. */
  readonly stride: number;
  add(term: Term, share: number, dx: number, dy: number, out: Float32Array, at: number): void;
  finish?(out: Float32Array, at: number): void;
}

/** Where every logit is below `faintest`, the values are left at zero and the largest logit stands in for the total. */
function blend(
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
  const [weights, near] = [new Float64Array(count), new Int32Array(count)];
  const flat = Float64Array.from(
    terms.flatMap(({ centre, slope, curvature, logWeight }) => [...centre, ...slope, ...curvature, logWeight]),
  );

  for (let column = 0; count > 0 && column < width; column++) {
    const x = corner[0] + spacing[0] * column;
    const first =
      count * Math.min(Math.max(Math.round((x - layout.firstColumn) / layout.columnWidth), 0), layout.columns - 1);
    let used = 0;
    for (let k = first; k < first + count; k++) if (!(peakAlong(x, terms[k]) < faintest)) near[used++] = k;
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
          blender.add(
            terms[near[k]],
            weights[k] / total,
            x - flat[at],
            y - flat[at + 1],
            values,
            blender.stride * point,
          );
      }
      blender.finish?.(values, blender.stride * point);
      logTotals[point] = top + Math.log(total);
    }
  }
  return { values, logTotals };
}

/** The largest logit that a term of the density has on the upright line at x. */
function peakAlong(x: number, { centre, curvature, logWeight }: Term): number {
  return logWeight - 0.5 * (curvature[0] - curvature[1] ** 2 / curvature[3]) * (x - centre[0]) ** 2;
}

function colourBlender(palette: Palette): Blender {
  const ranking = new Ranking();
  return {
    stride: 4,
    add: ({ ending }, share) => ranking.add(ending, share),
    finish(out, at) {
      ranking.writeColour(out, at, palette);
      ranking.clear();
    },
  };
}

const arrowBlender: Blender = {
  stride: ARROW_STRIDE,
  add({ control, controlGain, score, scoreGain, velocity, velocityGain }, share, dx, dy, out, at) {
    for (let i = 0; i < 2; i++) {
      out[at + i] += share * (control[i] + controlGain[i] * dx + controlGain[2 + i] * dy);
      out[at + 2 + i] += share * (score[i] + scoreGain[i] * dx + scoreGain[2 + i] * dy);
      out[at + 4 + i] += share * (velocity[i] + velocityGain[i] * dx + velocityGain[2 + i] * dy);
    }
  },
};

/** The responsibilities' colour, from the fields' terms if `mapped`, and the log-density. Both are right down to `depth` below the peak. */
export function fillGrid(
  lattice: Lattice,
  set: TermSet,
  mapped: boolean,
  palette: Palette,
  depth = Infinity,
): Float32Array {
  const faintest = -depth - Math.log(set.densityTerms.length / set.columns);
  const density = blend(lattice, set, set.densityTerms, colourBlender(palette), faintest);
  const { values } = mapped ? blend(lattice, set, set.fieldTerms, colourBlender(palette)) : density;
  for (let point = 0; point < density.logTotals.length; point++) values[4 * point + 3] = density.logTotals[point];
  return values;
}

/** The control, the score and the velocity. */
export function fillArrows(lattice: Lattice, set: TermSet): Float32Array {
  return blend(lattice, set, set.fieldTerms, arrowBlender).values;
}
