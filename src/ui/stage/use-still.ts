import { useMemo } from "react";
import type { Frame } from "../../gpu/frame.ts";
import type { Size } from "../controls/use-size.ts";
import { useLab } from "../state/lab.ts";
import { useSimulation, useSlotProblem, type Slot } from "../state/run.ts";
import { useColours, usePalette } from "../theme/palette.ts";
import { viewOf } from "./camera.ts";
import { Plane } from "./plane.ts";
import type { Scene } from "./scene.ts";

/** All that a picture of one slot needs at a given size, apart from the time. */
export function useStill(slot: Slot, size: Size, small: boolean): { still: Omit<Frame, "time">; scene: Scene } {
  const problem = useSlotProblem(slot);
  const camera = useLab((lab) => lab.camera);
  const axes = useLab((lab) => lab.axes);
  const layers = useLab((lab) => lab.layers);
  const { particles } = useSimulation();
  const palette = usePalette(problem.target.components.length);
  const colours = useColours(problem.target.components.length);
  const view = useMemo(() => viewOf(camera, axes, size), [camera, axes, size]);
  const editable = slot === "current" && !small;
  return {
    still: useMemo(() => ({ view, layers, particles, palette }), [view, layers, particles, palette]),
    scene: useMemo(
      () => ({ problem, plane: new Plane(view), colours, editable, small }),
      [problem, view, colours, editable, small],
    ),
  };
}
