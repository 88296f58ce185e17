import { useEffect, type KeyboardEvent, type RefObject } from "react";
import { minus, plus } from "../../../math/linalg/vector.ts";
import { arrowStep } from "../../foundation/controls/use-drag.ts";
import { viewportOf, zoomed } from "../../foundation/geometry/camera.ts";
import { Plane, type Pixel } from "../../foundation/geometry/plane.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { setCamera, useView } from "../../foundation/state/view.ts";

const ZOOM_STEP = 1.4;
const PAN_PIXELS = 30;

export const zoomStage = (direction: number): void =>
  setCamera(zoomed(useView.getState().camera, ZOOM_STEP ** direction));

/** Pans the camera so that the point at pixel `from` moves to pixel `to`, and zooms by `factor` around that point. */
function moveCamera(element: Element, from: Pixel, to: Pixel, factor: number): void {
  const { camera, axes } = useView.getState();
  const { width, height } = element.getBoundingClientRect();
  const plane = new Plane(viewportOf(camera, axes, { width, height, pixelRatio: 1 }));
  const held = plane.fromPixel(from);
  const panned = { ...camera, centre: plus(camera.centre, minus(held, plane.fromPixel(to))) };
  setCamera(zoomed(panned, factor, held));
}

/** Lets the user pan and zoom by dragging, the wheel and pinching. Returns a key handler that also pans and zooms. */
export function useNavigation(element: RefObject<SVGSVGElement | null>): (event: KeyboardEvent) => void {
  // The code for gestures loads only after the stage's first picture, so that it does not delay that picture.
  const started = useStageStatus((status) => status.started);
  useEffect(() => {
    const svg = element.current;
    if (!svg || !started) return;
    const following = import("./camera-gestures.ts").then(({ followCameraGestures }) =>
      followCameraGestures(svg, (corner, factor) => moveCamera(svg, { x: 0, y: 0 }, corner, factor)),
    );
    return () => void following.then((stop) => stop());
  }, [element, started]);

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
