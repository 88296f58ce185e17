import type { Bridge } from "../../math/bridge/bridge.ts";
import { steeringAt, type Steering } from "../../math/bridge/control-law.ts";
import { sizeOf } from "../../math/bridge/mixture.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { principalAxes } from "../../math/linalg/principal-axes.ts";
import { clamp, smallest } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { isTimePlot, type Frame } from "../frame.ts";
import { legendOf } from "./sprite-table.ts";
import { planeTerms, timePlotTerms, type TermSet } from "./term-set.ts";
import { thinSource } from "./thin-source.ts";

/** What both back ends need, beyond the step table, to draw one frame. */
export interface Moment extends TermSet {
  readonly steering: Steering;
  readonly steeringRow: Float64Array;
  readonly legend: Float64Array;
  /** The side of a grid cell, in CSS pixels. */
  readonly cell: number;
  readonly mapped: boolean;
  readonly hasArrows: boolean;
}

const CELL = { finest: 3, smooth: 8, coarsest: 12, perDeviation: 6 };

/** `gridBudget` caps grid points times terms: a mixture of many components gets a coarser grid. */
export function momentOf(table: StepTable, frame: Frame, gridBudget: number): Moment {
  const { view, layers } = frame;
  const steering = steeringAt(table.bridge, frame.time);
  const pairs = sizeOf(thinSource(table.bridge).source) * table.bridge.targetCount;
  const affordable = Math.sqrt((view.width * view.height * pairs) / gridBudget);
  const cell = clamp(Math.max(affordable, sufficientCell(table.bridge, steering, frame)), CELL.finest, CELL.coarsest);
  const terms = isTimePlot(view.axes)
    ? timePlotTerms(table.bridge, frame, cell)
    : planeTerms(table.bridge, steering, frame, cell);
  return {
    ...terms,
    steering,
    steeringRow: table.steeringRow(steering),
    legend: legendOf(table, steering, frame),
    cell,
    mapped: layers.map && terms.fieldTerms.length > 0,
    hasArrows: (layers.control || layers.score) && terms.fieldTerms.length > 0,
  };
}

/** A wide cloud looks the same on a coarser grid. The map's borders, and a time plot's two ends, can be sharp. */
function sufficientCell({ target }: Bridge, { pinned: { W, G } }: Steering, { view, layers }: Frame): number {
  if (layers.map || isTimePlot(view.axes)) return CELL.finest;
  const axes = Matrix.fromRows(view.axes);
  const [noise, gain] = [axes.sandwich(W), axes.times(G)];
  const variances = target.flatMap(({ covariance }) => {
    const { along, across } = principalAxes(noise.plus(gain.sandwich(covariance)).toRows());
    return [along, across];
  });
  const deviation = Math.sqrt(Math.max(smallest(variances), 0)) * view.scale[0];
  return Math.min(Math.floor(deviation / CELL.perDeviation), CELL.smooth);
}
