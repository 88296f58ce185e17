import { lazy, Suspense, type DOMAttributes, type ReactNode } from "react";
import { pointerPlace } from "../../foundation/controls/use-drag.ts";
import { Plane } from "../../foundation/geometry/plane.ts";
import { setProbe, useView } from "../../foundation/state/view.ts";
import { useProbeReading } from "../../services/analysis/SharedAnalyses.tsx";
import { isOnHandle } from "../scene/Handle.tsx";

const ProbeReadout = lazy(() => import("./ProbeReadout.tsx"));

/** The tooltip's approximate size, and its distance from the pointer, in pixels. */
const TIP = { width: 250, height: 160, gap: 22 };

/**
 * A tooltip with the probe's values, shown when the pointer rests. It is placed on the side of the pointer away from
 * the look-up, so that it does not cover that mark.
 */
export function ProbeTip({ plane }: { readonly plane: Plane }): ReactNode {
  const probe = useView((view) => view.probe);
  const { result, stale } = useProbeReading();
  if (!probe || probe.pinned || !result) return null;
  const at = plane.toPixel(probe.point);
  const end = plane.toPixel(result.lookUp);
  const placeAlong = (pointer: number, away: number, size: number, room: number): number => {
    const before = pointer - TIP.gap - size;
    const after = pointer + TIP.gap;
    return Math.max(before >= 0 && (away > pointer || after + size > room) ? before : Math.min(after, room - size), 0);
  };
  const { width, height } = plane.viewport;
  const left = placeAlong(at.x, end.x, TIP.width, width);
  const top = placeAlong(at.y, end.y, TIP.height, height);
  return (
    <div key={probe.point.join()} className="floating probe-tip" style={{ left, top, width: TIP.width }}>
      <p className="note">Chance of each ending from here</p>
      <Suspense>
        <ProbeReadout reading={result} stale={stale} brief />
      </Suspense>
      <p className="note">Click to pin this probe.</p>
    </div>
  );
}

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
