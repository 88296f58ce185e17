import { legAt } from "../../math/bridge/cascade.ts";
import { conditionalAt, type BridgeConditional } from "../../math/bridge/conditional.ts";
import { logNormaliser } from "../../math/bridge/density.ts";
import type { Leg } from "../../math/bridge/leg.ts";
import { marginalMoments, marginalOf } from "../../math/bridge/marginal.ts";
import { mapMixture, type Mixture } from "../../math/bridge/mixture.ts";
import { pairCount } from "../../math/bridge/pairs.ts";
import { pooledByEnding } from "../../math/bridge/route-paths.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { principalAxes } from "../../math/linalg/principal-axes.ts";
import { clamp, smallest, sum } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { isTimePlot, showsArrows, type Frame } from "../frame.ts";
import type { CloudLook } from "../style.ts";
import { shareRowOf, type ShareRow } from "./share-row.ts";
import { spriteTableOf } from "./sprite-table.ts";
import { planeTerms, timePlotTerms, type TermSet } from "./term-set.ts";
import { drawnPartOf } from "./thin-source.ts";

/** What both back ends need, beyond the step table, to draw one frame. */
export interface FrameData extends TermSet, CloudLook {
  readonly shareRow: ShareRow;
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
  const { viewport, layers, time } = frame;
  const { bridge } = table;
  const leg = legAt(bridge, time);
  const conditional = conditionalAt(leg.cascade, time);
  const { carrying } = drawnPartOf(bridge, leg);
  const axes = Matrix.fromRows(viewport.axes);
  const affordable = Math.sqrt((viewport.width * viewport.height * pairCount(carrying)) / gridBudget);
  const sufficient = sufficientCell(mapMixture(marginalOf(conditional, carrying), axes), frame);
  const cell = clamp(Math.max(affordable, sufficient), frame.fine ? 1 : CELL.finest, CELL.coarsest);
  const old = particleTable === table ? conditional : conditionalAt(legAt(particleTable.bridge, time).cascade, time);
  const terms = isTimePlot(viewport.axes) ? timePlotTerms(bridge, frame, cell) : planeTerms(bridge, time, frame, cell);
  const shareRow = shareRowOf(particleTable, time);
  return {
    ...terms,
    shareRow,
    spriteTable: spriteTableOf(particleTable, shareRow, frame, conditional.a.minus(old.a).toList()),
    cell,
    cloudArea: cloudAreaOf(leg, conditional, frame),
    mapped: layers.map && terms.fieldTerms.length > 0,
    hasArrows: showsArrows(frame) && terms.fieldTerms.length > 0,
  };
}

/** The largest cell that shows the cloud smoothly. The map and a time plot have sharp edges, and get the finest. */
function sufficientCell(marginal: Mixture, { viewport, layers, fine, rough }: Frame): number {
  if (fine || layers.map || isTimePlot(viewport.axes)) return 0;
  const variances = marginal
    .map(({ covariance }) => principalAxes(covariance.toRows()))
    .flatMap(({ along, across }) => [along, across]);
  const deviation = Math.sqrt(Math.max(smallest(variances), 0)) * viewport.scale[0];
  return Math.min(Math.floor(deviation / (rough ? CELL.roughly : CELL.perDeviation)), CELL.smooth);
}

/** The lesser of two overestimates: the cloud as one Gaussian, and as endings that lie apart. */
function cloudAreaOf(leg: Leg, conditional: BridgeConditional, { viewport }: Frame): number {
  if (isTimePlot(viewport.axes)) return Infinity;
  const axes = Matrix.fromRows(viewport.axes);
  const areaOf = (covariance: Matrix): number => Math.exp(-logNormaliser(covariance)) * viewport.scale[0] ** 2 || 0;
  const endings = mapMixture(marginalOf(conditional, pooledByEnding(leg)), axes);
  const apart = sum(endings.map(({ covariance, members }) => members.length * areaOf(covariance)));
  return Math.min(apart, areaOf(axes.sandwich(marginalMoments(leg, conditional).covariance)));
}
