/** The operations that the Python package can run on a solved bridge. */

import type { FigureRequest } from "../figure/request.ts";
import type { StreamedArray } from "../formats/export/npz.ts";
import { constantArraysOf, tableRows } from "../formats/export/python.ts";
import { endArrays } from "../formats/export/reference.ts";
import {
  grade,
  learn,
  report,
  simulate,
  solve,
  writeProblem,
  type Bridge,
  type GradeOptions,
  type LearningSettings,
  type SimulateOptions,
} from "../index.ts";
import { published, solutionOf } from "../library/bridge.ts";
import { fieldAt } from "../math/bridge/field.ts";
import { marginalAt } from "../math/bridge/marginal.ts";
import { averagerOf, pairResponsibilitiesOf, type VectorFieldName } from "../math/bridge/point-values.ts";
import { sampleMixture } from "../math/sampling/expectation.ts";
import { setEveryRisk } from "../problem/edits/obstacles.ts";
import { LIMITS } from "../problem/limits.ts";
import { checkCount, checkTimes } from "../problem/simulate.ts";
import { restrictedTo } from "../problem/step-table.ts";
import { NumberArray } from "./messages.ts";

const MOST_KEPT = 8;
/** Recently solved bridges by key, with the least recently used first. */
const kept = new Map<string, Bridge>();

/** Returns the cached bridge for this key, or solves `problem`. Returns undefined if there is neither. */
export function keptBridge(key: string, problem?: string): Bridge | undefined {
  const bridge = kept.get(key) ?? (problem === undefined ? undefined : solve(JSON.parse(problem)));
  if (!bridge) return undefined;
  kept.delete(key);
  kept.set(key, bridge);
  for (const old of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(old);
  return bridge;
}

const byName = (arrays: readonly StreamedArray[]): Record<string, NumberArray> =>
  Object.fromEntries(arrays.map(({ name, shape, pieces: [values] }) => [name, new NumberArray(values, shape)]));

/** Groups the row numbers by their time, so that each distinct time is solved once. */
function rowsByTime(bridge: Bridge, { values }: NumberArray): Map<number, number[]> {
  const rows = new Map<number, number[]>();
  values.forEach((time, row) => rows.get(time)?.push(row) ?? rows.set(time, [row]));
  for (const time of rows.keys()) checkTimes([time], solutionOf(bridge).solved);
  return rows;
}

interface FieldRequest {
  readonly name: VectorFieldName | "logDensity";
  readonly t: NumberArray;
  readonly x: NumberArray;
}

/** Evaluates one field at each row's time and point. A row of the result is NaN where the field is not defined. */
function field(bridge: Bridge, { name, t, x }: FieldRequest): NumberArray {
  const d = bridge.dimension;
  const width = name === "logDensity" ? 1 : d;
  const result = new Float64Array(t.values.length * width).fill(NaN);
  const point = new Array<number>(d).fill(0);
  for (const [time, rows] of rowsByTime(bridge, t)) {
    const exact = fieldAt(solutionOf(bridge).solved, time);
    if (!(name === "control" || name === "lookUp" ? exact.isDefined : exact.hasDensity)) continue;
    const weigh = pairResponsibilitiesOf(exact);
    const average = name === "logDensity" ? undefined : averagerOf(exact, name);
    for (const row of rows) {
      for (let j = 0; j < d; j++) point[j] = x.values[row * d + j];
      const { shares, logDensity } = weigh(point);
      result.set(average?.(point, shares) ?? [logDensity ?? NaN], row * width);
    }
  }
  return new NumberArray(result, [t.values.length, width]);
}

function sample(bridge: Bridge, { t, seed }: { t: NumberArray; seed: number }): NumberArray {
  checkCount("seed", seed, 0, LIMITS.seed);
  const result = new Float64Array(t.values.length * bridge.dimension);
  let drawn = 0;
  for (const [time, rows] of rowsByTime(bridge, t)) {
    const points = sampleMixture(marginalAt(solutionOf(bridge).solved, time), rows.length, seed, drawn);
    rows.forEach((row, n) => result.set(points[n], row * bridge.dimension));
    drawn += rows.length;
  }
  return new NumberArray(result, [t.values.length, bridge.dimension]);
}

/** The rows of the exported table from `first` to just before `end`. */
function table(
  bridge: Bridge,
  { steps, first, end, className }: { steps: number; first: number; end: number; className?: string },
): object {
  checkCount("steps", steps, 1, LIMITS.offlineSteps);
  const { solved, problem } = solutionOf(bridge);
  const rows = tableRows(restrictedTo(solved, className), steps, first, end);
  let next = rows.next();
  while (!next.done) next = rows.next();
  return { rows: byName(next.value), constants: byName(constantArraysOf(problem)) };
}

export const BRIDGE_OPERATIONS = {
  describe: ({ dimension, horizon }: Bridge) => ({ dimension, horizon }),
  write: ({ problem }: Bridge) => writeProblem(problem),
  field,
  sample,
  table,
  report,
  pairs(bridge: Bridge, { count, repeats, seed }: { count: number; repeats: number; seed: number }) {
    checkCount("seed", seed, 0, LIMITS.seed);
    checkCount("repeats", repeats, 1, LIMITS.referenceNumbers);
    return byName(endArrays(solutionOf(bridge).solved, count, repeats, seed));
  },
  simulate(bridge: Bridge, options: SimulateOptions) {
    const { x, notes } = simulate(bridge, options);
    const { dimension } = bridge;
    return { x: x.map((values) => new NumberArray(values, [values.length / dimension, dimension])), notes };
  },
  grade: (bridge: Bridge, { bytes, options }: { bytes: Uint8Array; options: GradeOptions }) =>
    grade(bridge, bytes, options),
  learn: (bridge: Bridge, { risk, ...settings }: Partial<LearningSettings> & { risk?: number }) =>
    learn(published(setEveryRisk(risk)(solutionOf(bridge).problem)), settings),
  figure: async (bridge: Bridge, request: FigureRequest) =>
    (await import("../figure/figure.tsx")).figureOf(solutionOf(bridge).problem, request),
};
