import { Columns2, X } from "lucide-react";
import { lazy, type ReactNode } from "react";
import { Button } from "../controls/Button.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { Stage } from "../stage/Stage.tsx";
import { pinCurrent } from "../state/lab-actions.ts";
import { useLab, type ViewName } from "../state/lab.ts";
import { useProblem } from "../state/work.ts";
import { ProjectionChoice } from "../stage/ProjectionChoice.tsx";
import { dimensionOf } from "../../math/model.ts";
import { Region } from "./Region.tsx";

const Filmstrip = lazy(() => import("../filmstrip/Filmstrip.tsx"));
const SpaceTime = lazy(() => import("../space-time/SpaceTime.tsx"));

const VIEWS: Record<ViewName, string> = { stage: "Stage", filmstrip: "Filmstrip", "space-time": "Space-time" };

export function Workspace(): ReactNode {
  const view = useLab((lab) => lab.view);
  const comparing = useLab((lab) => lab.pinned !== null);
  const dimension = useProblem(dimensionOf);
  const description = useProblem((problem) => problem.description);
  return (
    <>
      <div className="view-bar">
        <Segmented
          label="View"
          options={{ ...VIEWS, ...(dimension > 2 && { "space-time": "3-D" }) }}
          value={view}
          onChange={(next) => useLab.setState({ view: next })}
        />
        <p className="description" title={description}>
          {description}
        </p>
        <ProjectionChoice />
        {comparing ? (
          <Button icon={X} onClick={() => useLab.setState({ pinned: null })}>
            Unpin A
          </Button>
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
