import { select, zoom, zoomIdentity, type D3ZoomEvent } from "d3";
import type { Pixel } from "../../foundation/geometry/plane.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";
import { isOnHandle } from "../scene/Handle.tsx";

function movesCamera(event: MouseEvent): boolean {
  // When the lab is embedded in another page, the wheel scrolls that page. A pinch still zooms, because browsers report
  // it as a wheel event with Ctrl held.
  if (event.type === "wheel") return !isEmbedded || event.ctrlKey || event.metaKey;
  return event.type !== "dblclick" && !event.button && !isOnHandle(event);
}

/**
 * Calls `onMove` for each drag, wheel turn or pinch, with the pixel to which the top left corner moves and the zoom
 * factor. Returns a function that stops listening.
 */
export function followCameraGestures(svg: SVGSVGElement, onMove: (corner: Pixel, factor: number) => void): () => void {
  let previous = zoomIdentity;
  const behaviour = zoom<SVGSVGElement, unknown>()
    .clickDistance(3)
    .touchable(true)
    .filter(movesCamera)
    // Buttons and keys also move the camera, so d3's accumulated transform is unreliable. Use only its change per
    // event.
    .on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      const [x, y] = transform.apply(previous.invert([0, 0]));
      onMove({ x, y }, transform.k / previous.k);
      previous = transform;
    });
  select(svg).call(behaviour);
  return () => void select(svg).on(".zoom", null);
}
