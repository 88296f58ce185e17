import { ArrowLeftRight, Columns2, X } from "lucide-react";
import { lazy, Suspense, type ReactNode } from "react";
import { dimensionOf } from "../../math/model.ts";
import { Button, IconButton } from "../controls/Button.tsx";
import { Segmented } from "../controls/Choices.tsx";
import { Description } from "../inspector/Description.tsx";
import { swapWithPinned } from "../navigation/open.ts";
import { LayerMenu, ToolMenu } from "../sidebar/StageMenus.tsx";
import { pinCurrent, unpin, useComparing, useProblem } from "../state/document.ts";
import { useLesson } from "../state/lesson.ts";
import { isEmbedded } from "../state/shell.ts";
import { showMode, useView, type ViewMode } from "../state/view.ts";

const ProjectionChoice = lazy(() => import("../stage/ProjectionChoice.tsx"));

const VIEWS: Record<ViewMode, string> = { stage: "Stage", filmstrip: "Filmstrip", "space-time": "Space-time" };

export function ViewBar(): ReactNode {
  const mode = useView((view) => view.mode);
  const comparing = useComparing();
  const inLesson = useLesson() !== null;
  const dimension = useProblem(dimensionOf);
  return (
    <section className="view-bar" aria-label="View">
      <Segmented
        label="View"
        options={{ ...VIEWS, ...(dimension > 2 && { "space-time": "3-D" }) }}
        value={mode}
        onChange={showMode}
      />
      {!isEmbedded && <ToolMenu />}
      <LayerMenu />
      {isEmbedded && !inLesson && <Description />}
      <div className="view-actions">
        {comparing && !inLesson && <IconButton icon={ArrowLeftRight} label="Swap A and B" onClick={swapWithPinned} />}
        <Button
          className="quiet"
          icon={comparing ? X : Columns2}
          title={comparing ? "End the comparison" : "Keep a copy beside you, to compare with while you edit"}
          onClick={comparing ? unpin : pinCurrent}
        >
          <span className="wordy">{comparing ? "Unpin A" : "Pin as A"}</span>
        </Button>
      </div>
      <Suspense fallback={<div aria-busy hidden />}>{dimension > 2 && <ProjectionChoice />}</Suspense>
    </section>
  );
}
