/**
 * Computes the drift of a batch of particles at one time step, in float64, from that step's precomputed coefficients (a
 * "drift row"). `drift-row.ts` has the formulas and the symbols. A particle costs O(d) per target component, and O(d²)
 * per group of components that share a covariance.
 */

import type { Leg } from "../bridge/leg.ts";
import { range } from "../linalg/vector.ts";
import { BATCH, type ParticleBatch } from "../stepping/batch.ts";
import { DRIFT_COMPONENT, DRIFT_GROUP, DRIFT_HEAD, DRIFT_START } from "./drift-row.ts";

export class DriftKernel {
  /**
   * The residual r, as a batch vector: each particle's offset from the mean of the particles that share its start. Each
   * call of `weigh` overwrites both the residuals and the responsibilities.
   */
  readonly residual: Float64Array;
  /** The responsibility of the row's k-th component for particle i is at index k · BATCH + i. */
  readonly responsibilities: Float64Array;
  /** For each group, its gain matrix A times the residual r, as a batch vector. */
  private readonly products: Float64Array[];
  /** For each particle, the quadratic form rᵀ A r of the group that is being processed. */
  private readonly quadratic = new Float64Array(BATCH);
  private readonly head: { inverseKappa: number; centre: number };
  /**
   * Offsets within a row. `start` locates the matrices U and B, which are stored only if the start is random. `groups`
   * locates each group's matrix A, and each component's log weight and vector v.
   */
  private readonly start?: { U: number; B: number };
  private readonly groups: { A: number; members: { logWeight: number; v: number }[] }[];

  constructor(
    private readonly batch: ParticleBatch,
    { hasRandomStart, target, targetCount }: Leg,
  ) {
    const { sizes } = batch;
    this.residual = batch.allocate();
    this.responsibilities = new Float64Array(targetCount * BATCH);
    this.products = target.map(() => batch.allocate());

    const head = DRIFT_HEAD.offsets(sizes);
    const start = DRIFT_START.offsets(sizes);
    const component = DRIFT_COMPONENT.offsets(sizes);
    const group = DRIFT_GROUP.offsets(sizes);
    this.head = { inverseKappa: head.inverseKappa, centre: head.centre };
    if (hasRandomStart) this.start = { U: head.length + start.U, B: head.length + start.B };
    let next = head.length + (hasRandomStart ? start.length : 0);
    this.groups = target.map(({ weights }) => {
      const A = next + component.length + group.A;
      const members = range(weights.length).map((member) => {
        const at = next;
        next += component.length + (member === 0 ? group.length : 0);
        return { logWeight: at + component.logWeight, v: at + component.v };
      });
      return { A, members };
    });
  }

  /** Finds the residuals and the responsibilities at the positions `x`, from the row that begins at `table[row]`. */
  weigh(table: Float64Array, row: number, x: Float64Array): void {
    const { batch, residual, head, start } = this;
    batch.shift(residual, x, table, row + head.centre, -1);
    if (start) batch.addProduct(residual, batch.start, table, row + start.U, -1);
    this.computeLogits(table, row, table[row + head.inverseKappa]);
    this.applySoftmax();
  }

  /** Overwrites the batch vector `drift` with σ X + u. */
  evaluate(table: Float64Array, row: number, x: Float64Array, drift: Float64Array): void {
    const { batch, start } = this;
    this.weigh(table, row, x);
    drift.fill(0);
    if (start) batch.addProduct(drift, batch.start, table, row + start.B, 1);
    this.addComponents(table, row, drift);
  }

  /** Leaves each group's A r in `products`, and each component's logit in `responsibilities`. */
  private computeLogits(table: Float64Array, row: number, inverseKappa: number): void {
    const { batch, residual, responsibilities: logits, quadratic, groups } = this;
    const { count, sizes } = batch;
    for (let g = 0, to = 0; g < groups.length; g++) {
      const product = this.products[g].fill(0);
      batch.addProduct(product, residual, table, row + groups[g].A, 1);
      quadratic.fill(0);
      for (let j = 0; j < sizes.dimension * BATCH; j += BATCH) {
        for (let i = 0, k = j; i < count; i++, k++) quadratic[i] += residual[k] * product[k];
      }
      for (const member of groups[g].members) {
        const logWeight = table[row + member.logWeight];
        for (let i = 0; i < count; i++) logits[to + i] = logWeight - 0.5 * inverseKappa * quadratic[i];
        for (let j = 0; j < sizes.dimension; j++) {
          const slope = inverseKappa * table[row + member.v + j];
          if (slope !== 0) for (let i = 0; i < count; i++) logits[to + i] += slope * residual[j * BATCH + i];
        }
        to += BATCH;
      }
    }
  }

  private applySoftmax(): void {
    const { responsibilities: rho } = this;
    const { count } = this.batch;
    const { length } = rho;
    for (let i = 0; i < count; i++) {
      let top = rho[i];
      for (let k = i + BATCH; k < length; k += BATCH) top = Math.max(top, rho[k]);
      let total = 0;
      for (let k = i; k < length; k += BATCH) total += rho[k] = rho[k] === top ? 1 : Math.exp(rho[k] - top);
      for (let k = i; k < length; k += BATCH) rho[k] /= total;
    }
  }

  /** Adds each component's drift v_k − A r, weighted by its responsibility, to `drift`. */
  private addComponents(table: Float64Array, row: number, drift: Float64Array): void {
    const { responsibilities: rho, groups } = this;
    const { count, sizes } = this.batch;
    for (let g = 0, from = 0; g < groups.length; g++) {
      const product = this.products[g];
      for (const member of groups[g].members) {
        for (let j = 0; j < sizes.dimension; j++) {
          const v = table[row + member.v + j];
          for (let i = j * BATCH, k = from, end = i + count; i < end; i++, k++) drift[i] += rho[k] * (v - product[i]);
        }
        from += BATCH;
      }
    }
  }
}
