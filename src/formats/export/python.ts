/**
 * Exports a bridge for Python as two files. `bridge.npz` tabulates the Gaussian terms of `math/bridge/field.ts` at
 * evenly spaced times, and `bridge_model.py` evaluates the bridge by summing those terms.
 */

import MODULE from "../../../python/bridge_lab/bridge_model.py?raw";
import { solveBridge, type Bridge } from "../../math/bridge/bridge.ts";
import { logitOf } from "../../math/bridge/control-law.ts";
import { logNormaliser } from "../../math/bridge/density.ts";
import { timeOfTimestep } from "../../math/bridge/diffusion-model.ts";
import { fieldAt, type Field, type FieldGroup } from "../../math/bridge/field.ts";
import { hasMatrixNoise, noiseMatrixOf } from "../../math/bridge/noise.ts";
import type { Matrix } from "../../math/linalg/matrix.ts";
import { largest, minus, range, type Vector } from "../../math/linalg/vector.ts";
import { dimensionOf, intervalAt } from "../../math/model.ts";
import { brief, InputError } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import type { Problem } from "../../problem/problem.ts";
import { restrictedTo } from "../../problem/step-table.ts";
import { sizeOfShape } from "../import/arrays/tensor.ts";
import { npzChunks, type StreamedArray } from "./npz.ts";
import type { ExportedFile } from "./zip.ts";

interface TableRow {
  readonly time: number;
  readonly field: Field;
  readonly interval: Bridge["intervals"][number];
}

/** The arrays that have an entry per time, under the names by which `bridge_model.py` reads them. */
function arraysOf(bridge: Bridge): Record<string, TableArray> {
  const { dimension: d, legs, levelsAt } = bridge;
  const G = largest(legs.map(({ pairs }) => pairs.length));
  const P = largest(legs.flatMap(({ pairs }) => pairs.map(({ members }) => members.length)));
  const perTime = (shape: number[], of: (row: TableRow) => Vector): TableArray => ({
    shape,
    write: (row, out) => out.set(of(row)),
  });
  // The arrays are sized for the leg with the most groups and pairs. Other legs are padded with zeros, so the padding
  // has zero weight.
  const perGroup = (shape: number[], of: (group: FieldGroup, field: Field, g: number) => Vector): TableArray => ({
    shape: [G, ...shape],
    write: ({ field }, out) => field.groups.forEach((group, g) => out.set(of(group, field, g), g * sizeOfShape(shape))),
  });
  const matrices = (of: (group: FieldGroup) => Matrix): TableArray => perGroup([d, d], (group) => of(group).toList());
  const vectors = (of: (group: FieldGroup) => Matrix): TableArray => perGroup([P, d], (group) => of(group).T.toList());
  return {
    times: perTime([], ({ time }) => [time]),
    sigma: perTime([d, d], ({ interval }) => interval.sigma.toList()),
    kappa: perTime([], ({ interval }) => [interval.kappa.value]),
    ...(hasMatrixNoise(bridge) && {
      kappa: perTime([d, d], ({ interval }) => noiseMatrixOf(interval).toList()),
      costate_values: vectors(({ costate }) => costate.atMeans),
      costate_gains: matrices(({ costate }) => costate.gain),
    }),
    ...(levelsAt && {
      alpha: perTime([], ({ time }) => [levelsAt(time).alpha]),
      noise_level: perTime([], ({ time }) => [levelsAt(time).noiseLevel]),
    }),
    has_density: perTime([], ({ field }) => [Number(field.hasDensity)]),
    is_defined: perTime([], ({ field }) => [Number(field.isDefined)]),
    is_early: perTime([], ({ field }) => [Number(field.earlyLaw !== undefined)]),
    weights: perGroup([P], ({ weights }) => weights),
    means: vectors(({ means }) => means),
    factors: matrices(({ covariance }) => covariance.cholesky()),
    precisions: matrices(({ precision }) => precision),
    log_normalisers: perGroup([], ({ covariance }, { hasDensity }) => [hasDensity ? logNormaliser(covariance) : 0]),
    control_values: vectors(({ control }) => control.atMeans),
    control_gains: matrices(({ control }) => control.gain),
    look_up_values: vectors(({ lookUp }) => lookUp().atMeans),
    look_up_gains: matrices(({ lookUp }) => lookUp().gain),
    early_logits: perGroup([P], earlyLogitsOf),
  };
}

interface TableArray {
  /** The shape of the array's entry for one time. */
  readonly shape: readonly number[];
  write(row: TableRow, out: Float64Array): void;
}

