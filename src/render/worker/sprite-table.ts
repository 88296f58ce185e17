/**
 * What turns a particle into a sprite in one frame. It is made of records, like the step table:
 *
 *     PLANE_MAP                       from a position to its place in the picture
 *     per component, in the order of a drift row:
 *       COLOUR
 *       PLANE_MAP                     from the residual r to the place of the component's look-up
 */

import type { ControlLaw } from "../../math/bridge/control-law.ts";
import { lookUpOf } from "../../math/bridge/feedback.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { minus, type Vector } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { TableRecord, TableWriter } from "../../math/particles/table-layout.ts";
import { intoPlane, type Frame } from "../frame.ts";

/** Takes a vector v to (x + xRow · v, y + yRow · v), relative to the viewport's centre. */
export const PLANE_MAP = new TableRecord("plane", { x: "scalar", y: "scalar", xRow: "vector", yRow: "vector" });
export const COLOUR = new TableRecord("colour", { red: "scalar", green: "scalar", blue: "scalar" });

export const SPRITE_RECORDS = [PLANE_MAP, COLOUR];

export function spriteTableOf(
  { bridge, shape }: StepTable,
  law: ControlLaw,
  { viewport, palette }: Frame,
): Float64Array {
  const [map, colour] = SPRITE_RECORDS.map((record) => record.offsets(shape.sizes).length);
  const table = new TableWriter(shape.sizes, map + bridge.targetCount * (colour + map));
  const axes = Matrix.fromRows(viewport.axes);
  const writePlaneMap = (offset: Vector, time: number, rows: Matrix): void => {
    const [x, y] = minus(intoPlane(viewport.axes, offset, time), viewport.centre);
    table.write(PLANE_MAP, { x, y, xRow: rows.T.column(0), yRow: rows.T.column(1) });
  };

  writePlaneMap(shape.origin, law.split.time, axes);
  for (const group of law.groups) {
    const { perState, offsets } = lookUpOf(bridge, group.target, group, law.split.after);
    const atCentre = offsets.outerSum(perState.times(law.centre));
    const rows = axes.times(perState);
    group.target.members.forEach((member, column) => {
      const [red, green, blue] = palette.components[member];
      table.write(COLOUR, { red, green, blue });
      writePlaneMap(atCentre.columnAt(column), bridge.horizon, rows);
    });
  }
  return table.finish();
}
