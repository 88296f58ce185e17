import { fieldOf, type Field } from "../../math/bridge/field.ts";
import { projectField } from "../../math/bridge/projection.ts";
import { steeringAt, type Steering } from "../../math/bridge/steering.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { clamp } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import type { Frame } from "../frame.ts";
import { legendOf } from "./legend.ts";
import { densityTerms, fieldTerms, type Term } from "./terms.ts";
import { thinSource } from "./thin-source.ts";

/** What both back ends need, beyond the step table, to draw one frame. */
export interface Moment {
  readonly steering: Steering;
  readonly steeringRow: Float64Array;
  readonly legend: Float64Array;
  /** In the view's plane. */
  readonly field: Field;
  /** The side of a grid cell, in CSS pixels. */
  readonly cell: number;
  readonly densityTerms: readonly Term[];
  readonly fieldTerms: readonly Term[];
  readonly mapped: boolean;
  readonly hasArrows: boolean;
}

const CELL = { finest: 3, coarsest: 12 };

/** `gridBudget` caps grid points times terms: a mixture of many components gets a coarser grid. */
export function momentOf(table: StepTable, frame: Frame, gridBudget: number): Moment {
  const { view, layers } = frame;
  const steering = steeringAt(table.bridge, frame.time);
  const field = projectField(fieldOf(thinSource(table.bridge), steering), Matrix.fromRows(view.axes));
  const pairs = field.families.reduce((count, { members }) => count + members.length, 0);
  const cell = clamp(Math.sqrt((view.width * view.height * pairs) / gridBudget), CELL.finest, CELL.coarsest);
  const fields = layers.map || layers.control || layers.score ? fieldTerms(field, frame) : [];
  return {
    steering,
    steeringRow: table.steeringRow(steering),
    legend: legendOf(table, steering, frame),
    field,
    cell,
    densityTerms: layers.density ? densityTerms(field, frame, cell) : [],
    fieldTerms: fields,
    mapped: layers.map && fields.length > 0,
    hasArrows: (layers.control || layers.score) && fields.length > 0,
  };
}
