import type { Bridge } from "../../math/bridge/bridge.ts";
import { controlLawAt, type ControlLaw } from "../../math/bridge/control-law.ts";
import { logNormaliser } from "../../math/bridge/density.ts";
import { marginalMoments } from "../../math/bridge/marginal.ts";
import { sizeOf } from "../../math/bridge/mixture.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { principalAxes } from "../../math/linalg/principal-axes.ts";
import { clamp, smallest, sum } from "../../math/linalg/vector.ts";
import { driftRowOf } from "../../math/particles/drift-row.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { isTimePlot, type Frame } from "../frame.ts";
import type { CloudLook } from "../style.ts";
import { spriteTableOf } from "./sprite-table.ts";
import { planeTerms, timePlotTerms, type TermSet } from "./term-set.ts";
import { thinSource } from "./thin-source.ts";

/** What both back ends need, beyond the step table, to draw one frame. */
export interface FrameData extends TermSet, CloudLook {
  readonly law: ControlLaw;
  /** The control law at the frame's time, from which kernels get each particle's responsibilities. */
  readonly driftRow: Float64Array;
  readonly spriteTable: Float64Array;
  readonly hasArrows: boolean;
}

/** In CSS pixels: bounds on the side of a cell, and the fewest cells per standard deviation of the cloud. */
const CELL = { finest: 3, smooth: 8, coarsest: 12, perDeviation: 6, roughly: 4 };

/**
 * `gridBudget` caps grid points times terms: a mixture of many components gets a coarser grid. The particles may follow
 * `particleTable`, whose problem differs only in its guide points. They are then shifted to where they would be.
 */
export function frameDataOf(table: StepTable, frame: Frame, gridBudget: number, particleTable = table): FrameData {
  const { viewport, layers } = frame;
  const law = controlLawAt(table.bridge, frame.time);
  const pairs = sizeOf(thinSource(table.bridge).source) * table.bridge.targetCount;
  const affordable = Math.sqrt((viewport.width * viewport.height * pairs) / gridBudget);
  const shapes = endingShapes(table.bridge, law, frame);
  const cell = clamp(Math.max(affordable, sufficientCell(shapes, frame)), frame.fine ? 1 : CELL.finest, CELL.coarsest);
  const particleLaw = particleTable === table ? law : controlLawAt(particleTable.bridge, frame.time);
  const shift = law.conditional.a.minus(particleLaw.conditional.a).toList();
  const terms = isTimePlot(viewport.axes)
    ? timePlotTerms(table.bridge, frame, cell)
    : planeTerms(table.bridge, law, frame, cell);
  return {
    ...terms,
    law,
    driftRow: driftRowOf(particleTable.bridge, table.shape.sizes, particleLaw),
    spriteTable: spriteTableOf(particleTable, particleLaw, frame, shift),
    cell,
    cloudArea: cloudAreaOf(table.bridge, law, shapes, frame),
    mapped: layers.map && terms.fieldTerms.length > 0,
    hasArrows: (layers.control || layers.score) && terms.fieldTerms.length > 0,
  };
}

/** Per group of the target, the covariance in the plane of the paths from one start to one of its endings. */
function endingShapes({ target }: Bridge, { conditional: { W, G } }: ControlLaw, { viewport }: Frame): Matrix[] {
  const axes = Matrix.fromRows(viewport.axes);
  const [noise, gain] = [axes.sandwich(W), axes.times(G)];
  return target.map(({ covariance }) => noise.plus(gain.sandwich(covariance)));
}

/** The largest cell that shows the cloud smoothly. The map and a time plot have sharp edges, and get the finest. */
function sufficientCell(shapes: readonly Matrix[], { viewport, layers, fine, rough }: Frame): number {
  if (fine || layers.map || isTimePlot(viewport.axes)) return 0;
  const variances = shapes
    .map((shape) => principalAxes(shape.toRows()))
    .flatMap(({ along, across }) => [along, across]);
  const deviation = Math.sqrt(Math.max(smallest(variances), 0)) * viewport.scale[0];
  return Math.min(Math.floor(deviation / (rough ? CELL.roughly : CELL.perDeviation)), CELL.smooth);
}

/** The lesser of two overestimates: the cloud as one Gaussian, and as endings that lie apart. */
function cloudAreaOf(
  bridge: Bridge,
  { conditional }: ControlLaw,
  shapes: readonly Matrix[],
  { viewport }: Frame,
): number {
  if (isTimePlot(viewport.axes)) return Infinity;
  const axes = Matrix.fromRows(viewport.axes);
  const areaOf = (covariance: Matrix): number => Math.exp(-logNormaliser(covariance)) * viewport.scale[0] ** 2 || 0;
  const starts = axes.times(conditional.U).sandwich(bridge.sourceMoments.covariance);
  const apart = sum(shapes.map((shape, group) => bridge.target[group].members.length * areaOf(shape.plus(starts))));
  return Math.min(apart, areaOf(axes.sandwich(marginalMoments(bridge, conditional).covariance)));
}
