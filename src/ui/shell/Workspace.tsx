import { ArrowLeftRight, Columns2, X } from "lucide-react";
import { lazy, type ReactNode } from "react";
import { dimensionOf } from "../../math/model.ts";
import { Button, IconButton } from "../controls/Button.tsx";
import { Segmented } from "../controls/Choices.tsx";
import { Region } from "../controls/Guard.tsx";
import { ProjectionChoice } from "../stage/ProjectionChoice.tsx";
import { Stage } from "../stage/Stage.tsx";
import { useProblem } from "../state/document.ts";
import { pinCurrent, swapWithPinned, unpin } from "../state/pinning.ts";
import { useLab, type ViewName } from "../state/view.ts";
import { useVisit } from "../state/visit.ts";
import { Description } from "./Description.tsx";

const Filmstrip = lazy(() => import("../filmstrip/Filmstrip.tsx"));
const SpaceTime = lazy(() => import("../space-time/SpaceTime.tsx"));

const VIEWS: Record<ViewName, string> = { stage: "Stage", filmstrip: "Filmstrip", "space-time": "Space-time" };

export function Workspace(): ReactNode {
  const view = useLab((lab) => lab.view);
  const comparing = useLab((lab) => lab.pinned !== null);
  const inLesson = useVisit(({ open }) => open !== null);
  const dimension = useProblem(dimensionOf);
  return (
    <>
      <div className="view-bar">
        <Segmented
          label="View"
          options={{ ...VIEWS, ...(dimension > 2 && { "space-time": "3-D" }) }}
          value={view}
          onChange={(next) => useLab.setState({ view: next })}
        />
        <Description />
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
      <Region key={view} name="This view">
        {view === "stage" && (
          <div className="stages" data-picture>
            {comparing && <Stage slot="pinned" />}
            <Stage slot="current" />
          </div>
        )}
        {view === "filmstrip" && <Filmstrip />}
        {view === "space-time" && <SpaceTime />}
      </Region>
    </>
  );
}
