import { select, zoom, zoomIdentity, type D3ZoomEvent } from "d3";
import { useEffect, type KeyboardEvent, type RefObject } from "react";
import { minus, plus } from "../../math/linalg/vector.ts";
import { arrowStep } from "../controls/use-drag.ts";
import { viewportOf, zoomed } from "../geometry/camera.ts";
import { Plane, type Pixel } from "../geometry/plane.ts";
import { isOnHandle } from "../scene/Handle.tsx";
import { isEmbedded } from "../state/shell.ts";
import { setCamera, useView } from "../state/view.ts";

const ZOOM_STEP = 1.4;
const PAN_PIXELS = 30;

export const zoomStage = (direction: number): void =>
  setCamera(zoomed(useView.getState().camera, ZOOM_STEP ** direction));

/** Takes what is at `from` on the screen to `to`, magnified by `factor`. */
function moveCamera(element: Element, from: Pixel, to: Pixel, factor: number): void {
  const { camera, axes } = useView.getState();
  const { width, height } = element.getBoundingClientRect();
  const plane = new Plane(viewportOf(camera, axes, { width, height, pixelRatio: 1 }));
  const held = plane.fromPixel(from);
  const panned = { ...camera, centre: plus(camera.centre, minus(held, plane.fromPixel(to))) };
  setCamera(zoomed(panned, factor, held));
}

function movesCamera(event: MouseEvent): boolean {
  // In a course page the wheel scrolls the page. A pinch arrives as a wheel with Ctrl.
  if (event.type === "wheel") return !isEmbedded || event.ctrlKey || event.metaKey;
  return event.type !== "dblclick" && !event.button && !isOnHandle(event);
}

/** Pans and zooms by drag, wheel and pinch. Returns the handler that does the same by keys. */
export function useNavigation(element: RefObject<SVGSVGElement | null>): (event: KeyboardEvent) => void {
  useEffect(() => {
    const svg = element.current;
    if (!svg) return;
    let previous = zoomIdentity;
    const behaviour = zoom<SVGSVGElement, unknown>()
      .clickDistance(3)
      .touchable(true)
      .filter(movesCamera)
      // The camera in the store also moves by other means, so d3's own transform is used only for each event's change.
      .on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        const [x, y] = transform.apply(previous.invert([0, 0]));
        moveCamera(svg, { x: 0, y: 0 }, { x, y }, transform.k / previous.k);
        previous = transform;
      });
    select(svg).call(behaviour);
    return () => void select(svg).on(".zoom", null);
  }, [element]);

  return (event) => {
    const step = arrowStep(event, PAN_PIXELS);
    const direction = { "+": 1, "=": 1, "-": -1 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step) moveCamera(event.currentTarget, step, { x: 0, y: 0 }, 1);
    else if (direction) zoomStage(direction);
    else return;
    event.preventDefault();
  };
}
