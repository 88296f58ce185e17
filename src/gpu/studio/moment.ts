import { sizeOf } from "../../math/bridge/mixture.ts";
import { steeringAt, type Steering } from "../../math/bridge/steering.ts";
import { clamp } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { isTimePlot, type Frame } from "../frame.ts";
import { legendOf } from "./legend.ts";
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

const CELL = { finest: 3, coarsest: 12 };

/** `gridBudget` caps grid points times terms: a mixture of many components gets a coarser grid. */
export function momentOf(table: StepTable, frame: Frame, gridBudget: number): Moment {
  const { view, layers } = frame;
  const steering = steeringAt(table.bridge, frame.time);
  const pairs = sizeOf(thinSource(table.bridge).source) * table.bridge.targetCount;
  const cell = clamp(Math.sqrt((view.width * view.height * pairs) / gridBudget), CELL.finest, CELL.coarsest);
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
