import { useEffect, useRef, type PointerEvent, type ReactNode } from "react";
import { create } from "zustand";
import { range, type Rows } from "../../../math/linalg/vector.ts";
import { normalVector } from "../../../math/sampling/noise.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { pointerPlace } from "../../foundation/controls/use-drag.ts";
import type { Pixel } from "../../foundation/geometry/plane.ts";
import { useScene } from "../scene/scene.ts";
import { importFile } from "./import-file.ts";

const NOZZLE = { pixels: 14, perPress: 30, perPixel: 0.6 };
const POINTS = { fewest: 12, most: 5000 };

const useSpray = create<{ points: Rows }>(() => ({ points: [] }));

const clearSpray = (): void => useSpray.setState({ points: [] });

function addToSpray(fresh: Rows): void {
  useSpray.setState(({ points }) => ({ points: [...points, ...fresh].slice(0, POINTS.most) }));
}

/** Covers the stage while a cloud is being sketched. */
export function Spray(): ReactNode {
  const { plane } = useScene();
  const points = useSpray((spray) => spray.points);
  const last = useRef<Pixel>(null);
  useEffect(() => clearSpray, []);

  const spray = (event: PointerEvent): void => {
    const to = pointerPlace(event);
    const from = last.current ?? to;
    const count = last.current
      ? Math.ceil(NOZZLE.perPixel * Math.hypot(to.x - from.x, to.y - from.y))
      : NOZZLE.perPress;
    last.current = to;
    const sprayed = useSpray.getState().points.length;
    const fresh = range(count).map((i) => {
      const [dx, dy] = normalVector(0, sprayed + i, 0, 2).map((value) => value * NOZZLE.pixels);
      return plane.fromPixel({
        x: from.x + ((to.x - from.x) * i) / count + dx,
        y: from.y + ((to.y - from.y) * i) / count + dy,
      });
    });
    addToSpray(fresh);
  };
  return (
    <>
      <path className="submission" d={plane.dots(points)} />
      <rect
        className="sketch"
        width={plane.viewport.width}
        height={plane.viewport.height}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          spray(event);
        }}
        onPointerMove={(event) => last.current && spray(event)}
        onLostPointerCapture={() => (last.current = null)}
      />
    </>
  );
}

export function SprayControls(): ReactNode {
  const points = useSpray((spray) => spray.points);
  // The sketch is cleared only when the import is accepted, so the user can close the preview and go on spraying.
  const fit = (): void => void importFile("Your sketch", JSON.stringify(points));
  return (
    <div className="stage-message">
      Spray points where the cloud should land.
      <Button primary disabled={points.length < POINTS.fewest} onClick={fit}>
        Fit a mixture
      </Button>
      <Button onClick={clearSpray}>Clear</Button>
    </div>
  );
}
