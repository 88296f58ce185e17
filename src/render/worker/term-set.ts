import type { Bridge } from "../../math/bridge/bridge.ts";
import { fieldAt, type Field } from "../../math/bridge/field.ts";
import { instantAt, type Instant } from "../../math/bridge/instant.ts";
import type { MarginalGroup } from "../../math/bridge/marginal.ts";
import { projectedMarginal, projectField } from "../../math/bridge/projection.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { clamp, largest, range, type Vector } from "../../math/linalg/vector.ts";
import { LOG_ZERO } from "../../math/stepping/table-layout.ts";
import { isTimePlot, showsArrows, showsParticles, type Columns, type Frame } from "../frame.ts";
import { gridLattice } from "../style.ts";
import { densityTerms, fieldTerms, type FieldTerm, type Term } from "./terms.ts";
import { drawnPartOf } from "./thin-source.ts";

/**
 * The Gaussian terms of one picture. Each list holds the terms of the first column, then those of the second, and so
 * on.
 */
export interface TermSet extends Columns {
  readonly densityTerms: readonly Term[];
  readonly fieldTerms: readonly FieldTerm[];
}

/**
 * Whether two sets hold the identical terms. That happens only in a plot against time, while the view and the style are
 * unchanged.
 */
export const hasSameTerms = (set: TermSet, other?: TermSet): boolean => set.densityTerms === other?.densityTerms;

/** A log-weight so low that nothing is painted. It hides the density before time 0 and after the horizon. */
const HIDDEN_LOG_WEIGHT = -1e4;

/** The marginal projected onto the picture's plane. It includes only the pairs that `drawnPartOf` keeps. */
export function drawnMarginalOf(bridge: Bridge, { leg, conditional }: Instant, { viewport }: Frame): MarginalGroup[] {
  return projectedMarginal(conditional, drawnPartOf(bridge, leg).significantPairs, Matrix.fromRows(viewport.axes));
}

/** The terms of a picture at one time. `marginal` must be the result of `drawnMarginalOf` at that time. */
export function planeTerms(
  bridge: Bridge,
  time: number,
  marginal: readonly MarginalGroup[],
  frame: Frame,
  cell: number,
): TermSet {
  const { viewport, layers } = frame;
  const field = (): Field =>
    projectField(
      fieldAt(bridge, time, (leg) => drawnPartOf(bridge, leg).significantPairs),
      Matrix.fromRows(viewport.axes),
    );
  return {
    columns: 1,
    firstColumn: 0,
    columnWidth: 1,
    densityTerms:
      layers.density || (layers.route && isTimePlot(viewport.axes)) ? densityTerms(marginal, frame, cell) : [],
    fieldTerms: layers.map || showsArrows(frame) ? fieldTerms(field(), frame) : [],
  };
}

const latest = new WeakMap<Bridge, { key: string; terms: TermSet }>();

/**
 * The terms of a plot against time. Each column shows the density at its own time, scaled to its own peak. The terms do
 * not depend on the frame's time, so the latest result is cached.
 */
export function timePlotTerms(bridge: Bridge, frame: Frame, cell: number): TermSet {
  const { viewport, layers, palette } = frame;
  const key = JSON.stringify([viewport, layers, palette, cell, showsParticles(frame)]);
  const known = latest.get(bridge);
  if (known?.key === key) return known.terms;

  const { corner, spacing, size } = gridLattice(viewport, cell);
  const upright = { ...frame, viewport: { ...viewport, scale: [cell, viewport.scale[1]] } };
  const columns = range(size[0]).map((column) => {
    const time = viewport.centre[0] + corner[0] + column * spacing[0];
    const shown = clamp(time, Math.min(spacing[0] / 2, bridge.horizon), bridge.horizon);
    const set = planeTerms(bridge, shown, drawnMarginalOf(bridge, instantAt(bridge, shown), frame), upright, cell);
    const outside = time < 0 || time > bridge.horizon + spacing[0];
    const upward = (matrix: Vector): Vector => [0, 0, 0, matrix[3]];
    return {
      density: set.densityTerms.map(({ centre, slope, curvature, ending, colour, logWeight }) => ({
        centre,
        slope,
        curvature: upward(curvature),
        ending,
        colour,
        logWeight: outside ? HIDDEN_LOG_WEIGHT : logWeight,
      })),
      fields: set.fieldTerms.map((term) => ({
        ...term,
        curvature: upward(term.curvature),
        scoreGain: upward(term.scoreGain),
        velocityGain: upward(term.velocityGain),
      })),
    };
  });
  const terms = {
    columns: size[0],
    firstColumn: corner[0],
    columnWidth: spacing[0],
    densityTerms: joinPadded(columns.map(({ density }) => density)),
    fieldTerms: joinPadded(columns.map(({ fields }) => fields)),
  };
  latest.set(bridge, { key, terms });
  return terms;
}

/**
 * Joins the columns into one list. Every column must have the same number of terms, so the columns of a leg with fewer
 * pairs are padded with terms of zero weight.
 */
function joinPadded<Kind extends Term>(columns: readonly Kind[][]): Kind[] {
  const count = largest(columns.map(({ length }) => length));
  return columns.flatMap((terms) =>
    range(count).map((n) => terms.at(n) ?? { ...terms[terms.length - 1], logWeight: LOG_ZERO }),
  );
}
