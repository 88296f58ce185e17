import type { Steering } from "../../math/bridge/control-law.ts";
import { lookUpOf } from "../../math/bridge/feedback.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { minus, type Vector } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { TableWriter } from "../../math/particles/table-layout.ts";
import { intoPlane, type Frame } from "../frame.ts";

/**
 * What turns a particle into a sprite, in the step table's own items. A plane map is a pair (the offset from the
 * view's centre) and two vectors (the rows of a 2 × d matrix).
 *
 *     plane map   position → its place in the picture
 *     per component, in the order of an Euler row:
 *       pair, pair   red, green; blue
 *       plane map    r → the component's look-up
 */
export function legendOf({ bridge, shape }: StepTable, steering: Steering, { view, palette }: Frame): Float64Array {
  const { lane, vector } = shape.sizes;
  const planeMap = lane + 2 * vector;
  const table = new TableWriter(shape.sizes, planeMap + bridge.targetCount * (2 * lane + planeMap));
  const axes = Matrix.fromRows(view.axes);
  const writePlaneMap = (offset: Vector, time: number, rows: readonly Vector[]): void => {
    const [x, y] = minus(intoPlane(view.axes, offset, time), view.centre);
    table.pair(x, y);
    for (const row of rows) table.vector(row);
  };

  writePlaneMap(shape.origin, steering.cut.time, view.axes);
  for (const family of steering.families) {
    const { perState, offsets } = lookUpOf(bridge, family.target, family, steering.cut.after);
    const atCentre = offsets.plusEach(perState.times(steering.centre));
    const rows = axes.times(perState).toRows();
    family.target.members.forEach((member, column) => {
      const [red, green, blue] = palette.components[member];
      table.pair(red, green);
      table.pair(blue, 0);
      writePlaneMap(atCentre.columnAt(column), bridge.horizon, rows);
    });
  }
  return table.data;
}
