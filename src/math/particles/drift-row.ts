import type { Bridge } from "../bridge/bridge.ts";
import { pullPerStart, type Steering } from "../bridge/control-law.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Sizes, TableWriter } from "./table-layout.ts";

/** Stands for log 0, because shaders may not rely on infinity. */
const IMPOSSIBLE = -1e30;

/**
 * One Euler–Maruyama step, X += (σ X + u) h + √(κ h) ξ, of weak order 1. The drift σ joins the control's terms; it is
 * the same for all components, so it drops out of the softmax and needs no product of its own:
 *
 *     ρ_k = softmax(level_k + rᵀ (v_k − ½ A_k r) / κ)        σ X + u = Σ ρ_k (v_k − A_k r) + B z
 *
 *     pair     h, κ
 *     vector   centre
 *     matrix   U, then B                  only for a spread source
 *     per component, family by family:
 *       pair     level, 1 if it opens a family
 *       matrix   A                        only if it does
 *       vector   v
 */
export function writeEulerRow(table: TableWriter, bridge: Bridge, origin: Matrix, steering: Steering, h: number): void {
  const { sigma } = steering.cut.interval;
  const kappa = steering.cut.interval.kappa.value;
  table.pair(h, kappa);
  table.column(steering.centre.minus(origin));
  if (bridge.spread) {
    table.matrix(steering.pinned.U);
    table.matrix(sigma.times(steering.pinned.U).plus(pullPerStart(bridge, steering), kappa));
  }
  const driftAtCentre = sigma.times(steering.centre);
  for (const { Lambda, pulls, levels } of steering.families) {
    const velocities = pulls.scale(kappa).plusEach(driftAtCentre);
    for (let k = 0; k < levels.length; k++) {
      table.pair(Math.max(levels[k], IMPOSSIBLE), k === 0 ? 1 : 0);
      if (k === 0) table.matrix(Lambda.scale(kappa).minus(sigma));
      table.column(velocities, k);
    }
  }
}

export function eulerRowLength({ spread, target, targetCount }: Bridge, { lane, vector, matrix }: Sizes): number {
  return (1 + targetCount) * (lane + vector) + (target.length + (spread ? 2 : 0)) * matrix;
}
