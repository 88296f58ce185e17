/**
 * The transport plan of a matched leg, which says how much weight goes from start i to ending k. It solves the entropic
 * optimal transport problem
 *
 *     minimise  Σ Π_ik (C_ik + log Π_ik)        with row sums w_i and column sums π_k
 *
 * The entropy term has the fixed coefficient 1, because it equals the control effort that a particle saves by not
 * knowing its ending. The solution is Π_ik = w_i softmax_k(g_k − C_ik). Newton's method finds the dual potential g, at
 * O(I M + M³) per step for I starts and M endings.
 *
 * The costs C grow as 1/κ, so with little noise Sinkhorn's iteration stalls. The solver therefore anneals: it divides
 * the costs by a temperature, which falls to 1 in stages. After each stage, the potential g is absorbed into the costs.
 * This keeps the costs that matter close to zero, where floating point is most accurate.
 *
 * The plan is not in the paper. The idea of a transport plan between mixture components comes from Rapakoulias et al.,
 * arXiv:2412.09059.
 */

import { Matrix } from "../linalg/matrix.ts";
import { NotFiniteError } from "../linalg/not-finite.ts";
import { repeatedRow } from "../linalg/sums.ts";
import { dot, largest, minus, plus, range, smallest, zeros, type Rows, type Vector } from "../linalg/vector.ts";

const COOLING = 4;
/**
 * The tolerance for the error in a column sum, and the relative tolerance for the objective. It is about the size of
 * their rounding errors.
 */
const TOLERANCE = 1e-14;
/** A term whose logit is this far below the largest is e⁻⁵⁰ times smaller, so it cannot change a float64 sum. */
const NEGLIGIBLE_LOGIT = 50;
const MAX_STEPS = 400;
const MAX_HALVINGS = 60;
/** Added to the diagonal of the Newton matrix to make it invertible. It is too small to affect the gradient. */
const DAMPING = 1e-12;

/**
 * Solves for the transport plan and returns it as a matrix. If `costs` is on a gradient tape, the plan can be
 * differentiated with respect to the costs.
 */
export function planFor(costs: Matrix, rowSums: Vector, columnSums: Vector): Matrix {
  if (costs.tape && costs.columns > costs.rows) return planFor(costs.T, columnSums, rowSums).T;
  const rows = solvePlan(costs.detached().toRows(), rowSums, columnSums);
  const plan = Matrix.fromRows(rows);
  if (!costs.tape) return plan;

  // Differentiate the solution implicitly. A change in the logits g − C redistributes the plan within each row, and the
  // potential g must change so that the column sums stay the same.
  const shares = rows.map((row, i) => row.map((weight) => weight && weight / rowSums[i]));
  const changeBy = (logits: Matrix): Matrix => {
    const rowMeans = logits.hadamard(Matrix.fromRows(shares)).T.columnSums();
    return plan.hadamard(logits.minus(repeatedRow(rowMeans, plan.columns).T));
  };
  const curvature = curvatureOf({ shares, columnSums: plan.columnSums().toList() }, rowSums).plusIdentity(DAMPING);
  const g = curvature.solve(changeBy(costs.variation()).columnSums().T);
  return plan.plus(changeBy(repeatedRow(g.T, plan.rows).minus(costs.variation())));
}

/** Returns the entropic transport plan with the given marginals. `rowSums` and `columnSums` must each sum to 1. */
export function solvePlan(costs: Rows, rowSums: Vector, columnSums: Vector): number[][] {
  const [rows, columns] = [rowSums, columnSums].map((sums) => range(sums.length).filter((n) => sums[n] > 0));
  // Newton's method has one unknown per column, so transpose the problem if it has more columns than rows.
  if (columns.length > rows.length) return transposed(solvePlan(transposed(costs), columnSums, rowSums));
  const shares = anneal(
    rows.map((i) => columns.map((k) => costs[i][k])),
    rows.map((i) => rowSums[i]),
    columns.map((k) => columnSums[k]),
  );
  const plan = rowSums.map(() => zeros(columnSums.length));
  rows.forEach((i, row) => columns.forEach((k, column) => (plan[i][k] = rowSums[i] * shares[row][column])));
  return plan;
}

