import { select, zoom, zoomIdentity, type D3ZoomEvent } from "d3";
import type { Pixel } from "../../foundation/geometry/plane.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";
import { isOnHandle } from "../scene/Handle.tsx";

function movesCamera(event: MouseEvent): boolean {
  // In a course page the wheel scrolls the page. A pinch arrives as a wheel with Ctrl.
  if (event.type === "wheel") return !isEmbedded || event.ctrlKey || event.metaKey;
  return event.type !== "dblclick" && !event.button && !isOnHandle(event);
}

/** Reports each drag, wheel and pinch as where it takes the top left corner, and a factor. Returns the way to stop. */
export function followCameraGestures(svg: SVGSVGElement, onMove: (corner: Pixel, factor: number) => void): () => void {
  let previous = zoomIdentity;
  const behaviour = zoom<SVGSVGElement, unknown>()
    .clickDistance(3)
    .touchable(true)
    .filter(movesCamera)
    // The camera in the store also moves by other means, so d3's own transform is used only for each event's change.
    .on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      const [x, y] = transform.apply(previous.invert([0, 0]));
      onMove({ x, y }, transform.k / previous.k);
      previous = transform;
    });
  select(svg).call(behaviour);
  return () => void select(svg).on(".zoom", null);
}
