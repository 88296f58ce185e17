import { CirclePlus, MousePointer2, Spline, type LucideIcon } from "lucide-react";
import { dimensionOf, type Rows, type Vector } from "../../math/model.ts";
import { addComponent, componentsOn, type Side } from "../../problem/edits/components.ts";
import { drawCorridor } from "../../problem/edits/corridor.ts";
import { LIMITS } from "../../problem/limits.ts";
import type { Problem } from "../../problem/problem.ts";
import { selectPart } from "../state/lab-actions.ts";
import { useLab, type Layer, type Tool } from "../state/lab.ts";
import { currentProblem, edit } from "../state/work.ts";
import type { Plane } from "./plane.ts";

interface ToolInfo {
  readonly label: string;
  readonly icon: LucideIcon;
  /** What to do with it, shown on the stage. */
  readonly hint: string;
  readonly suits?: (problem: Problem) => boolean;
  /** A shorter stroke is ignored. */
  readonly leastPixels?: number;
  readonly finish?: (stroke: Rows, plane: Plane) => void;
}

export const showLayer = (layer: Layer): void =>
  useLab.setState(({ layers }) => ({ layers: { ...layers, [layer]: true } }));

export function placeComponent(side: Side, mean: Vector): void {
  edit(addComponent(side, mean));
  selectPart(side, componentsOn(currentProblem(), side).length - 1);
  showLayer("target");
}

export const TOOLS: Record<Tool, ToolInfo> = {
  move: { label: "Move", icon: MousePointer2, hint: "Drag a numbered guide point, and the cloud follows at once." },
  corridor: {
    label: "Draw corridor",
    icon: Spline,
    hint: "Draw the corridor in one stroke, from the start toward the target.",
    suits: (problem) => dimensionOf(problem) === 2,
    leastPixels: 20,
    finish(stroke) {
      edit(drawCorridor(stroke));
      useLab.setState({ part: "corridor", tab: "edit" });
      showLayer("corridor");
    },
  },
  ending: {
    label: "Add ending",
    icon: CirclePlus,
    hint: "Click where the new ending should be.",
    suits: ({ target }) => target.components.length < LIMITS.components,
    finish: ([point], plane) =>
      placeComponent("target", plane.moveTo(currentProblem().target.components[0].mean, plane.toPixel(point))),
  },
};
