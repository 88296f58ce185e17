import { Matrix } from "../linalg/matrix.ts";
import { ABS, SOFTPLUS } from "../linalg/scalar-functions.ts";

/** Each takes one row per interval and gives a 1 × 1 matrix: a sum along rows, averaged over them. */

const BARRIER = { weight: 0.3, sharpness: 15 };

function meanOf(values: Matrix): Matrix {
  const ones = (rows: number, columns: number): Matrix => Matrix.build(rows, columns, () => 1);
  return ones(1, values.rows)
    .times(values)
    .times(ones(values.columns, 1))
    .scale(1 / Math.max(values.rows, 1));
}

const meanSquare = (values: Matrix): Matrix => meanOf(values.timesEach(values));

function differences(values: Matrix): Matrix {
  const rows = Math.max(values.rows - 1, 0);
  return values.block(1, 0, rows, values.columns).minus(values.block(0, 0, rows, values.columns));
}

/** The paper's L_ρ: offsets should change slowly, bend little, and stay within a limit. */
export function guidePenalty(offsets: Matrix, limit: number): Matrix {
  const slopes = differences(offsets);
  const excess = offsets.map(ABS).minus(Matrix.build(offsets.rows, offsets.columns, () => limit));
  const barrier = meanOf(excess.scale(BARRIER.sharpness).map(SOFTPLUS));
  return meanSquare(slopes)
    .plus(meanSquare(differences(slopes)), 0.5)
    .plus(barrier, BARRIER.weight / BARRIER.sharpness);
}

/** The paper's L_β: parameters should change slowly and stay near their start. */
export function settingPenalty(values: Matrix, start: Matrix): Matrix {
  return meanSquare(differences(values)).plus(meanSquare(values.minus(start)), 0.5);
}
