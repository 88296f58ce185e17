/**
 * The paper's process, in which each particle follows the control conditioned on its own start, so the drift is
 * f = σ X + u. `drift-row.ts` describes its rows in the step table. A particle costs O(d²) per group of the target and
 * O(d) per component, however many starts there are.
 *
 * For exact steps, each particle draws its end y once. Every step then draws from the bridge conditional between the
 * particle's position and y. With ξ a standard normal vector and L Lᵀ = W:
 *
 *     X ← U X + G y + a + L ξ
 *
 * These paths have the law of the controlled process at any step size. A step costs a particle O(d²), whatever the
 * target.
 *
 * Paper: every simulation in section 6 uses this drift. The exact steps are not in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { evenSplits, extendBackward, segmentAfter, splitAt } from "../bridge/cascade.ts";
import { conditionOnEndpoints, type BridgeConditional } from "../bridge/conditional.ts";
import { controlLawOf } from "../bridge/control-law.ts";
import { lookUpOf } from "../bridge/feedback.ts";
import { solveLeg } from "../bridge/leg.ts";
import { asMixture } from "../bridge/mixture.ts";
import { hasMatrixNoise } from "../bridge/noise.ts";
import { segmentOver } from "../bridge/segment.ts";
import { matrixCost } from "../cost.ts";
import { Matrix } from "../linalg/matrix.ts";
import { range } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { BATCH } from "../stepping/batch.ts";
import type { Scheme, Shader } from "../stepping/scheme.ts";
import { originOf, sizesFor, TableRecord, TableWriter, type Sizes } from "../stepping/table-layout.ts";
import { stepLengthOf } from "../stepping/time-grid.ts";
import { DriftKernel } from "./drift-kernel.ts";
import { DRIFT_RECORDS, driftRowLength, writeDriftRow } from "./drift-row.ts";
import type { ParticleField, Process, Shares } from "./field.ts";
import { driftFromCostate, thinUntil } from "./matrix-noise.ts";
import { checkOwnStartSteps } from "./own-start-check.ts";
import { checkSummedSteps, FEWEST_DRIFTS } from "./summed-check.ts";

export function ownStartProcess(bridge: Bridge): Process {
  const [leg] = bridge.legs;
  const exactSteps = stepsTowardOwnEnd(bridge);
  const field = ownStartField(bridge);
  const process: Process = {
    bridge,
    stochasticity: 1,
    starts: leg.departure,
    reference: bridge,
    isExact: true,
    drift: field,
    exactSteps,
    checkSteps: (_, steps) => checkOwnStartSteps(leg, steps),
    // A long step has its largest error where the pull is strong, and a strong pull soon corrects the error.
    forgetsErrors: true,
    shares: ownStartShares(bridge),
  };
  if (!hasMatrixNoise(bridge)) return process;
  const until = thinUntil(bridge);
  return {
    ...process,
    drift: driftFromCostate(bridge, field),
    exactStart: until > 0 ? { scheme: exactSteps, until } : undefined,
    checkSteps: (method, steps) => checkSummedSteps(fromMeanStart(bridge), 1, until, method, steps),
    forgetsErrors: false,
  };
}

/**
 * The same bridge with its source replaced by a single point at the source's mean. Each particle follows a bridge from
 * its own starting point, so this is the bridge of a typical particle.
 */
function fromMeanStart(bridge: Bridge): Bridge {
  const [leg] = bridge.legs;
  const source = asMixture({ mean: leg.sourceMoments.mean, covariance: Matrix.zeros(bridge.dimension) });
  const own = solveLeg({ ...leg, source, hasRandomStart: false, hasInitialDensity: false }, leg.target);
  return { ...bridge, legs: [own], paperLeg: own };
}

/**
 * In one or two dimensions, the loop over the target's components in `own-start.wgsl` is unrolled if there are at most
 * this many.
 */
const MAX_UNROLLED = 4;

const rowShader = (sizes: Sizes): Shader => ({
  file: "fields/drift-row.wgsl",
  records: DRIFT_RECORDS.map((record) => record.layoutFor(sizes)),
});

/**
 * The field for particles that follow the control conditioned on their own start. It gives the drift if the noise is a
 * scalar, and the costate if the noise is a matrix.
 */
