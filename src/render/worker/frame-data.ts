import { projectConditional } from "../../math/bridge/conditional.ts";
import { logNormaliser } from "../../math/bridge/density.ts";
import { instantAt, type Instant } from "../../math/bridge/instant.ts";
import { marginalMoments, marginalOf } from "../../math/bridge/marginal.ts";
import { sizeOf, type Mixture } from "../../math/bridge/mixture.ts";
import { pooledByEnding } from "../../math/bridge/route-paths.ts";
import type { ShareRow } from "../../math/fields/field.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { principalAxes } from "../../math/linalg/principal-axes.ts";
import { clamp, smallest, sum } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { isTimePlot, showsParticles, type Frame } from "../frame.ts";
import type { CloudLook } from "../style.ts";
import { spriteTableOf } from "./sprite-table.ts";
import { drawnMarginalOf, planeTerms, timePlotTerms, type TermSet } from "./term-set.ts";

/** What both back ends need, beyond the step table, to draw one frame. */
export interface FrameData extends TermSet, CloudLook {
  /** Absent if the frame shows no particles and no trails. */
  readonly spriteData?: SpriteData;
}

/** The data from which a particle's sprite, that is, its position and colour in the picture, is computed. */
export interface SpriteData {
  readonly shareRow: ShareRow;
  readonly spriteTable: Float64Array;
}

/**
 * Cell sizes of the density grid, in CSS pixels: `finest` and `coarsest` are the bounds, and `smooth` is the largest
 * that looks smooth. `perDeviation` is the fewest cells per standard deviation of the cloud, and `roughly` replaces it
 * during a gesture.
 */
const CELL = { finest: 3, smooth: 8, coarsest: 12, perDeviation: 6, roughly: 4 };

/**
 * `gridBudget` limits the number of grid points times terms, so a mixture of many components gets a coarser grid. The
 * particles may have been simulated with a different `particleTable`, whose problem differs only in its guide points.
 * They are then drawn shifted to where `table` would put them.
 */
export function frameDataOf(table: StepTable, frame: Frame, gridBudget: number, particleTable = table): FrameData {
  const { viewport, layers, time } = frame;
  const bridge = table.process.reference;
  const instant = instantAt(bridge, time);
  const marginal = drawnMarginalOf(bridge, instant, frame);
  const affordable = Math.sqrt((viewport.width * viewport.height * sizeOf(marginal)) / gridBudget);
  const cell = clamp(
    Math.max(affordable, sufficientCell(marginal, frame)),
    frame.fine ? 1 : CELL.finest,
    CELL.coarsest,
  );
  const terms = isTimePlot(viewport.axes)
    ? timePlotTerms(bridge, frame, cell)
    : planeTerms(bridge, time, marginal, frame, cell);
  const old = particleTable === table ? instant : instantAt(particleTable.process.reference, time);
  const spriteData = (): SpriteData => {
    const shareRow = particleTable.process.shares.rowAt(time);
    const shift = instant.conditional.a.minus(old.conditional.a).toList();
    return { shareRow, spriteTable: spriteTableOf(particleTable, shareRow, frame, shift) };
  };
  return {
    ...terms,
    spriteData: showsParticles(frame) || layers.trails ? spriteData() : undefined,
    cell,
    cloudArea: cloudAreaOf(instant, frame),
    mapped: layers.map && terms.fieldTerms.length > 0,
  };
}

/**
 * The largest grid cell that shows the cloud smoothly. The map of responsibilities and a plot against time have sharp
 * edges, so they get the finest grid.
 */
function sufficientCell(marginal: Mixture, { viewport, layers, fine, rough }: Frame): number {
  if (fine || layers.map || isTimePlot(viewport.axes)) return 0;
  const variances = marginal
    .map(({ covariance }) => principalAxes(covariance.toRows()))
    .flatMap(({ along, across }) => [along, across]);
  const deviation = Math.sqrt(Math.max(smallest(variances), 0)) * viewport.scale[0];
  return Math.min(Math.floor(deviation / (rough ? CELL.roughly : CELL.perDeviation)), CELL.smooth);
}

/**
 * Estimates the cloud's area in CSS pixels as the smaller of two overestimates. One treats the cloud as a single
 * Gaussian, and the other adds up the areas of the endings as if they did not overlap.
 */
function cloudAreaOf({ leg, conditional }: Instant, { viewport }: Frame): number {
  if (isTimePlot(viewport.axes)) return Infinity;
  const projected = projectConditional(conditional, Matrix.fromRows(viewport.axes));
  const areaOf = (covariance: Matrix): number => Math.exp(-logNormaliser(covariance)) * viewport.scale[0] ** 2 || 0;
  const endings = marginalOf(projected, pooledByEnding(leg));
  const apart = sum(endings.map(({ covariance, members }) => members.length * areaOf(covariance)));
  return Math.min(apart, areaOf(marginalMoments(leg, projected).covariance));
}
