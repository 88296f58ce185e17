/**
 * The plan of a matched leg: how much of start i goes to ending k. It is the entropic optimal transport
 *
 *     minimise  Σ Π_ik (C_ik + log Π_ik)        with row sums w_i and column sums π_k
 *
 * The entropy's weight is 1 and not a setting: it is the effort that a particle saves by not knowing its ending. The
 * solution is Π_ik = w_i softmax_k(g_k − C_ik), and Newton's method finds g, at O(I M + M³) per step.
 *
 * C grows as 1/κ, and Sinkhorn's iteration then stalls. So the costs are first divided by a temperature, which falls to
 * 1 in stages. Each stage's g is taken into the costs, which keeps those that matter near zero and so accurate.
 *
 * It is not in the paper. The idea of a plan between components is that of Rapakoulias et al., arXiv:2412.09059.
 */

import { Matrix } from "../linalg/matrix.ts";
import { NotFiniteError } from "../linalg/not-finite.ts";
import { repeatedRow } from "../linalg/sums.ts";
import { dot, largest, minus, plus, range, smallest, zeros, type Rows, type Vector } from "../linalg/vector.ts";

const COOLING = 4;
/** In a column's sum, and relatively in the objective. It is about their rounding. */
const TOLERANCE = 1e-14;
/** A share below e⁻⁵⁰ changes no sum. */
const NEGLIGIBLE_LOGIT = 50;
const MAX_STEPS = 400;
const MAX_HALVINGS = 60;
/** It makes the Newton matrix invertible, and is too small to change a gradient. */
const DAMPING = 1e-12;

/** The plan as a matrix, which has a gradient if the costs have. */
export function planFor(costs: Matrix, rowSums: Vector, columnSums: Vector): Matrix {
  if (costs.tape && costs.columns > costs.rows) return planFor(costs.T, columnSums, rowSums).T;
  const rows = solvePlan(costs.detached().toRows(), rowSums, columnSums);
  const plan = Matrix.fromRows(rows);
  if (!costs.tape) return plan;

  // A change of the logits g − C moves Π within each row. Then g must change so as to keep the column sums.
  const shares = rows.map((row, i) => row.map((weight) => weight && weight / rowSums[i]));
  const changeBy = (logits: Matrix): Matrix => {
    const rowMeans = logits.hadamard(Matrix.fromRows(shares)).T.columnSums();
    return plan.hadamard(logits.minus(repeatedRow(rowMeans, plan.columns).T));
  };
  const curvature = curvatureOf({ shares, columnSums: plan.columnSums().toList() }, rowSums).plusIdentity(DAMPING);
  const g = curvature.solve(changeBy(costs.variation()).columnSums().T);
  return plan.plus(changeBy(repeatedRow(g.T, plan.rows).minus(costs.variation())));
}

/** `rowSums` and `columnSums` each sum to 1. */
export function solvePlan(costs: Rows, rowSums: Vector, columnSums: Vector): number[][] {
  const [rows, columns] = [rowSums, columnSums].map((sums) => range(sums.length).filter((n) => sums[n] > 0));
  // The unknowns are the columns', so those should be the fewer.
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

function lessRowMinima(rows: Rows): number[][] {
  return rows.map((row) => {
    const least = smallest(row);
    return row.map((cost) => cost - least);
  });
}

/** Each row's softmax at the solution. */
function anneal(given: Rows, w: Vector, pi: Vector): Rows {
  let costs = transposed(lessRowMinima(transposed(lessRowMinima(given))));
  let temperature = largest(costs.map(largest));
  if (!Number.isFinite(temperature)) throw new NotFiniteError("The costs of a plan are not finite.");
  while ((temperature /= COOLING) > 1) {
    const g = maximise({ costs, coldness: 1 / temperature, w, pi });
    costs = lessRowMinima(costs.map((row) => plus(row, g, -temperature)));
  }
  const last = { costs, coldness: 1, w, pi };
  // Far from the cloud even the least share can decide, so none is left out of the result.
  return dualAt(last, maximise(last), Infinity).shares;
}

interface Stage {
  readonly costs: Rows;
  /** One over the temperature. */
  readonly coldness: number;
  readonly w: Vector;
  readonly pi: Vector;
}

interface Dual {
  /** πᵀ g − Σ w_i log Σ_k exp(g_k − C_ik), which is concave. */
  readonly value: number;
  readonly shares: Rows;
  readonly columnSums: Vector;
}

function dualAt({ costs, coldness, w, pi }: Stage, g: Vector, negligible = NEGLIGIBLE_LOGIT): Dual {
  const columnSums = zeros(g.length);
  let value = dot(pi, g);
  // Plain loops, because a plan takes some hundreds of these.
  const shares = costs.map((row, i) => {
    let top = -Infinity;
    let total = 0;
    for (let k = 0; k < g.length; k++) top = Math.max(top, g[k] - coldness * row[k]);
    const own: number[] = [];
    for (let k = 0; k < g.length; k++) {
      const lag = top - (g[k] - coldness * row[k]);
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
    // The damping keeps a step finite where the plan falls apart into blocks.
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

/** diag(column sums) − Πᵀ diag(1/w) Π: the objective's Hessian, negated. */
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
