import { useMemo, type ReactNode } from "react";
import { Plane } from "../../foundation/geometry/plane.ts";
import { axesWithin } from "../../foundation/geometry/projection.ts";
import { SceneContext, useScene } from "./scene.ts";

/** Its children place points of the plane of the corridor and the obstacles. They are left out while another plane is shown. */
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
