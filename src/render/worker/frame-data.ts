import type { Bridge } from "../../math/bridge/bridge.ts";
import { controlLawAt, type ControlLaw } from "../../math/bridge/control-law.ts";
import { sizeOf } from "../../math/bridge/mixture.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { principalAxes } from "../../math/linalg/principal-axes.ts";
import { clamp, smallest } from "../../math/linalg/vector.ts";
import { driftRowOf } from "../../math/particles/drift-row.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { isTimePlot, type Frame } from "../frame.ts";
import { spriteTableOf } from "./sprite-table.ts";
import { planeTerms, timePlotTerms, type TermSet } from "./term-set.ts";
import { thinSource } from "./thin-source.ts";

/** What both back ends need, beyond the step table, to draw one frame. */
export interface FrameData extends TermSet {
  readonly law: ControlLaw;
  /** The control law at the frame's time, from which kernels get each particle's responsibilities. */
  readonly driftRow: Float64Array;
  readonly spriteTable: Float64Array;
  /** The side of a grid cell, in CSS pixels. */
  readonly cell: number;
  /** Whether the map of responsibilities is drawn. */
  readonly mapped: boolean;
  readonly hasArrows: boolean;
}

/** In CSS pixels: bounds on the side of a cell, and the fewest cells per standard deviation of the cloud. */
const CELL = { finest: 3, smooth: 8, coarsest: 12, perDeviation: 6 };

/** `gridBudget` caps grid points times terms: a mixture of many components gets a coarser grid. */
export function frameDataOf(table: StepTable, frame: Frame, gridBudget: number): FrameData {
  const { viewport, layers } = frame;
  const law = controlLawAt(table.bridge, frame.time);
  const pairs = sizeOf(thinSource(table.bridge).source) * table.bridge.targetCount;
  const affordable = Math.sqrt((viewport.width * viewport.height * pairs) / gridBudget);
  const cell = clamp(Math.max(affordable, sufficientCell(table.bridge, law, frame)), CELL.finest, CELL.coarsest);
  const terms = isTimePlot(viewport.axes)
    ? timePlotTerms(table.bridge, frame, cell)
    : planeTerms(table.bridge, law, frame, cell);
  return {
    ...terms,
    law,
    driftRow: driftRowOf(table.bridge, table.shape.sizes, law),
    spriteTable: spriteTableOf(table, law, frame),
    cell,
    mapped: layers.map && terms.fieldTerms.length > 0,
    hasArrows: (layers.control || layers.score) && terms.fieldTerms.length > 0,
  };
}

/** The largest cell that shows the cloud smoothly. The map and a time plot have sharp edges, and get the finest. */
function sufficientCell(
  { target }: Bridge,
  { conditional: { W, G } }: ControlLaw,
  { viewport, layers }: Frame,
): number {
  if (layers.map || isTimePlot(viewport.axes)) return CELL.finest;
  const axes = Matrix.fromRows(viewport.axes);
  const [noise, gain] = [axes.sandwich(W), axes.times(G)];
  const variances = target.flatMap(({ covariance }) => {
    const { along, across } = principalAxes(noise.plus(gain.sandwich(covariance)).toRows());
    return [along, across];
  });
  const deviation = Math.sqrt(Math.max(smallest(variances), 0)) * viewport.scale[0];
  return Math.min(Math.floor(deviation / CELL.perDeviation), CELL.smooth);
}