/**
 * For each start–ending pair, returns the logit of its responsibility at the pair's own mean, minus its log weight.
 * `earlyLaw` exists only on a leg from one point, where its groups match the field's groups.
 */
function earlyLogitsOf({ means, weights }: FieldGroup, { earlyLaw }: Field, g: number): Vector {
  if (!earlyLaw) return [];
  const group = earlyLaw.groups[g];
  return weights.map((weight, k) => {
    const r = minus(means.columnAt(k), earlyLaw.centre.toList());
    return weight > 0 ? logitOf(group, k, r, group.Lambda.apply(r)) - Math.log(weight) : 0;
  });
}

/** The arrays that convert coordinates and times back to the units of the data that the problem was fitted to. */
function unitArraysOf(problem: Problem): StreamedArray[] {
  const { time, scales } = problem.dataUnits ?? {};
  const perCoordinate = (name: "centre" | "deviation", usual: number): StreamedArray => {
    const values = new Float64Array(dimensionOf(problem)).map((_, j) => scales?.[j][name] ?? usual);
    return { name, shape: [values.length], pieces: [values] };
  };
  return [
    perCoordinate("centre", 0),
    perCoordinate("deviation", 1),
    { name: "time_origin", shape: [], pieces: [Float64Array.of(time?.origin ?? 0)] },
  ];
}

/** For a diffusion model (a noised source), an array with the time of each timestep. Other problems get no array. */
function timestepArraysOf({ source, protocol: { breaks, intervals } }: Problem): StreamedArray[] {
  const times = Float64Array.from(intervals, (_, n) => timeOfTimestep(breaks, n));
  return source.kind === "noised" ? [{ name: "timestep_times", shape: [times.length], pieces: [times] }] : [];
}

/** The arrays that are the same at all times. */
export const constantArraysOf = (problem: Problem): StreamedArray[] => [
  ...unitArraysOf(problem),
  ...timestepArraysOf(problem),
];

/**
 * Returns the two files of the Python export. It throws immediately if the table would be too large, but computes the
 * table only as its chunks are read.
 */
export function pythonFiles(
  problem: Problem,
  steps: number,
  onProgress?: (share: number) => void,
  className?: string,
): ExportedFile[] {
  const bridge = restrictedTo(solveBridge(problem), className);
  const arrays = Object.entries(arraysOf(bridge));
  const perTime = arrays.reduce((total, [, { shape }]) => total + sizeOfShape(shape), 0);
  const fitting = Math.floor(LIMITS.pythonNumbers / perTime) - 1;
  if (steps > fitting) {
    const [size, limit] = [(steps + 1) * perTime, LIMITS.pythonNumbers].map((numbers) =>
      brief(Math.ceil((8 * numbers) / 2 ** 20)),
    );
    const remedy = fitting >= 1 ? `Ask for at most ${fitting} steps` : "Use fewer starts or components";
    throw new InputError(["The table"], `would take ${size} MB, above the limit of ${limit} MB`, remedy);
  }
  return [
    {
      name: "bridge.npz",
      chunks: tableChunks(bridge, constantArraysOf(problem), steps, onProgress),
    },
    { name: "bridge_model.py", chunks: [new TextEncoder().encode(MODULE)] },
  ];
}

/** Computes the table's rows from `first` up to but excluding `end`. It yields each row's index as progress. */
export function* tableRows(
  bridge: Bridge,
  steps: number,
  first: number,
  end: number,
): Generator<number, StreamedArray[]> {
  const count = end - first;
  const filled = Object.entries(arraysOf(bridge)).map(([name, { shape, write }]) => {
    const size = sizeOfShape(shape);
    return { name, size, write, shape: [count, ...shape], pieces: [new Float64Array(count * size)] };
  });
  for (const i of range(count)) {
    const n = first + i;
    const time = n === steps ? bridge.horizon : (n * bridge.horizon) / steps;
    const row = { time, field: fieldAt(bridge, time), interval: bridge.intervals[intervalAt(bridge.breaks, time)] };
    for (const { size, write, pieces } of filled) write(row, pieces[0].subarray(i * size, (i + 1) * size));
    yield n;
  }
  return filled;
}

function* tableChunks(
  bridge: Bridge,
  others: readonly StreamedArray[],
  steps: number,
  onProgress?: (share: number) => void,
): Generator<Uint8Array> {
  const rows = tableRows(bridge, steps, 0, steps + 1);
  let next = rows.next();
  for (; !next.done; next = rows.next()) {
    if (next.value % Math.ceil(steps / 100) > 0) continue;
    onProgress?.(next.value / steps);
    yield new Uint8Array();
  }
  yield* npzChunks([...next.value, ...others]);
}
