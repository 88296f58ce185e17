import { ArrowLeftRight, Columns2, X } from "lucide-react";
import { lazy, Suspense, type ReactNode } from "react";
import { dimensionOf } from "../../../math/model.ts";
import { BarButton, IconButton } from "../../foundation/controls/Button.tsx";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { pinCurrent, unpin, useComparing, useProblem } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";
import { showMode, useView, type ViewMode } from "../../foundation/state/view.ts";
import { Description } from "../../panels/inspector/Description.tsx";
import { LayerMenu, ToolMenu } from "../../panels/sidebar/StageMenus.tsx";
import { swapWithPinned } from "../../services/navigation/open.ts";

const ProjectionChoice = lazy(() => import("../../views/stage/ProjectionChoice.tsx"));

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
        <BarButton
          icon={comparing ? X : Columns2}
          title={
            comparing ? "End the comparison" : "Keep a copy of this problem on screen, to compare with while you edit"
          }
          onClick={comparing ? unpin : pinCurrent}
          label={comparing ? "Unpin A" : "Pin as A"}
        />
      </div>
      <Suspense fallback={<div aria-busy hidden />}>{dimension > 2 && <ProjectionChoice />}</Suspense>
    </section>
  );
}
