import type { DOMAttributes } from "react";
import { pointerPlace } from "../controls/use-drag.ts";
import type { Plane } from "../geometry/plane.ts";
import { isOnHandle } from "../scene/Handle.tsx";
import { setProbe, useView } from "../state/view.ts";

const isPinned = (): boolean => useView.getState().probe?.pinned ?? false;

/** The probe follows the pointer over the stage, and a click pins it. */
export function probeHandlers(plane: Plane): DOMAttributes<SVGSVGElement> {
  return {
    onPointerMove(event) {
      if (isPinned() || event.pointerType === "touch") return;
      const away = event.buttons !== 0 || isOnHandle(event);
      if (!away || useView.getState().probe)
        setProbe(away ? null : { point: plane.fromPixel(pointerPlace(event)), pinned: false });
    },
    onPointerLeave: () => isPinned() || setProbe(null),
    onClick: (event) =>
      isOnHandle(event) ||
      (event.target as Element).matches(".pick") ||
      setProbe({ point: plane.fromPixel(pointerPlace(event)), pinned: true }),
  };
}