export function ownStartField(bridge: Bridge): ParticleField {
  const leg = bridge.paperLeg;
  if (!leg) throw new RangeError("A start has a control of its own only with one leg and the independent coupling.");
  const sizes = sizesFor(bridge.dimension);
  const rowLength = driftRowLength(leg, sizes);
  const opensGroup = leg.target.flatMap(({ members }) => members.map((_, n) => n === 0));
  const unrolled = sizes.lane === 2 && opensGroup.length <= MAX_UNROLLED ? opensGroup : [];
  return {
    rowLength,
    cost: { perParticle: rowLength, perRow: (20 + 10 * leg.target.length) * matrixCost(bridge.dimension) },
    rowsAt(times) {
      const splits = evenSplits(leg.cascade, times);
      return (table, n) => writeDriftRow(table, leg, controlLawOf(leg, splits[n]), originOf(bridge));
    },
    createKernel(batch) {
      const kernel = new DriftKernel(batch, leg);
      return (table, row, x, out) => kernel.evaluate(table, row, x, out);
    },
    shader: {
      file: "fields/own-start.wgsl",
      constants: {
        UNROLLED: `${unrolled.length}u`,
        OPENS_GROUP: `array(${range(MAX_UNROLLED).map((k) => unrolled[k] ?? false)})`,
      },
      parts: { row: rowShader(sizes) },
    },
  };
}

function ownStartShares(bridge: Bridge): Shares {
  const [leg] = bridge.legs;
  const sizes = sizesFor(bridge.dimension);
  const length = driftRowLength(leg, sizes);
  return {
    cost: length,
    shader: rowShader(sizes),
    rowAt(time) {
      const law = controlLawOf(leg, splitAt(leg.cascade, time));
      const table = new TableWriter(sizes, length);
      writeDriftRow(table, leg, law, originOf(bridge));
      const components = law.groups.flatMap((group) => {
        const { perState: gain, offsets } = lookUpOf(leg, group.target, group, law.split.after);
        const atCentre = offsets.outerSum(gain.times(law.centre));
        return group.target.members.map((ending, column) => ({ ending, gain, offset: atCentre.columnAt(column) }));
      });
      return { data: table.finish(), components };
    },
    createReader(batch) {
      const kernel = new DriftKernel(batch, leg);
      return {
        read(row) {
          kernel.weigh(row, 0, batch.x);
          return kernel.residual;
        },
        forShares(_, i, add) {
          for (let k = 0; k < leg.targetCount; k++) add(k, kernel.responsibilities[k * BATCH + i]);
        },
      };
    },
  };
}

const EXACT_ROW = new TableRecord("exact", { U: "matrix", G: "matrix", L: "matrix", a: "vector" });

export function writeExactRow(table: TableWriter, origin: Matrix, { U, G, a, W }: BridgeConditional): void {
  // X and y are stored relative to the origin, which adds (U + G − I) · origin to a.
  const shifted = U.plus(G).plusIdentity(-1).times(origin).plus(a);
  table.write(EXACT_ROW, { U, G, L: W.cholesky(), a: shifted });
}

export function stepsTowardOwnEnd(bridge: Bridge): Scheme {
  const [leg] = bridge.legs;
  const { cascade } = leg;
  const sizes = sizesFor(bridge.dimension);
  const { U, G, L, a, length } = EXACT_ROW.offsets(sizes);
  return {
    needsEnd: true,
    memory: 0,
    rowLength: length,
    cost: { perParticle: length, perRow: 25 * matrixCost(bridge.dimension) },
    rowsAt(times) {
      const step = segmentOver(cascade.intervals[intervalAt(cascade.breaks, times[0])], stepLengthOf(times));
      const laterSteps = times.slice(2).map(() => step);
      const afters = extendBackward(laterSteps, segmentAfter(cascade, times[times.length - 1]));
      return (table, n) => writeExactRow(table, originOf(bridge), conditionOnEndpoints(step, afters[n]));
    },
    createKernel(batch) {
      const next = batch.allocate();
      return (table, row, noise) => {
        batch.addProduct(next.fill(0), batch.x, table, row + U, 1);
        batch.addProduct(next, batch.end, table, row + G, 1);
        batch.addProduct(next, noise, table, row + L, 1);
        batch.shift(batch.x, next, table, row + a, 1);
      };
    },
    shader: { file: "fields/own-end-step.wgsl", records: [EXACT_ROW.layoutFor(sizes)] },
    // Exact steps give the right distribution at any length, but merged steps stray from an individual path as much as
    // Euler's do. `mergeable` is computed lazily, because only the preview during a drag reads it.
    checkSteps: (steps) => ({
      fault: null,
      get mergeable() {
        return hasMatrixNoise(bridge) ? steps / FEWEST_DRIFTS : checkOwnStartSteps(leg, steps).mergeable;
      },
    }),
  };
}
