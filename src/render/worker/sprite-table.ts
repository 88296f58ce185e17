/**
 * The sprite table holds what is needed to compute each particle's position and colour in one frame. Like the step
 * table, it is made of records:
 *
 *     PLANE_MAP                       from a position to its place in the picture
 *     PLANE_MAP                       from a start to its place among the start colours
 *     LOOK
 *     4 × COLOUR                      the neutral, then the three START_COLOURS
 *     per component, in the order of the share row:
 *       COLOUR
 *       PLANE_MAP                     from the residual r to the place of the component's look-up
 */

import { legAt } from "../../math/bridge/cascade.ts";
import type { ShareRow } from "../../math/fields/field.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { minus, plus, type Vector } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { TableRecord, TableWriter, type Sizes } from "../../math/stepping/table-layout.ts";
import { intoPlane, type Frame, type Rgb } from "../frame.ts";
import { START_COLOURS, startDirections } from "../start-colours.ts";
import { TALLY_CERTAINTY } from "../style.ts";

/** Maps a vector v to (x + xRow · v, y + yRow · v). Positions in the picture are relative to the viewport's centre. */
export const PLANE_MAP = new TableRecord("plane", { x: "scalar", y: "scalar", xRow: "vector", yRow: "vector" });
/**
 * `byStart` is 1 to colour particles by their starts, and otherwise 0. A particle is counted in the tallies once its
 * largest responsibility has reached `certainty`.
 */
export const LOOK = new TableRecord("look", { byStart: "scalar", certainty: "scalar" });
export const COLOUR = new TableRecord("colour", { red: "scalar", green: "scalar", blue: "scalar", ending: "scalar" });

export const SPRITE_RECORDS = [PLANE_MAP, LOOK, COLOUR];

/** Where the first component's records begin. */
export function spriteHeadLength(sizes: Sizes): number {
  const [map, look, colour] = SPRITE_RECORDS.map((record) => record.offsets(sizes).length);
  return 2 * map + look + 4 * colour;
}

/** `shift` is added to every particle's position. */
export function spriteTableOf(
  { bridge, shape }: StepTable,
  { components }: ShareRow,
  frame: Frame,
  shift: Vector,
): Float64Array {
  const { viewport, palette, layers, time } = frame;
  const [map, , colour] = SPRITE_RECORDS.map((record) => record.offsets(shape.sizes).length);
  const table = new TableWriter(shape.sizes, spriteHeadLength(shape.sizes) + components.length * (colour + map));
  const axes = Matrix.fromRows(viewport.axes);
  const placeOf = (point: Vector, at: number): Vector => minus(intoPlane(viewport.axes, point, at), viewport.centre);
  const writePlaneMap = ([x, y]: Vector, rows: Matrix): void =>
    table.write(PLANE_MAP, { x, y, xRow: rows.T.column(0), yRow: rows.T.column(1) });
  const writeColour = ([red, green, blue]: Rgb, ending = 0): void => table.write(COLOUR, { red, green, blue, ending });

  writePlaneMap(placeOf(plus(shape.origin, shift), time), axes);
  writePlaneMap([0, 0], startDirections(bridge.legs[0].sourceMoments, viewport.axes));
  // At the horizon every particle is counted in the tallies, even if the endings overlap so that its ending is
  // uncertain.
  table.write(LOOK, { byStart: Number(layers.byStart), certainty: time < bridge.horizon ? TALLY_CERTAINTY : 0 });
  for (const head of [palette.neutral, ...START_COLOURS]) writeColour(head);
  for (const { ending, offset, gain } of components) {
    writeColour(palette.components[ending], ending);
    writePlaneMap(placeOf(offset, legAt(bridge, time).end), axes.times(gain));
  }
  return table.finish();
}
