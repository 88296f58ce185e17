/**
 * The code shared by Euler's method, Heun's method and any other method that evaluates the drift. A row of the step
 * table is a STEP record, followed by the drift's row at the start of the step and, for some methods, the drift's row
 * at the end of the step. If the process must begin with exact steps, this file takes them, so the methods need not
 * handle that case.
 */

import { hasMatrixNoise } from "../bridge/noise.ts";
import type { ExplicitMethod, FieldKernel, Process } from "../fields/field.ts";
import { withShapedNoise } from "../fields/matrix-noise.ts";
import { intervalAt } from "../model.ts";
import type { ParticleBatch } from "../stepping/batch.ts";
import type { RowWriter, Scheme, StepKernel } from "../stepping/scheme.ts";
import { sizesFor, TableRecord, type Sizes } from "../stepping/table-layout.ts";
import { stepLengthOf } from "../stepping/time-grid.ts";
import type { Integrator } from "./integrator.ts";

/**
 * The head of a step's row. `noise` is the factor on the random vector: √(γ κ h), or √(γ h) if the vector has already
 * been multiplied by the root of a noise matrix. The drift's row for the start of the step follows this record, and
 * `endDrift` is the offset from this record to the drift's row for the end of the step.
 */
export const STEP = new TableRecord("step", { h: "scalar", noise: "scalar", endDrift: "offset" });

export interface DriftMethod<Name extends string> extends ExplicitMethod, Omit<Integrator<Name>, "schemeFor"> {
  /** Whether a row also has the drift at the end of the step. */
  readonly usesEnd: boolean;
  /** How many vectors a particle keeps from step to step. By default it keeps none. */
  readonly memory?: number;
  createKernel(batch: ParticleBatch, drift: FieldKernel): StepKernel;
  /** The path of the method's WGSL file, relative to `src/wgsl`. That file calls the drift as `this_drift_at`. */
  readonly file: string;
}

export const explicitIntegrator = <Name extends string>(method: DriftMethod<Name>): Integrator<Name> => ({
  ...method,
  schemeFor(process) {
    const sizes = sizesFor(process.bridge.dimension);
    const plain = followingDrift(process, method, sizes);
    const scheme = hasMatrixNoise(process.bridge) ? withShapedNoise(process.bridge, plain) : plain;
    return process.exactStart ? startingExactly(process.exactStart, scheme, sizes) : scheme;
  },
});

function followingDrift(process: Process, method: DriftMethod<string>, sizes: Sizes): Scheme {
  const { bridge, stochasticity, drift } = process;
  const head = STEP.offsets(sizes).length;
  const isShaped = hasMatrixNoise(bridge);
  const driftRows = method.usesEnd ? 2 : 1;
  return {
    needsEnd: false,
    memory: method.memory ?? 0,
    rowLength: head + driftRows * drift.rowLength,
    cost: { perParticle: method.evaluations * drift.cost.perParticle, perRow: drift.cost.perRow },
    rowsAt(times, draft) {
      const h = stepLengthOf(times);
      const kappa = isShaped ? 1 : bridge.intervals[intervalAt(bridge.breaks, times[0])].kappa.value;
      const step = { h, noise: Math.sqrt(h * (stochasticity * kappa)), endDrift: head + drift.rowLength };
      const writeDrift = drift.rowsAt(method.usesEnd ? times : times.slice(0, -1), draft);
      return (table, n) => {
        table.write(STEP, step);
        for (let later = 0; later < driftRows; later++) writeDrift(table, n + later);
      };
    },
    createKernel: (batch) => method.createKernel(batch, drift.createKernel(batch)),
    shader: { file: method.file, records: [STEP.layoutFor(sizes)], parts: { drift: drift.shader } },
    checkSteps: (steps) => process.checkSteps(method, steps),
  };
}

/**
 * Marks the kind of step whose row follows this record: `isExact` is 1 for an exact step, and 0 for an ordinary step.
 */
const STEP_KIND = new TableRecord("kind", { isExact: "scalar" });

function startingExactly(
  { scheme: exact, until }: Required<Process>["exactStart"],
  ordinary: Scheme,
  sizes: Sizes,
): Scheme {
  const { isExact, length: head } = STEP_KIND.offsets(sizes);
  const longest = Math.max(exact.rowLength, ordinary.rowLength);
  return {
    ...ordinary,
    needsEnd: exact.needsEnd,
    rowLength: head + longest,
    rowsAt(times, draft) {
      let writeExact: RowWriter | undefined;
      let writeOrdinary: RowWriter | undefined;
      return (table, n) => {
        const isEarly = times[n] < until;
        const write = isEarly
          ? (writeExact ??= exact.rowsAt(times, draft))
          : (writeOrdinary ??= ordinary.rowsAt(times, draft));
        table.write(STEP_KIND, { isExact: Number(isEarly) });
        table.padded(longest, () => write(table, n));
      };
    },
    createKernel(batch) {
      const [exactStep, ordinaryStep] = [exact, ordinary].map((scheme) => scheme.createKernel(batch));
      return (table, row, noise, step) =>
        (table[row + isExact] > 0 ? exactStep : ordinaryStep)(table, row + head, noise, step);
    },
    shader: {
      file: "integrators/exact-start.wgsl",
      records: [STEP_KIND.layoutFor(sizes)],
      parts: { exact: exact.shader, ordinary: ordinary.shader },
    },
  };
}
