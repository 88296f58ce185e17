import {
  Ban,
  CircleDashed,
  CirclePlus,
  Crosshair,
  Diamond,
  MousePointer2,
  Spline,
  SprayCan,
  type LucideIcon,
} from "lucide-react";
import { useShallow } from "zustand/react/shallow";
import { scaledIdentityRows, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { atomsOf, dimensionOf } from "../../../math/model.ts";
import type { Aim } from "../../../math/objective.ts";
import { addAim, AIM_WEIGHTS } from "../../../problem/edits/aims.ts";
import { addComponent, changeComponent, componentsOn, type Side } from "../../../problem/edits/components.ts";
import { drawCorridor } from "../../../problem/edits/corridor.ts";
import { addObstacle, DEFAULT_RISK } from "../../../problem/edits/obstacles.ts";
import { setSourceKind } from "../../../problem/edits/source.ts";
import { freeTimeNear } from "../../../problem/edits/waypoints.ts";
import { runsAsModel } from "../../../problem/diffusion.ts";
import { LIMITS } from "../../../problem/limits.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Control } from "../../../teaching/lesson.ts";
import { Plane } from "../../foundation/geometry/plane.ts";
import { currentProblem, edit, useProblem } from "../../foundation/state/document.ts";
import { useAllowed } from "../../foundation/state/lesson.ts";
import {
  selectAim,
  selectComponent,
  selectPart,
  setLayers,
  showTab,
  useView,
  type Tool,
} from "../../foundation/state/view.ts";
import { placeWaypoint, roughRouteOf, timeNearest } from "./place-waypoint.ts";

interface ToolInfo {
  readonly label: string;
  readonly icon: LucideIcon;
  /** Instructions for the tool, shown on the stage. */
  readonly hint: string;
  /** The control that a lesson must allow for this tool to be offered. */
  readonly control?: Control;
  readonly suits?: (problem: Problem) => boolean;
  /** A stroke shorter than this many pixels is ignored. */
  readonly leastPixels?: number;
  readonly finish?: (stroke: Rows, plane: Plane) => void;
}

export function placeComponent(side: Side, mean: Vector): void {
  const first = componentsOn(currentProblem(), side).length === 0;
  // If the start is not a mixture yet, it becomes a mixture whose only component is the new one.
  edit(
    first
      ? (problem) => changeComponent(side, 0, { mean })(setSourceKind("mixture")(problem))
      : addComponent(side, mean),
  );
  selectComponent(side, componentsOn(currentProblem(), side).length - 1);
  showTab("edit");
  setLayers({ target: true });
}

export function placeObstacle(position: Vector): void {
  edit(addObstacle(position, Number((Math.min(...useView.getState().camera.span) / 15).toPrecision(1)), DEFAULT_RISK));
  selectPart("obstacles", currentProblem().objective.obstacles.length - 1);
  setLayers({ corridor: true });
}

export function placeAim(aim: Aim): void {
  edit(addAim(aim));
  selectAim(currentProblem().objective.aims.length - 1);
  if (aim.kind === "pass") setLayers({ corridor: true });
}

/** The point where a click falls. Coordinates that the stage does not show are taken from `like`. */
const pointLike = (like: Vector, [point]: Rows, plane: Plane): Vector => plane.moveTo(like, plane.toPixel(point));

/** Whether a corridor and obstacles suit the problem. */
export const mayHaveObstacles = (problem: Problem): boolean => dimensionOf(problem) > 1 && !runsAsModel(problem);

export const TOOLS: Record<Tool, ToolInfo> = {
  move: { label: "Move", icon: MousePointer2, hint: "Drag a numbered guide point to bend the route." },
  corridor: {
    control: "corridor",
    label: "Draw corridor",
    icon: Spline,
    hint: "Draw the corridor in one stroke, from the start toward the target.",
    suits: mayHaveObstacles,
    leastPixels: 20,
    finish(stroke) {
      edit(drawCorridor(stroke));
      selectPart("corridor", useView.getState().component);
      showTab("edit");
      setLayers({ corridor: true });
    },
  },
  ending: {
    control: "target",
    label: "Add ending",
    icon: CirclePlus,
    hint: "Click where the new ending should be.",
    suits: ({ target }) => target.components.length < LIMITS.components,
    finish: (stroke, plane) =>
      placeComponent("target", pointLike(currentProblem().target.components[0].mean, stroke, plane)),
  },
  cloud: {
    control: "target",
    label: "Sketch target",
    icon: SprayCan,
    hint: "Spray a cloud of points in as many strokes as you like, then fit a mixture to it.",
    suits: (problem) => dimensionOf(problem) === 2,
  },
  entrance: {
    control: "source",
    label: "Add entrance",
    icon: CircleDashed,
    hint: "Click where particles should start from.",
    suits: (problem) => componentsOn(problem, "source").length < LIMITS.components && !runsAsModel(problem),
    finish: (stroke, plane) => placeComponent("source", pointLike(atomsOf(currentProblem())[0].mean, stroke, plane)),
  },
  waypoint: {
    control: "waypoints",
    label: "Add waypoint",
    icon: Diamond,
    hint: "Click a place for the whole cloud to pass through. The waypoint's time is set to when the cloud is nearest.",
    suits: (problem) =>
      problem.waypoints.length < LIMITS.waypoints &&
      problem.coupling !== "schrodinger" &&
      problem.source.kind !== "noised" &&
      !runsAsModel(problem),
    finish: ([point], plane) => placeWaypoint({ plane, pixel: plane.toPixel(point) }),
  },
  obstacle: {
    control: "corridor",
    label: "Add obstacle",
    icon: Ban,
    hint: "Click where the obstacle should be. Learn then steers the cloud around it.",
    suits: (problem) => mayHaveObstacles(problem) && problem.objective.obstacles.length < LIMITS.obstacles,
    finish: (stroke, plane) =>
      placeObstacle(pointLike([0, 0], stroke, new Plane({ ...plane.viewport, axes: scaledIdentityRows(2, 1) }))),
  },
  aim: {
    control: "corridor",
    label: "Add point to pass",
    icon: Crosshair,
    hint: "Click a point for the cloud to pass. Learn then steers the cloud through it.",
    suits: (problem) => problem.objective.aims.length < LIMITS.aims && !runsAsModel(problem),
    finish(stroke, plane) {
      const problem = currentProblem();
      const time = freeTimeNear(problem, timeNearest(problem, { plane, pixel: plane.toPixel(stroke[0]) }));
      const position = pointLike(roughRouteOf(problem)(time), stroke, plane);
      placeAim({ kind: "pass", time, weight: AIM_WEIGHTS.pass, position });
    },
  },
};

/** The tools to offer. In a lesson, these are only the tools that the lesson allows. */
export function useTools(): (ToolInfo & { readonly tool: Tool; readonly usable: boolean })[] {
  const allowed = useAllowed();
  const tools = Object.keys(TOOLS) as Tool[];
  const usable = useProblem(useShallow((problem) => tools.map((tool) => TOOLS[tool].suits?.(problem) ?? true)));
  return tools
    .map((tool, i) => ({ ...TOOLS[tool], tool, usable: usable[i] }))
    .filter(({ control }) => !control || allowed(control));
}
