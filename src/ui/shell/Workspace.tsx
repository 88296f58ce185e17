import { ArrowLeftRight, Columns2, X } from "lucide-react";
import { lazy, type ReactNode } from "react";
import { dimensionOf } from "../../math/model.ts";
import { Button, IconButton } from "../controls/Button.tsx";
import { Segmented } from "../controls/Choices.tsx";
import { LazyRegion } from "../controls/ErrorBoundary.tsx";
import { swapWithPinned } from "../navigation/open.ts";
import { ProjectionChoice } from "../stage/ProjectionChoice.tsx";
import { Stage } from "../stage/Stage.tsx";
import { pinCurrent, unpin, useComparing, useOpening, useProblem } from "../state/document.ts";
import { useLesson } from "../state/lesson.ts";
import { showMode, useView, type ViewMode } from "../state/view.ts";
import { Description } from "./Description.tsx";

const Filmstrip = lazy(() => import("../filmstrip/Filmstrip.tsx"));
const SpaceTime = lazy(() => import("../space-time/SpaceTime.tsx"));

const VIEWS: Record<ViewMode, string> = { stage: "Stage", filmstrip: "Filmstrip", "space-time": "Space-time" };

export function Workspace(): ReactNode {
  const mode = useView((view) => view.mode);
  const comparing = useComparing();
  const inLesson = useLesson() !== null;
  // Each document gets new pictures and new workers, so nothing of the last one stays or goes on.
  const opening = useOpening();
  const dimension = useProblem(dimensionOf);
  return (
    <>
      <div className="view-bar">
        <Segmented
          label="View"
          options={{ ...VIEWS, ...(dimension > 2 && { "space-time": "3-D" }) }}
          value={mode}
          onChange={showMode}
        />
        <Description key={opening} />
        <ProjectionChoice />
        {comparing ? (
          <div className="actions">
            {!inLesson && (
              <IconButton className="raised" icon={ArrowLeftRight} label="Swap A and B" onClick={swapWithPinned} />
            )}
            <Button icon={X} onClick={unpin}>
              Unpin A
            </Button>
          </div>
        ) : (
          <Button icon={Columns2} title="Keep this protocol beside you while you edit" onClick={pinCurrent}>
            Pin as A
          </Button>
        )}
      </div>
      <LazyRegion key={`${mode} ${opening}`} name="This view">
        {mode === "stage" && (
          <div className="stages" data-picture>
            {comparing && <Stage slot="pinned" />}
            <Stage slot="current" />
          </div>
        )}
        {mode === "filmstrip" && <Filmstrip />}
        {mode === "space-time" && <SpaceTime />}
      </LazyRegion>
    </>
  );
}
