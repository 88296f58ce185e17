/**
 * Adapts fields and stepping schemes to noise that is a matrix. `bridge/noise.ts` describes the model. None of this is
 * in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { isSingular, noiseMatrixOf, noiseRootOf } from "../bridge/noise.ts";
import { intervalAt } from "../model.ts";
import type { Scheme } from "../stepping/scheme.ts";
import { originOf, sizesFor, TableRecord } from "../stepping/table-layout.ts";
import type { ParticleField } from "./field.ts";

/**
 * With singular noise, this first fraction of the horizon is simulated by exact steps. With a smaller fraction, an ODE
 * that starts from a point ends with too much variance.
 */
const THIN_SHARE = 1 / 10;

/**
 * Returns the time before which steps must be exact, or 0 if the noise early in the protocol is not singular. With
 * singular noise, a cloud that leaves a point is at first far thinner in some directions than in others, because its
 * variance grows as t³ in those directions and as t in the rest. Ordinary steps cannot follow that.
 */
export function thinUntil({ breaks, intervals, horizon }: Bridge): number {
  const until = THIN_SHARE * horizon;
  return intervals.some(({ kappa }, k) => breaks[k] < until && isSingular(kappa)) ? until : 0;
}

/**
 * The coefficients that turn a costate into a drift. The costate's row follows this record. `offset` is σ times the
 * table's origin.
 */
const STEERING = new TableRecord("steering", { sigma: "matrix", noise: "matrix", offset: "vector" });

/** Builds the drift field σ x + K p from the field of the costate p, where K is the noise matrix. */
export function driftFromCostate(bridge: Bridge, costate: ParticleField): ParticleField {
  const sizes = sizesFor(bridge.dimension);
  const at = STEERING.offsets(sizes);
  return {
    rowLength: at.length + costate.rowLength,
    cost: { ...costate.cost, perParticle: costate.cost.perParticle + at.length },
    rowsAt(times, draft) {
      const interval = bridge.intervals[intervalAt(bridge.breaks, times[0])];
      const { sigma } = interval;
      const record = { sigma, noise: noiseMatrixOf(interval), offset: sigma.times(originOf(bridge)) };
      const write = costate.rowsAt(times, draft);
      return (table, n) => {
        table.write(STEERING, record);
        write(table, n);
      };
    },
    createKernel(batch) {
      const costateAt = costate.createKernel(batch);
      const p = batch.allocate();
      return (table, row, x, out) => {
        costateAt(table, row + at.length, x, p);
        batch.shift(out, out.fill(0), table, row + at.offset, 1);
        batch.addProduct(out, x, table, row + at.sigma, 1);
        batch.addProduct(out, p, table, row + at.noise, 1);
      };
    },
    shader: {
      file: "fields/from-costate.wgsl",
      records: [STEERING.layoutFor(sizes)],
      parts: { costate: costate.shader },
    },
  };
}

/** Holds the square root of the noise matrix. The row of the wrapped scheme follows this record. */
const SHAPING = new TableRecord("shaping", { root: "matrix" });

/** Wraps a scheme so that it receives K^½ ξ in place of the standard normal vector ξ, where K is the noise matrix. */
export function withShapedNoise(bridge: Bridge, scheme: Scheme): Scheme {
  const sizes = sizesFor(bridge.dimension);
  const at = SHAPING.offsets(sizes);
  return {
    ...scheme,
    rowLength: at.length + scheme.rowLength,
    cost: { ...scheme.cost, perParticle: scheme.cost.perParticle + at.length },
    rowsAt(times, draft) {
      const interval = bridge.intervals[intervalAt(bridge.breaks, times[0])];
      const root = noiseMatrixOf({ ...interval, kappa: noiseRootOf(interval.kappa) });
      const write = scheme.rowsAt(times, draft);
      return (table, n) => {
        table.write(SHAPING, { root });
        write(table, n);
      };
    },
    createKernel(batch) {
      const takeStep = scheme.createKernel(batch);
      const shaped = batch.allocate();
      return (table, row, noise, step) => {
        batch.addProduct(shaped.fill(0), noise, table, row + at.root, 1);
        takeStep(table, row + at.length, shaped, step);
      };
    },
    shader: {
      file: "integrators/shaped-noise.wgsl",
      records: [SHAPING.layoutFor(sizes)],
      parts: { method: scheme.shader },
    },
  };
}
