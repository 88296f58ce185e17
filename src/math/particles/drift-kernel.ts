import { BATCH, type BatchAlgebra } from "./batch.ts";
import type { TableShape } from "./step-table.ts";

/** Reads rows in the layout of `euler-row.ts`, as `steering.wgsl` and `euler.wgsl` do. */
export class EulerKernel {
  /** r, as of the last call of `steer`. */
  readonly residual: Float64Array;
  /** The responsibilities, in the row's order of components, as of the last call of `steer`. */
  readonly shares: Float64Array;
  /** σ X + u, as of the last call of `steer`. */
  readonly velocity: Float64Array;
  private readonly springs: Float64Array[] = [];
  private readonly scratch = new Float64Array(BATCH);
  private readonly algebra: BatchAlgebra;
  private readonly spread: boolean;
  private readonly components: number;

  constructor(algebra: BatchAlgebra, { spread, endpoints }: TableShape) {
    this.algebra = algebra;
    this.spread = spread;
    this.components = endpoints.targetCount;
    this.residual = algebra.allocate();
    this.velocity = algebra.allocate();
    this.shares = new Float64Array(this.components * BATCH);
  }

  step(x: Float64Array, start: Float64Array, noise: Float64Array, table: Float64Array, row: number): void {
    this.steer(x, start, table, row);
    const { velocity, algebra } = this;
    const h = table[row];
    const deviation = Math.sqrt(h * table[row + 1]);
    for (let j = 0; j < algebra.sizes.dimension; j++) {
      for (let i = j * BATCH, end = i + algebra.count; i < end; i++) x[i] += h * velocity[i] + deviation * noise[i];
    }
  }

  steer(x: Float64Array, start: Float64Array, table: Float64Array, row: number): void {
    const { algebra, residual, velocity } = this;
    const { lane, vector, matrix } = algebra.sizes;
    let at = row + lane;
    algebra.shift(residual, x, table, at, -1);
    at += vector;
    velocity.fill(0);
    if (this.spread) {
      algebra.addProduct(residual, start, table, at, -1);
      algebra.addProduct(velocity, start, table, at + matrix, 1);
      at += 2 * matrix;
    }
    this.weigh(table, at, 1 / table[row + 1]);
    this.normalise();
    this.blend(table, at);
  }

  /** Leaves each family's A r in `springs` and each component's logit in `shares`. */
  private weigh(table: Float64Array, at: number, inverseKappa: number): void {
    const { algebra, residual, shares, scratch: energy } = this;
    const { count, sizes } = algebra;
    for (let k = 0, family = 0; k < this.components; k++, at += sizes.vector) {
      const [level, opensFamily] = [table[at], table[at + 1] > 0];
      at += sizes.lane;
      if (opensFamily) {
        const spring = (this.springs[family++] ??= algebra.allocate()).fill(0);
        algebra.addProduct(spring, residual, table, at, 1);
        at += sizes.matrix;
        energy.fill(0);
        for (let j = 0; j < sizes.dimension * BATCH; j += BATCH) {
          for (let i = 0; i < count; i++) energy[i] += residual[j + i] * spring[j + i];
        }
      }
      const logits = k * BATCH;
      for (let i = 0; i < count; i++) shares[logits + i] = level - 0.5 * inverseKappa * energy[i];
      for (let j = 0; j < sizes.dimension; j++) {
        const slope = inverseKappa * table[at + j];
        if (slope !== 0) for (let i = 0; i < count; i++) shares[logits + i] += slope * residual[j * BATCH + i];
      }
    }
  }

  private normalise(): void {
    const { shares } = this;
    for (let i = 0; i < this.algebra.count; i++) {
      let top = shares[i];
      for (let k = i + BATCH; k < shares.length; k += BATCH) top = Math.max(top, shares[k]);
      let total = 0;
      for (let k = i; k < shares.length; k += BATCH) {
        total += shares[k] = shares[k] === top ? 1 : Math.exp(shares[k] - top);
      }
      for (let k = i; k < shares.length; k += BATCH) shares[k] /= total;
    }
  }

  /** Adds Σ ρ_k (v_k − A_k r) to `velocity`. */
  private blend(table: Float64Array, at: number): void {
    const { shares, velocity } = this;
    const { count, sizes } = this.algebra;
    for (let k = 0, family = -1; k < this.components; k++, at += sizes.vector) {
      const opensFamily = table[at + 1] > 0;
      if (opensFamily) family++;
      at += sizes.lane + (opensFamily ? sizes.matrix : 0);
      const spring = this.springs[family];
      for (let j = 0; j < sizes.dimension; j++) {
        const [v, to, from] = [table[at + j], j * BATCH, k * BATCH];
        for (let i = 0; i < count; i++) velocity[to + i] += shares[from + i] * (v - spring[to + i]);
      }
    }
  }
}