const transposed = (rows: Rows): number[][] => rows[0].map((_, k) => rows.map((row) => row[k]));

function minusRowMinima(rows: Rows): number[][] {
  return rows.map((row) => {
    const least = smallest(row);
    return row.map((cost) => cost - least);
  });
}

/** Solves the problem at falling temperatures. Returns the plan with each row normalised to sum to 1. */
function anneal(given: Rows, w: Vector, pi: Vector): Rows {
  let costs = transposed(minusRowMinima(transposed(minusRowMinima(given))));
  let temperature = largest(costs.map(largest));
  if (!Number.isFinite(temperature)) throw new NotFiniteError("The costs of a plan are not finite.");
  while ((temperature /= COOLING) > 1) {
    const g = maximise({ costs, inverseTemperature: 1 / temperature, w, pi });
    costs = minusRowMinima(costs.map((row) => plus(row, g, -temperature)));
  }
  const last = { costs, inverseTemperature: 1, w, pi };
  // Keep even the tiniest entries in the result, because far from the cloud a pair of tiny weight can dominate.
  return dualAt(last, maximise(last), Infinity).shares;
}

interface Stage {
  readonly costs: Rows;
  readonly inverseTemperature: number;
  readonly w: Vector;
  readonly pi: Vector;
}

interface Dual {
  /** The dual objective πᵀ g − Σ w_i log Σ_k exp(g_k − C_ik), which is concave in g. */
  readonly value: number;
  readonly shares: Rows;
  readonly columnSums: Vector;
}

function dualAt({ costs, inverseTemperature, w, pi }: Stage, g: Vector, negligible = NEGLIGIBLE_LOGIT): Dual {
  const columnSums = zeros(g.length);
  let value = dot(pi, g);
  // Use plain loops for speed, because solving one plan calls this function hundreds of times.
  const shares = costs.map((row, i) => {
    let top = -Infinity;
    let total = 0;
    for (let k = 0; k < g.length; k++) top = Math.max(top, g[k] - inverseTemperature * row[k]);
    const own: number[] = [];
    for (let k = 0; k < g.length; k++) {
      const lag = top - (g[k] - inverseTemperature * row[k]);
      total += own[k] = lag > negligible ? 0 : Math.exp(-lag);
    }
    for (let k = 0; k < g.length; k++) columnSums[k] += w[i] * (own[k] /= total);
    value -= w[i] * (top + Math.log(total));
    return own;
  });
  return { value, shares, columnSums };
}

function maximise(stage: Stage): Vector {
  let g = zeros(stage.pi.length);
  let dual = dualAt(stage, g);
  for (let n = 0; n < MAX_STEPS; n++) {
    const gradient = minus(stage.pi, dual.columnSums);
    const error = largest(gradient.map(Math.abs));
    if (error <= TOLERANCE) break;
    // Damp the Newton matrix, which is nearly singular when the plan splits into disconnected blocks.
    const step = curvatureOf(dual, stage.w)
      .plusIdentity(error / 10)
      .solve(Matrix.column(gradient))
      .toList();
    const floor = dual.value - TOLERANCE * (1 + Math.abs(dual.value));
    const from = g;
    for (let halvings = 0; halvings === 0 || (!(dual.value >= floor) && halvings < MAX_HALVINGS); halvings++) {
      g = plus(from, step, 2 ** -halvings);
      dual = dualAt(stage, g);
    }
  }
  return g;
}

/** The negated Hessian of the dual objective: diag(column sums) − Πᵀ diag(1/w) Π. */
function curvatureOf({ shares, columnSums }: Omit<Dual, "value">, w: Vector): Matrix {
  const size = columnSums.length;
  const entries = new Float64Array(size * size);
  shares.forEach((row, i) => {
    for (let k = 0; k < size; k++) {
      const weight = w[i] * row[k];
      if (weight > 0) for (let l = 0; l < size; l++) entries[k * size + l] -= weight * row[l];
    }
  });
  return Matrix.build(size, size, (k, l) => entries[k * size + l] + (k === l ? columnSums[k] : 0));
}
