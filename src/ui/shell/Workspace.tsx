import { lazy, type ReactNode } from "react";
import { LazyRegion } from "../controls/ErrorBoundary.tsx";
import { Stage } from "../stage/Stage.tsx";
import { StageLegend } from "../stage/StageLegend.tsx";
import { useComparing, useOpening } from "../state/document.ts";
import { useStep } from "../state/lesson.ts";
import { useView } from "../state/view.ts";

const Filmstrip = lazy(() => import("../filmstrip/Filmstrip.tsx"));
const SpaceTime = lazy(() => import("../space-time/SpaceTime.tsx"));
const Evidence = lazy(() => import("../lessons/Evidence.tsx"));

export function Workspace(): ReactNode {
  const mode = useView((view) => view.mode);
  const comparing = useComparing();
  // Each document gets new pictures and new workers, so nothing of the last one stays or goes on.
  const opening = useOpening();
  const step = useStep();
  return (
    <LazyRegion key={`${mode} ${opening}`} name="This view">
      {mode === "stage" && (
        <div className="stages">
          {comparing && <Stage slot="pinned" />}
          <Stage slot="current" />
          <StageLegend />
        </div>
      )}
      {mode === "stage" && step?.chart && <Evidence step={step} />}
      {mode === "filmstrip" && <Filmstrip />}
      {mode === "space-time" && <SpaceTime />}
    </LazyRegion>
  );
}
