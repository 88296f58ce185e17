import { useMemo, type ReactNode } from "react";
import { Plane } from "../../foundation/geometry/plane.ts";
import { axesWithin } from "../../foundation/geometry/projection.ts";
import { SceneContext, useScene } from "./scene.ts";

/**
 * Gives its children a scene whose coordinates are those of the plane in which the corridor and the obstacles lie. It
 * renders nothing while the stage shows another plane.
 */
export function InObjectivePlane({ children }: { readonly children: ReactNode }): ReactNode {
  const scene = useScene();
  const { viewport } = scene.plane;
  const coordinates = scene.problem.objective.plane;
  const plane = useMemo(() => {
    const axes = axesWithin(coordinates, viewport.axes);
    return axes && new Plane({ ...viewport, axes });
  }, [coordinates, viewport]);
  return plane && <SceneContext value={{ ...scene, plane }}>{children}</SceneContext>;
}
