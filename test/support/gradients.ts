import { noiseRootOf } from "../../src/math/bridge/noise.ts";
import { Loss } from "../../src/math/learning/loss.ts";
import { DEFAULT_LEARNING } from "../../src/math/learning/settings.ts";
import { Matrix } from "../../src/math/linalg/matrix.ts";
import { plus, unitVector } from "../../src/math/linalg/vector.ts";
import { dimensionOf } from "../../src/math/model.ts";
import { expectClose } from "./close.ts";

/** Off by about h² from truncation and 10⁻¹⁵ / h from rounding. */
export function slopeAlong(loss, point, direction, h = 1e-5) {
  const at = (step) => loss.at(plus(point, direction, step)).total;
  return (at(h) - at(-h)) / (2 * h);
}

export const expectGradient = (loss, point) =>
  expectClose(
    loss.withGradientAt(point).gradient,
    point.map((_, i) => slopeAlong(loss, point, unitVector(point.length, i))),
    2e-8,
    "gradient",
  );

/**
 * Every entry of β, σ, ν and κ is a parameter, with no penalty. A noise matrix has its root as parameters, so that it stays
 * positive semi-definite. The coefficient named `cut` is hidden from the tape.
 */
export function rawLoss(problem, settings = {}, cut = undefined) {
  const d = dimensionOf(problem);
  const isMatrix = typeof problem.protocol.intervals[0].kappa !== "number";
  const entriesOf = (kappa) => (isMatrix ? noiseRootOf(Matrix.fromRows(kappa)).toRows() : kappa);
  const raw = {
    start: Matrix.fromRows(
      problem.protocol.intervals.map(({ beta, nu, sigma, kappa }) => [beta, sigma, nu, entriesOf(kappa)].flat(2)),
    ),
    coefficients(row) {
      const all = {
        beta: row
          .block(0, 0, 1, d * d)
          .reshaped(d, d)
          .symmetrised(),
        sigma: row.block(0, d * d, 1, d * d).reshaped(d, d),
        nu: row.block(0, 2 * d * d, 1, d).T,
        kappa: isMatrix
          ? row
              .block(0, 2 * d * d + d, 1, d * d)
              .reshaped(d, d)
              .sandwich(Matrix.identity(d))
          : row.block(0, 2 * d * d + d, 1, 1),
      };
      return cut ? { ...all, [cut]: all[cut].detached() } : all;
    },
    penalty: () => Matrix.scalar(0),
  };
  return new Loss(problem, { ...DEFAULT_LEARNING, ...settings }, [raw]);
}
