import type { Vector } from "../../math/model.ts";
import type { Edit } from "./edit.ts";

export const moveStart =
  (position: Vector): Edit =>
  (problem) => ({ ...problem, source: { ...problem.source, kind: "point", position } });
